#include "subdivision/pieces/corner_values.hpp"

#include <cmath>

#include "numbers/null_vector.hpp"

namespace zerove {
namespace {

// docs/internals/network-error-bounds.md derives the constants of this file.

constexpr size_t kMostSolved = FormSums::kMostDimension;
// Between these sizes, a double stays normal when it is scaled by any of Layers::shifts.
constexpr double kLeastScalable = 0x1p-300, kMostScalable = 0x1p300;
// A rounded corner's largest coordinate has size 1. Below this error, its sign is certainly right.
constexpr double kErrorThatKeepsSign = 0.5;

bool is_zero(const Big& x) { return x == 0; }

// Tightens the loose error bounds of the walls through a corner. Returns whether any has improved.
bool tighten_walls(CornerValues& corners, const Piece& piece, Index corner) {
  bool is_tighter = false;
  corners.stack.all_walls_through(piece, corner, [&](Wall wall) {
    is_tighter |= corners.rows.tighten(wall.row, PieceRows::kLooseForDoubles);
    return true;
  });
  return is_tighter;
}

}  // namespace

CornerValues::CornerValues(PieceRows& rows, Interrupts& interrupts)
    : rows(rows), layers_(rows.layers), width_(layers_.width), interrupts_(interrupts) {
  stack.stride = width_ + 1;
  for (const auto& row : layers_.guards) {
    const size_t j = std::find_if_not(row.begin(), row.end(), is_zero) - row.begin();
    zero_coordinates_.push_back(std::count(row.begin(), row.end(), 0) + 1 == i64(width_) ? j : 0);
  }
}

// The tests go from the cheapest to the most expensive.
int CornerValues::sign_at(const Piece& piece, Index corner, int row) {
  const RoundedForm rounded = rows.rounded(row);
  const double* point = stack.point(corner);
  const double value = rounded.value_at(point, width_);
  if (layers_.doubles_are_exact || std::abs(value) > rounded.error_bound(width_, point[width_]))
    return (value > 0) - (value < 0);

  // The row may be one of the walls through the corner.
  if (!stack.all_walls_through(piece, corner, [row](Wall wall) { return wall.row != row; }))
    return 0;

  // If the corner has gathered error, a fresh copy of it may settle the sign.
  double fresh[kMostSolved + 2];
  if (point[width_] > Layers::kFreshPointError && solve_in_doubles(piece, corner, fresh)) {
    const double better = rounded.value_at(fresh, width_);
    if (std::abs(better) > rounded.error_bound(width_, Layers::kFreshPointError))
      return better > 0 ? 1 : -1;
  }

  // A form that is zero everywhere needs no exact corner.
  const Big* form = rows.exact[row];
  if (std::all_of(form, form + width_, is_zero)) return 0;
  dot(value_, form, exact(piece, corner).data(), width_);
  interrupts_.tick(width_ * (8 + limbs(value_) * limbs(*form)));
  return sgn(value_);
}

std::span<const Big> CornerValues::exact(const Piece& piece, Index corner) {
  auto& [serial, point] = cache_[stack.origins[corner].serial % cache_.size()];
  if (serial == stack.origins[corner].serial) return point;
  serial = 0;  // The entry stays invalid if the work below is interrupted.
  point.resize(width_);
  if (layers_.doubles_are_exact)
    std::copy_n(stack.point(corner), width_, point.begin());
  else
    solve_exactly(piece, corner, point);
  serial = stack.origins[corner].serial;
  return point;
}

// The corner is a null vector of the walls through it. Of the two directions, it is the one that
// lies in the piece. For a ray, the first wall that is not zero on it tells which.
void CornerValues::solve_exactly(const Piece& piece, Index corner, std::vector<Big>& point) {
  exact_walls_.clear();
  stack.all_walls_through(piece, corner, [&](Wall wall) {
    exact_walls_.push_back(rows.exact[wall.row]);
    return true;
  });
  null_vector(exact_walls_, point, interrupts_);
  int sign = sgn(point[0]);
  for (size_t slot = 1; sign == 0; ++slot) {
    if (stack.is_on(corner, slot)) continue;
    const Wall wall = piece.walls.storage[slot];
    dot(value_, rows.exact[wall.row], point.data(), width_);
    sign = sgn(value_) * wall.sign;
  }
  // If the weights were floats, the coordinates share hundreds of factors of two. Those would slow
  // every later step, and are cheap to remove.
  mp_bitcnt_t twos = -1;
  for (const Big& x : point) twos = std::min(twos, mpz_scan1(x.get_mpz_t(), 0));
  for (Big& x : point)
    if (x >>= twos; sign < 0) x = -x;
}

// Writes the rounded forms of the first d walls through the corner. Returns false if
// FormLoops::solve cannot work in this dimension. At a degenerate corner the d walls may be
// dependent, and then `solve` proves no bound.
bool CornerValues::choose_defining_forms(const Piece& piece, Index corner, const double** forms) {
  if (width_ == 1 || width_ - 1 > kMostSolved) return false;
  size_t count = 0;
  stack.all_walls_through(piece, corner, [&](Wall wall) {
    forms[count++] = rows.rounded(wall.row).numbers;
    return count + 1 < width_;
  });
  interrupts_.tick(8 * width_ * width_);
  return true;
}

bool CornerValues::nearest_doubles(const Piece& piece, Index corner, double* out) {
  return prove_nearest_doubles(piece, corner, out) ||
         (tighten_walls(*this, piece, corner) && prove_nearest_doubles(piece, corner, out));
}

bool CornerValues::prove_nearest_doubles(const Piece& piece, Index corner, double* out) {
  const double* forms[kMostSolved];
  if (!choose_defining_forms(piece, corner, forms)) return false;
  double rest[kMostSolved];
  const double bound = rows.loops.solve(forms, int(width_) - 1, out, rest);
  for (size_t j = 0; j + 1 < width_; ++j) {
    // The coordinate is within `reach` of y. If both ends of that interval round to y, so does it.
    const double y = out[j], reach = FormBlock::kBoundMargin * (rest[j] + bound);
    if (y + reach == y && y - reach == y && std::abs(y) > kLeastScalable &&
        std::abs(y) < kMostScalable)
      continue;
    // No error bound can prove a coordinate zero, but a side of the box through the corner can.
    auto leaves_it_free = [&](Wall wall) { return zero_coordinate(wall.row) != j + 1; };
    if (stack.all_walls_through(piece, corner, leaves_it_free)) return false;
    out[j] = 0;
  }
  return true;
}

// Tries to write the corner as Layers::round_point would, from its rounded walls alone. Returns
// whether the error is proved to be at most kFreshPointError. `out` may be the corner's own point.
//
// One homogeneous coordinate is fixed at ±1, and the walls give the others. The largest coordinate
// is the best one to fix. If the old doubles are too poor to give its sign, coordinate 0 is fixed,
// since that is positive at every vertex.
bool CornerValues::solve_in_doubles(const Piece& piece, Index corner, double* out) {
  const double* forms[kMostSolved];
  if (!choose_defining_forms(piece, corner, forms)) return false;
  tighten_walls(*this, piece, corner);
  const double* point = stack.point(corner);
  size_t fixed = 0;
  if (point[width_] < kErrorThatKeepsSign)
    fixed = std::max_element(point, point + width_,
                             [](double a, double b) { return std::abs(a) < std::abs(b); }) -
            point;
  else if (stack.is_ray(corner))
    return false;
  const double sign = fixed && point[fixed] < 0 ? -1 : 1;

  // `solve` fixes coordinate 0, so it gets copies of the forms with entries 0 and `fixed` swapped.
  constexpr size_t kRows = FormBlock::kRows;
  static_assert(kMostSolved <= 2 * kRows);
  double swapped[2][FormBlock::stride(kMostSolved + 1)], rest[kMostSolved];
  for (size_t i = 0; fixed && i + 1 < width_; ++i) {
    double* form = &swapped[i / kRows][i % kRows];
    for (int j = 0; j < FormBlock::stride(width_); j += kRows) form[j] = forms[i][j];
    for (size_t j : {size_t(0), width_}) std::swap(form[j * kRows], form[(j + fixed) * kRows]);
    forms[i] = form;
  }
  const double bound = rows.loops.solve(forms, int(width_) - 1, out + 1, rest);
  double largest = out[0] = 1;
  std::swap(out[0], out[fixed]);
  for (size_t j = 0; j < width_; ++j) largest = std::max(largest, std::abs(out[j]));
  for (size_t j = 0; j < width_; ++j) out[j] /= sign * largest;
  out[width_] = Layers::kFreshPointError;
  return bound < FormBlock::kRoundoff * largest && std::isfinite(largest);
}

void CornerValues::round_afresh(const Piece& piece, Index corner) {
  double* point = stack.point(corner);
  if (!solve_in_doubles(piece, corner, point))
    layers_.round_point(exact(piece, corner).data(), point);
}

}  // namespace zerove
