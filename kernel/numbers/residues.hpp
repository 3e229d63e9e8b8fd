// Arithmetic modulo the prime 2^61 − 1.
#pragma once

#include "numbers/integers.hpp"

namespace zerove::residues {

constexpr u64 kPrime = (u64(1) << 61) - 1;

// x must be below 2^124.
inline u64 reduce(u128 x) {
  u64 folded = (u64(x) & kPrime) + u64(x >> 61);
  folded = (folded & kPrime) + (folded >> 61);
  return folded >= kPrime ? folded - kPrime : folded;
}

inline u64 times(u64 a, u64 b) { return reduce(u128(a) * b); }
inline u64 minus(u64 a) { return a ? kPrime - a : 0; }

// a·b − c·d
inline u64 cross(u64 a, u64 b, u64 c, u64 d) {
  return reduce(u128(a) * b + u128(c) * (kPrime - d));
}

// a^(2^n)
inline u64 squared(u64 a, int n) {
  while (n--) a = times(a, a);
  return a;
}

// a^(kPrime − 2), whose exponent is 59 ones and then 01.
inline u64 inverse(u64 a) {
  u64 ones = a;
  for (int have = 1, bit = 4; bit >= 0; --bit) {
    ones = times(squared(ones, have), ones), have *= 2;
    if (59 >> bit & 1) ones = times(times(ones, ones), a), ++have;
  }
  return times(squared(ones, 2), a);
}

// Appends one limb to a residue; 2^64 is 8.
inline u64 shift_in(u64 high, u64 limb) { return reduce(u128(high) * 8 + limb); }

inline u64 of(i64 x) {
  u64 size = reduce(magnitude(x));
  return x < 0 ? minus(size) : size;
}

inline u64 of(i128 x) {
  u64 size = shift_in(u64(magnitude(x) >> 64), u64(magnitude(x)));
  return x < 0 ? minus(size) : size;
}

inline u64 of(const Big& x) {
  u64 size = 0;
  for (i64 i = limbs(x); i--;) size = shift_in(size, limb(x, i));
  return sgn(x) < 0 ? minus(size) : size;
}

}  // namespace zerove::residues
