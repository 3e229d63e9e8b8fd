#include "subdivision/grid_points.hpp"

#include <cmath>

#include "numbers/rounding.hpp"

namespace zerove {
namespace {

// Below this size, nearest_integer is right, and a grid point is exact in doubles.
constexpr double kMostGridCoordinate = 0x1p50;

}  // namespace

GridPoints::GridPoints(PieceRows& rows, Interrupts& interrupts)
    : centre(rows.layers.width),
      rows_(rows),
      interrupts_(interrupts),
      width_(rows.layers.width),
      trial_(width_),
      short_point_(width_),
      long_point_(width_) {
  for (i64 shift : rows.layers.shifts) scales_.push_back(power_of_two(-shift));
}

// Tries the denominators 1, 2, 4, … until the rounded centre is proved to be inside every wall.
std::span<const i64> GridPoints::find_short() {
  for (double denominator = 1;; denominator *= 2) {
    double largest = 0;
    for (size_t j = 0; j < width_; ++j) {
      if (!(std::abs(centre[j] * denominator) < kMostGridCoordinate)) return {};
      const double whole = nearest_integer(centre[j] * denominator);
      short_point_[j] = i64(whole);
      largest = std::max(largest, std::abs(trial_[j] = whole * scales_[j]));
    }
    // The trial is exact, but its coordinates exceed 1, so the error bound grows in proportion.
    auto is_inside = [&](Wall wall) {
      const RoundedForm form = rows_.rounded(wall.row);
      const double value = form.value_at(trial_.data(), width_);
      return wall.sign * value > form.error_bound(width_, 0) * largest && std::isfinite(value);
    };
    const auto failed = std::find_if_not(walls.begin(), walls.end(), is_inside);
    if (failed == walls.end()) return short_point_;
    std::swap(*failed, walls[0]);  // The next trial will probably fail at the same wall.
  }
}

std::span<const Big> GridPoints::widened(std::span<const i64> point) {
  for (size_t j = 0; j < width_; ++j) assign(long_point_[j], point[j]);
  return long_point_;
}

// Doubles the number of bits until the rounded centre is inside, and then bisects to use fewer.
std::span<const Big> GridPoints::find_long(const std::vector<Big>& exact) {
  i64 too_few = -1, enough = 0;
  while (!rounds_to_inside(exact, enough)) too_few = enough, enough = 2 * enough + 1;
  while (too_few + 1 < enough) {
    const i64 middle = (too_few + enough) / 2;
    (rounds_to_inside(exact, middle) ? enough : too_few) = middle;
  }
  rounds_to_inside(exact, enough);
  return long_point_;
}

// Sets `long_point_` to the centre, rounded to multiples of 2^−bits. Returns whether that point is
// strictly inside the walls.
bool GridPoints::rounds_to_inside(const std::vector<Big>& exact, i64 bits) {
  Big value;
  for (size_t j = 0; j < width_; ++j) {
    value = (exact[j] << (bits + 1)) + exact[0];
    mpz_fdiv_q(value.get_mpz_t(), value.get_mpz_t(), exact[0].get_mpz_t());
    long_point_[j] = value >> 1;
  }
  return std::all_of(walls.begin(), walls.end(), [&](Wall wall) {
    dot(value, rows_.exact[wall.row], long_point_.data(), width_);
    interrupts_.tick(width_ * (8 + limbs(value) * limbs(exact[0])));
    return sgn(value) == wall.sign;
  });
}

}  // namespace zerove
