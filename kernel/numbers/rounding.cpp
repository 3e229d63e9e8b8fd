#include "numbers/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace zerove {

double nearest_double(const Big& numerator, const Big& denominator) {
  if (numerator == 0) return 0;
  thread_local Big top, bottom, quotient, remainder;

  // Count in units that give 55 or 56 bits, or a quarter of the least subnormal.
  const i64 unit = std::max<i64>(bit_length(numerator) - bit_length(denominator) - 55, -1076);
  top = numerator << std::max<i64>(-unit, 0);
  bottom = denominator << std::max<i64>(unit, 0);
  mpz_tdiv_qr(quotient.get_mpz_t(), remainder.get_mpz_t(), top.get_mpz_t(), bottom.get_mpz_t());
  const u64 units = limb(quotient, 0) | (remainder != 0);

  const int dropped = std::max(int(std::bit_width(units)) - 53, 2);
  const u64 half = u64(1) << (dropped - 1), is_odd = units >> dropped & 1;
  const u64 mantissa = (units + half - 1 + is_odd) >> dropped;
  const double value = std::ldexp(double(mantissa), int(std::min<i64>(unit + dropped, 2000)));
  if (std::isinf(value)) throw std::overflow_error("a coordinate is too large for a double");
  return numerator < 0 ? -value : value;
}

}  // namespace zerove
