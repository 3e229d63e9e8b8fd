// Bareiss's step for GMP integers of a few limbs, where GMP's calls cost more than the arithmetic.
// As in machine words, it works modulo a power of two that is known to hold the result.
#pragma once

#include <array>

#include "numbers/integers.hpp"

namespace zerove {

constexpr int kFewLimbs = 8;

// The inverse of an odd number modulo the word, by Newton's iteration.
template <class Unsigned>
Unsigned odd_inverse(Unsigned odd) {
  Unsigned inverse = (3 * odd) ^ 2;  // right to five bits
  for (size_t right = 5; right < 8 * sizeof odd; right *= 2) inverse *= 2 - odd * inverse;
  return inverse;
}

// q = 2^shift·odd
struct LimbDivisor {
  const Big* q = nullptr;
  i64 shift = 0, odd_bits = 0;
  u64 odd[kFewLimbs] = {};  // its low limbs, if shift < 64
  u64 inverse = 0;          // of odd[0]

  LimbDivisor() = default;
  explicit LimbDivisor(const Big& q)
      : q(&q), shift(i64(mpz_scan1(q.get_mpz_t(), 0))), odd_bits(bit_length(q) - shift) {
    for (int i = 0; i < kFewLimbs && shift < 64; ++i)
      odd[i] = u64((u128(limb(q, i + 1)) << 64 | limb(q, i)) >> shift);
    inverse = odd_inverse(odd[0]);
  }
};

// out = sign(p)·(x·p − y·c) / q, given that this times 2^shift is below 2^(64·L − 1) in size.
using PivotInLimbs = void(Big& out, const Big& x, const Big& p, const Big& y, const Big& c,
                          const LimbDivisor& q);
extern const std::array<PivotInLimbs*, kFewLimbs> kPivotsInLimbs;  // indexed by L − 1

}  // namespace zerove
