#include "subdivision/maps/ball_corners.hpp"

#include <numeric>

#include "subdivision/maps/ball_forms.hpp"

namespace zerove {
namespace {

constexpr Ball kOne{1}, kUnknown{0, 0, INFINITY};

Ball product(const Ball& a, const Ball& b) { return add_product({}, a, b); }
Ball difference(const Ball& a, const Ball& b) { return add_product(a, b, -kOne); }

}  // namespace

BallCorners::BallCorners(CornerValues& corners, Interrupts& interrupts)
    : corners_(corners),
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
  unit_ = ball_of(mpq_class(1, Big::factorial(dimension_)), exponent);
}

const BallCorners::Vertex& BallCorners::vertex(const Piece& piece, Index corner) {
  const CornerStack& stack = corners_.stack;
  size_t walls = 0;
  for (size_t w = 0; w < stack.words; ++w) walls += std::popcount(stack.wall_set(corner)[w]);
  const u64 serial = stack.origins[corner].serial;
  Vertex& vertex = cache_[serial % cache_.size()];
  // A later wall may pass through a vertex, which is then degenerate only in some of its pieces.
  if (vertex.serial == serial && vertex.is_simple == (walls == dimension_)) return vertex;
  interrupts_.tick(16 * width_ * width_ * width_);
  vertex.serial = serial, vertex.is_simple = walls == dimension_;

  size_t count = 0;
  stack.all_walls_through(piece, corner, [&](Wall wall) {
    for (size_t j = 0; j < width_; ++j)
      row(count)[j] = ball_of(corners_.rows.rounded(wall.row), j, int(width_));
    return ++count < dimension_;
  });
  vertex.point.assign(width_, kUnknown), vertex.height = vertex.factor = kUnknown;
  if (!eliminate()) return vertex;
  substitute(vertex);
  // No ball can prove a coordinate zero, but a side of the box through the corner can.
  stack.all_walls_through(piece, corner, [&](Wall wall) {
    if (const size_t j = corners_.zero_coordinate(wall.row)) vertex.point[j] = {};
    return true;
  });
  if (dimension_ != 2 && vertex.is_simple) vertex.factor = lawrence_factor();
  return vertex;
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
    const Vertex& own = vertex(piece, i);
    if (!own.is_simple) return kUnknown;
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
