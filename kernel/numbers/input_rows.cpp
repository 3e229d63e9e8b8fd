#include "numbers/input_rows.hpp"

#include <limits>

#include "numbers/primitive.hpp"
#include "numbers/unit_vector.hpp"

namespace zerove {
namespace {

// The size of a double that is not zero, as odd·2^exponent. The exponent lacks a constant bias.
struct BinaryFraction {
  u64 odd;
  i64 exponent;
};

BinaryFraction split(double x) {
  constexpr int kStoredBits = kMantissaBits - 1;
  const u64 bits = std::bit_cast<u64>(std::abs(x)), biased = bits >> kStoredBits;
  // A subnormal number has no leading 1, and the exponent of the smallest normal ones.
  const u64 mantissa = (bits & ((u64(1) << kStoredBits) - 1)) | u64(biased > 0) << kStoredBits;
  const int zeros = std::countr_zero(mantissa);
  return {mantissa >> zeros, i64(std::max<u64>(biased, 1)) + zeros};
}

// Returns the exponent of the lowest bit that is set in any entry.
i64 lowest_exponent(std::span<const double> row) {
  i64 lowest = std::numeric_limits<int>::max();
  for (double x : row)
    if (x != 0) lowest = std::min(lowest, split(x).exponent);
  return lowest;
}

}  // namespace

void to_integers(std::span<const double> row, std::vector<Big>& out) {
  const i64 lowest = lowest_exponent(row);
  out.resize(row.size());
  for (size_t j = 0; j < row.size(); ++j) {
    out[j] = 0;
    if (row[j] == 0) continue;
    const auto [odd, exponent] = split(row[j]);
    assign(out[j], row[j] < 0 ? -i64(odd) : i64(odd));
    out[j] <<= exponent - lowest;
  }
  make_primitive(out);
}

const std::vector<Big>& InputRows::operator[](size_t row) {
  if (row >= first_exact_) return integers_[row - first_exact_];
  to_integers(doubles_of(row), converted_);
  return converted_;
}

void InputRows::round(size_t row, std::span<double> out) const {
  if (row >= first_exact_) return to_unit_vector(integers_[row - first_exact_].data(), out);
  std::copy_n(doubles_of(row).begin(), out.size(), out.begin());
  normalize(out);
}

i64 InputRows::longest_bits() const {
  i64 longest = longest_entry_bits(integers_);
  for (size_t row = 0; row < first_exact_; ++row) {
    const i64 lowest = lowest_exponent(doubles_of(row));
    for (double x : doubles_of(row)) {
      if (x == 0) continue;
      const auto [odd, exponent] = split(x);
      longest = std::max<i64>(longest, std::bit_width(odd) + exponent - lowest);
    }
  }
  return longest;
}

}  // namespace zerove
