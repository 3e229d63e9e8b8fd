#include "subdivision/leaves/grid_points.hpp"

#include <cmath>

#include "numbers/rounding.hpp"

namespace zerove {
namespace {

// Below this size, nearest_integer is right, and a grid point is exact in doubles.
constexpr double kMostGridCoordinate = 0x1p50;
// The error bound of a value holds only if the point's error is at most 2^kMostErrorBits. A smaller
// error than 2^kLeastErrorBits is raised to that, so that it cannot underflow.
constexpr i64 kMostErrorBits = -21, kLeastErrorBits = -100;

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

// The trial's coordinates are up to `largest` in size, so the error bound grows in proportion. Each
// of them may be off by `error` times `largest`.
inline bool GridPoints::is_trial_inside(Wall wall, double largest, double error) const {
  const RoundedForm form = rows_.rounded(wall.row);
  const double value = form.value_at(trial_.data(), width_);
  return wall.sign * value > form.error_bound(width_, error) * largest && std::isfinite(value);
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
    const auto failed = std::find_if_not(
        walls.begin(), walls.end(), [&](Wall wall) { return is_trial_inside(wall, largest, 0); });
    if (failed == walls.end()) return short_point_;
    std::swap(*failed, walls[0]);  // The next trial will probably fail at the same wall.
  }
}

bool GridPoints::has_margin(i64 bits) const {
  if (!is_short_) return false;
  double largest = 0;
  for (double x : trial_) largest = std::max(largest, std::abs(x));
  // The trial is the point times its denominator, which is the power of two in trial_[0].
  const i64 error_bits = bits + std::ilogb(trial_[0]) - std::ilogb(largest);
  if (error_bits > kMostErrorBits) return false;
  const double error = power_of_two(std::max(error_bits, kLeastErrorBits));
  return std::all_of(walls.begin(), walls.end(),
                     [&](Wall wall) { return is_trial_inside(wall, largest, error); });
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
  for (size_t j = 0; j < width_; ++j) {
    value_ = (exact[j] << (bits + 1)) + exact[0];
    mpz_fdiv_q(value_.get_mpz_t(), value_.get_mpz_t(), exact[0].get_mpz_t());
    long_point_[j] = value_ >> 1;
  }
  interrupts_.tick(width_ * limbs(long_point_[0]) * limbs(exact[0]));
  return is_inside(long_point_);
}

bool GridPoints::is_inside(std::span<const Big> point) {
  return std::all_of(walls.begin(), walls.end(), [&](Wall wall) {
    dot(value_, rows_.exact[wall.row], point.data(), width_);
    interrupts_.tick(width_ * (8 + limbs(value_) * limbs(point[0])));
    return sgn(value_) == wall.sign;
  });
}

}  // namespace zerove
