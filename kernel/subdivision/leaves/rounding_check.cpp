#include "subdivision/leaves/rounding_check.hpp"

#include <stdexcept>

#include "numbers/null_vector.hpp"
#include "numbers/rounding.hpp"

namespace zerove {
namespace {

// A short integer over a power of two with at most this many bits is zero or a normal double.
constexpr i64 kMostDenominatorBits = 1000;
// This stands for a gain without a bound. No point is proved to be inside with it.
constexpr i64 kUnboundedBits = i64(1) << 48;

// If one of the user's coordinates depends on a single coordinate of the flat, it limits how far
// that one can move. Elimination leaves such a coordinate for each axis of the flat.
i64 gain_bits(const Subdivision& subdivision) {
  const Matrix& axes = subdivision.flat_axes;
  if (axes.empty()) return kUnboundedBits;
  std::vector<i64> gains(axes.size(), kUnboundedBits);
  for (size_t i = 1; i < axes[0].size(); ++i) {
    size_t count = 0, axis = 0;
    for (size_t j = 1; j < axes.size(); ++j)
      if (axes[j][i] != 0) ++count, axis = j;
    if (count != 1) continue;
    const i64 bits = bit_length(axes[0][0]) - bit_length(axes[axis][i]) + 1;
    gains[axis] = std::min(gains[axis], bits - subdivision.layers.shifts[axis]);
  }
  gains[0] = -kUnboundedBits;  // The denominator does not move.
  const i64 root_bits = (i64(std::bit_width(axes[0].size())) + 1) / 2;
  return *std::max_element(gains.begin(), gains.end()) + root_bits;
}

}  // namespace

RoundingCheck::RoundingCheck(const Subdivision& subdivision, Interrupts& interrupts)
    : subdivision_(subdivision), interrupts_(interrupts), gain_bits_(gain_bits(subdivision)) {}

void RoundingCheck::require_inside(std::span<const Big> point, GridPoints& grid) {
  if (subdivision_.layers.width == 1) return;  // The flat is a single point.
  const i64 denominator_bits = bit_length(point[0]);
  i64 numerator_bits = 0;
  for (const Big& x : point.subspan(1)) numerator_bits = std::max(numerator_bits, bit_length(x));
  const bool is_exact = numerator_bits <= kMantissaBits &&
                        denominator_bits <= kMostDenominatorBits &&
                        i64(mpz_scan1(point[0].get_mpz_t(), 0)) == denominator_bits - 1;
  if (is_exact) return;
  // Rounding changes no coordinate by more than 2^error_bits.
  const i64 error_bits = std::max<i64>(numerator_bits - denominator_bits, 0) - kMantissaBits;
  if (grid.has_margin(error_bits + gain_bits_)) return;
  round_to_doubles(point);
  if (subdivision_.outputs) project_onto_the_flat();
  if (!grid.is_inside(rounded_))
    throw std::overflow_error(
        "a region is too thin or too far from the origin for doubles, since rounding would move "
        "its point out of it; leave out `floats`");
}

// Sets `rounded_` to the exact values of the doubles that the printer will write.
void RoundingCheck::round_to_doubles(std::span<const Big> point) {
  std::vector<mpq_class> doubles;
  for (const Big& x : point) doubles.emplace_back(nearest_double(x, point[0]));
  i64 bits = 0;  // Each denominator is a power of two, and so the longest is a multiple of all.
  for (const mpq_class& x : doubles) bits = std::max(bits, bit_length(x.get_den()));
  rounded_.resize(point.size());
  for (size_t i = 0; i < point.size(); ++i)
    rounded_[i] = doubles[i].get_num() << (bits - bit_length(doubles[i].get_den()));
}

// Replaces `rounded_` by the nearest point of the flat, in the flat's coordinates. That is the one
// from which the way to `rounded_` is orthogonal to each axis.
void RoundingCheck::project_onto_the_flat() {
  const Matrix& axes = subdivision_.flat_axes;
  const size_t width = axes.size(), size = rounded_.size();
  for (size_t j = 1 + gram_.size(); j < width; ++j) {
    std::vector<Big> products(width);
    for (size_t k = 0; k < width; ++k) dot(products[k], axes[j], axes[k]);
    gram_.push_back(std::move(products));
    interrupts_.tick(8 * width * size);
  }
  Matrix equations = gram_;
  std::vector<const Big*> rows;
  Big along;
  for (size_t j = 1; j < width; ++j) {
    std::vector<Big>& equation = equations[j - 1];
    for (Big& x : equation) x *= rounded_[0];
    dot(along, axes[j], rounded_);
    equation[0] -= axes[0][0] * along;
    rows.push_back(equation.data());
  }
  rounded_.resize(width);
  null_vector(rows, rounded_, interrupts_);
  if (rounded_[0] < 0)
    for (Big& x : rounded_) x = -x;
}

}  // namespace zerove
