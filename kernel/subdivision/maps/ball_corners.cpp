#include "subdivision/maps/ball_corners.hpp"

#include <limits>
#include <numeric>

namespace zerove {
namespace {

constexpr Ball kOne{1}, kUnknown{0, 0, INFINITY};

Ball product(const Ball& a, const Ball& b) { return add_product({}, a, b); }
Ball difference(const Ball& a, const Ball& b) { return add_product(a, b, -kOne); }

// Returns a ball around x·2^exponent, whose size must be below 1. By (R) in
// docs/internals/network-error-bounds.md, the leading bits lose less than the radius.
Ball scaled_ball(const Big& x, i64 exponent) {
  constexpr i64 kLeastExponent = -800;
  if (x == 0) return {};
  const auto [high, low, length] = leading_bits(x);
  if (length + exponent < kLeastExponent) return {0, 0, power_of_two(kLeastExponent)};
  const double scale = power_of_two(length + exponent);
  Ball ball = Ball::sum(high * scale, low * scale);
  ball.radius = std::abs(ball.high) * Ball::kRounding;
  return ball;
}

}  // namespace

BallCorners::BallCorners(CornerValues& corners, const BallForms& inputs, Interrupts& interrupts)
    : corners_(corners),
      inputs_(inputs),
      layers_(corners.rows.layers),
      width_(layers_.width),
      dimension_(width_ - 1),
      interrupts_(interrupts),
      direction_(width_),
      matrix_(width_ * width_),
      columns_(width_),
      reciprocals_(dimension_) {
  // Any direction gives a true ball. The ball is small unless an edge is almost orthogonal to the
  // direction, and these numbers have no simple relation that would make that likely.
  for (size_t j = 1; j < width_; ++j) direction_[j].high = std::pow(j + 1.5, 1 / 7.);
  const i64 exponent = std::accumulate(layers_.shifts.begin(), layers_.shifts.end(), i64(0));
  unit_ = ball_of(times_power_of_two(mpq_class(1, Big::factorial(dimension_)), exponent));
}

bool BallCorners::is_simple(Index corner) const {
  size_t walls = 0;
  for (u64 word : std::span(corners_.stack.wall_set(corner), corners_.stack.words))
    walls += std::popcount(word);
  return walls == dimension_;
}

// A copy of a corner keeps its serial and gains a wall. So a hint that was made for a degenerate
// copy may come from other walls than those of the simple corner, and must not serve it.
const BallCorners::Vertex& BallCorners::vertex(const Piece& piece, Index corner) {
  const u64 serial = corners_.stack.origins[corner].serial;
  Hint& hint = hints_[serial % hints_.size()];
  if (hint.serial != serial || hint.is_simple != is_simple(corner) || hint.is_fresh < is_fresh_ ||
      hint.number != hint.solution->number) {
    const Solution& solution = solution_for(piece, corner);
    hint = {serial, solution.number, is_simple(corner), is_fresh_, &solution};
  }
  return *hint.solution;
}

const BallCorners::Solution& BallCorners::solution_for(const Piece& piece, Index corner) {
  interrupts_.tick(16 * width_ * width_ * width_);
  rows_.clear();
  corners_.stack.all_walls_through(piece, corner, [&](Wall wall) {
    return rows_.push_back(wall.row), rows_.size() < dimension_;
  });
  std::sort(rows_.begin(), rows_.end());
  u64 hash = is_fresh_;
  for (size_t i = 0; i < dimension_; ++i) {
    hash = (hash + rows_[i] + 1) * 0x9e3779b97f4a7c15;
    if (is_fresh_)
      std::copy_n(fresh_form(rows_[i]), width_, row(i));
    else
      for (size_t j = 0; j < width_; ++j)
        row(i)[j] = ball_of(corners_.rows.rounded(rows_[i]), j, int(width_));
  }
  Solution& solution = solutions_[(hash >> 40) % solutions_.size()];
  auto are_equal = [](const Ball& a, const Ball& b) {
    return a.high == b.high && a.low == b.low && a.radius == b.radius;
  };
  if (solution.number && solution.rows == rows_ &&
      std::equal(solution.forms.begin(), solution.forms.end(), matrix_.begin(), are_equal))
    return solution;
  solution.rows = rows_, solution.forms.assign(row(0), row(dimension_));
  solution.number = ++last_number_;
  solve(solution);
  return solution;
}

// Returns a wall's form in the units of Layers::shifts, divided by a power of two so that its
// entries are below 1. Neither a vertex nor its term in Lawrence's sum depends on that factor.
const Ball* BallCorners::fresh_form(int wall) {
  const size_t k = std::find(fresh_rows_.begin(), fresh_rows_.end(), wall) - fresh_rows_.begin();
  if (k == fresh_rows_.size()) {
    const Big* exact = corners_.rows.exact[wall];
    i64 top = std::numeric_limits<i64>::min();
    for (size_t j = 0; j < width_; ++j)
      if (exact[j] != 0) top = std::max(top, bit_length(exact[j]) + layers_.shifts[j]);
    for (size_t j = 0; j < width_; ++j)
      fresh_forms_.push_back(scaled_ball(exact[j], layers_.shifts[j] - top));
    fresh_rows_.push_back(wall);
  }
  return &fresh_forms_[k * width_];
}

void BallCorners::solve(Solution& solution) {
  solution.point.assign(width_, kUnknown), solution.height = solution.factor = kUnknown;
  if (eliminate()) {
    substitute(solution);
    if (dimension_ != 2) solution.factor = lawrence_factor();
  }
  // No ball can prove a coordinate zero, but a side of the box through the corner can.
  for (int wall : solution.rows)
    if (const size_t j = corners_.zero_coordinate(wall)) solution.point[j] = {};
  solution.nearest.resize(inputs_.exact.size());
  if (!inputs_.nearest_doubles(solution.point.data(), solution.nearest.data()))
    solution.nearest.clear();
}

// Factors the walls' normals as L·U, and keeps each multiplier in the place that it has cleared.
// The last row, which is c, then holds the μ with c = μ·U. Returns false if a pivot may be zero.
bool BallCorners::eliminate() {
  const size_t rows = dimension_ + (dimension_ != 2);  // A polygon does not need c.
  std::copy(direction_.begin(), direction_.end(), row(dimension_));
  std::iota(columns_.begin(), columns_.end(), 1), columns_.back() = 0;
  for (size_t k = 0; k < dimension_; ++k) {
    const Ball* top = row(k);
    auto by_size = [&](size_t a, size_t b) {
      return std::abs(top[a].high) < std::abs(top[b].high);
    };
    std::swap(columns_[k], *std::max_element(columns_.begin() + k, columns_.end() - 1, by_size));
    if (!top[columns_[k]].sign()) return false;
    reciprocals_[k] = quotient(kOne, top[columns_[k]]);
    for (size_t i = k + 1; i < rows; ++i) {
      Ball* own = row(i);
      const Ball factor = -(own[columns_[k]] = product(own[columns_[k]], reciprocals_[k]));
      for (size_t j : std::span(columns_).subspan(k + 1))
        own[j] = add_product(own[j], factor, top[j]);
    }
  }
  return true;
}

void BallCorners::substitute(Vertex& vertex) {
  vertex.point[0] = kOne, vertex.height = row(dimension_)[0];
  for (size_t k = dimension_; k--;) {
    Ball sum = row(k)[0];
    for (size_t i = k + 1; i < dimension_; ++i)
      sum = add_product(sum, row(k)[columns_[i]], vertex.point[columns_[i]]);
    vertex.point[columns_[k]] = product(-sum, reciprocals_[k]);
  }
}

// Solves γ·L = μ in place. The determinant is the product of the pivots.
Ball BallCorners::lawrence_factor() {
  Ball *gamma = row(dimension_), denominator = kOne;
  for (size_t k = dimension_; k--;) {
    Ball& own = gamma[columns_[k]];
    for (size_t i = k + 1; i < dimension_; ++i)
      own = add_product(own, -gamma[columns_[i]], row(i)[columns_[k]]);
    const Ball& pivot = row(k)[columns_[k]];
    denominator = product(denominator, product(own, pivot.high > 0 ? pivot : -pivot));
  }
  return denominator.sign() ? quotient(kOne, denominator) : kUnknown;
}

Ball BallCorners::signed_area(const Piece& piece, std::span<const Index> corners) {
  const Ball* point = vertex(piece, corners[0]).point.data();
  const Ball x0 = point[1], y0 = point[2];
  Ball sum, last_x, last_y;
  for (Index i : corners.subspan(1)) {
    point = vertex(piece, i).point.data();
    const Ball x = difference(point[1], x0), y = difference(point[2], y0);
    sum = add_product(add_product(sum, last_x, y), -last_y, x);
    last_x = x, last_y = y;
  }
  return product(sum, unit_);
}

// Heights are taken from about that of the first vertex, so that the terms are as small as the
// piece.
Ball BallCorners::volume(const Piece& piece) {
  const Ball base{vertex(piece, *piece.corners.begin()).height.high};
  Ball sum;
  for (Index i : piece.corners) {
    if (!is_simple(i)) return kUnknown;
    const Vertex& own = vertex(piece, i);
    const Ball height = difference(own.height, base);
    Ball power = dimension_ ? height : kOne;
    for (size_t k = 1; k < dimension_; ++k) power = product(power, height);
    bool is_negative = false;  // The outer normal of a wall is minus its sign times its row.
    corners_.stack.all_walls_through(piece, i,
                                     [&](Wall wall) { return is_negative ^= wall.sign > 0, true; });
    sum = add_product(sum, is_negative ? -power : power, own.factor);
  }
  return product(sum, unit_);
}

}  // namespace zerove
