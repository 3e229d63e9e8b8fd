// Reads the integers and fractions that the printer writes.
#pragma once

#include <cstring>
#include <string>
#include <string_view>

#include "numbers/integers.hpp"

namespace zerove {

// An optional minus sign and digits.
struct Numeral {
  static constexpr size_t kMostShortDigits = 18;

  std::string_view digits = "1";
  bool negative = false;
  u64 size = 1;  // if it is short

  bool is_short() const { return digits.size() <= kMostShortDigits; }
  i64 value() const { return negative ? -i64(size) : i64(size); }

  void to_big(Big& out) const {
    if (is_short()) return assign(out, value());
    thread_local std::vector<unsigned char> values;
    values.resize(digits.size());
    std::transform(digits.begin(), digits.end(), values.begin(), [](char c) { return c - '0'; });
    mp_limb_t* limbs = mpz_limbs_write(out.get_mpz_t(), digits.size() / 19 + 2);
    const mp_size_t count = mpn_set_str(limbs, values.data(), values.size(), 10);
    mpz_limbs_finish(out.get_mpz_t(), negative ? -count : count);
  }
};

// Moves `at` beyond a numeral, and is false if there is none. Something other than a digit must
// come at `stop` or before.
inline bool read_numeral(const char*& at, const char* stop, Numeral& out) {
  out.negative = *at == '-';
  const char *const first = at + out.negative, *end = first;
  u64 size = 0;
  if (std::endian::native == std::endian::little && stop - first >= 8) {
    // Up to eight digits at once, since their number cannot be predicted.
    u64 text;
    std::memcpy(&text, first, 8);
    text ^= 0x3030303030303030;
    const u64 others =
        (text | ((text & 0x7f7f7f7f7f7f7f7f) + 0x7676767676767676)) & 0x8080808080808080;
    const int count = std::countr_zero(others) / 8;
    if (count == 0) return false;
    size = text << (64 - 8 * count);
    size = (size * 10 + (size >> 8)) & 0x00ff00ff00ff00ff;
    size = (size * 100 + (size >> 16)) & 0x0000ffff0000ffff;
    size = (size * 10000 + (size >> 32)) & 0xffffffff;
    end += count;
  }
  for (unsigned digit; (digit = unsigned(*end - '0')) < 10; ++end) size = 10 * size + digit;
  out.digits = {first, size_t(end - first)}, out.size = size;
  at = end;
  return end != first;
}

struct Fraction {
  Numeral numerator, denominator;
};

// The same for p or p/q.
inline bool read_fraction(const char*& at, const char* stop, Fraction& out) {
  out.denominator = {};
  return read_numeral(at, stop, out.numerator) &&
         (*at != '/' || read_numeral(++at, stop, out.denominator));
}

}  // namespace zerove
