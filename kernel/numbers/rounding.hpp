// From exact numbers to doubles.
#pragma once

#include "numbers/integers.hpp"

namespace zerove {

// The double nearest to a fraction with a positive denominator; ties go to even.
// Throws std::overflow_error if that would be infinite.
double nearest_double(const Big& numerator, const Big& denominator);

// For an exponent of the normal range.
inline double power_of_two(i64 exponent) { return std::bit_cast<double>((exponent + 1023) << 52); }

// For a size below 2^51. Others stay about as large.
inline double nearest_integer(double x) { return x + 0x1.8p52 - 0x1.8p52; }

// An integer is (high + low)·2^length, cut off after 106 bits. Zero has length 0.
struct LeadingBits {
  double high, low;
  i64 length;
};

// `top` has its first bit set, unless it is zero.
inline LeadingBits leading_bits(u128 top, i64 length, bool negative) {
  constexpr u64 kMantissa = (u64(1) << 53) - 1;
  const double sign = negative ? -1 : 1;
  return {double(i64(top >> 75)) * 0x1p-53 * sign,
          double(i64(u64(top >> 22) & kMantissa)) * 0x1p-106 * sign, length};
}

inline LeadingBits leading_bits(i128 x) {
  const u128 size = magnitude(x);
  const int length =
      int(size >> 64 ? 64 + std::bit_width(u64(size >> 64)) : std::bit_width(u64(size)));
  return leading_bits(size << (128 - length) % 128, length, x < 0);
}

inline LeadingBits leading_bits(i64 x) { return leading_bits(i128(x)); }

inline LeadingBits leading_bits(const Big& x) {
  const i64 size = limbs(x);
  if (size == 0) return {};
  const int shift = std::countl_zero(limb(x, size - 1));
  const u128 two = u128(limb(x, size - 1)) << 64 | limb(x, size - 2);
  return leading_bits(two << shift % 64 | limb(x, size - 3) >> 1 >> (63 - shift), 64 * size - shift,
                      sgn(x) < 0);
}

}  // namespace zerove
