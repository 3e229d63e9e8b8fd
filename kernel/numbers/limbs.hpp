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

// sum[from…L) += a·b, where a has L limbs.
template <int L>
[[gnu::always_inline]] inline void add_product(u64* sum, int from, const u64* a, u64 b) {
  u64 carry = 0;
#pragma GCC unroll 8
  for (int i = from; i < L; ++i) {
    const u128 total = u128(a[i - from]) * b + sum[i] + carry;
    sum[i] = u64(total), carry = u64(total >> 64);
  }
}

template <int L>
[[gnu::always_inline]] inline void negate_if(bool negative, u64* x) {
  u64 carry = negative;
#pragma GCC unroll 8
  for (int i = 0; i < L; ++i) {
    x[i] = (x[i] ^ -u64(negative)) + carry;
    carry &= x[i] == 0;
  }
}

// out = sign(p)·(x·p − y·c) / q, given that this times 2^shift is below 2^(64·L − 1) in size.
template <int L>
void pivot_in_limbs(Big& out, const Big& x, const Big& p, const Big& y, const Big& c,
                    const LimbDivisor& q) {
  // The sum is of the opposite sign, because the division below then only has to add.
  u64 sum[L] = {}, left[L], right[L], quotient[L + 1] = {};
  for (int i = 0; i < L; ++i) left[i] = limb(x, i), right[i] = limb(y, i);
  negate_if<L>(sgn(x) > 0, left);
  negate_if<L>(sgn(y) * sgn(c) * sgn(p) < 0, right);
#pragma GCC unroll 8
  for (int i = 0; i < L; ++i) {
    add_product<L>(sum, i, left, limb(p, i));
    add_product<L>(sum, i, right, limb(c, i));
    quotient[i] = -sum[i] * q.inverse;
    add_product<L>(sum, i, q.odd, quotient[i]);
  }
  const bool negative = quotient[L - 1] >> 63;
  negate_if<L>(negative, quotient);
  mp_limb_t* to = mpz_limbs_write(out.get_mpz_t(), L);
  for (int i = 0; i < L; ++i)
    to[i] = u64((u128(quotient[i + 1]) << 64 | quotient[i]) >> (q.shift & 63));
  mpz_limbs_finish(out.get_mpz_t(), negative ? -L : L);
}

// Indexed by L − 1.
inline constexpr std::array kPivotsInLimbs = {
    pivot_in_limbs<1>, pivot_in_limbs<2>, pivot_in_limbs<3>, pivot_in_limbs<4>,
    pivot_in_limbs<5>, pivot_in_limbs<6>, pivot_in_limbs<7>, pivot_in_limbs<8>};

}  // namespace zerove
