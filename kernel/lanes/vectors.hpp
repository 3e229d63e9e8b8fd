// The few vector operations that C++ operators do not give, for AVX2 or AVX-512.
// Nothing outside this folder may include it.
#pragma once

// GCC 12 warns of the deliberately undefined vectors in its own header.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>

#include <cstdint>

namespace zerove {
namespace {

#ifdef __AVX512F__
constexpr int kLanes = 8;
using Register = __m512i;
#define INTRINSIC(name) _mm512_##name
#else
constexpr int kLanes = 4;
using Register = __m256i;
#define INTRINSIC(name) _mm256_##name
#endif

using Doubles = double __attribute__((vector_size(8 * kLanes)));
using Words = std::uint64_t __attribute__((vector_size(8 * kLanes)));
using Signed = std::int64_t __attribute__((vector_size(8 * kLanes)));
using Shorts = std::uint16_t __attribute__((vector_size(8 * kLanes)));

#ifdef __AVX512F__
Doubles rough_reciprocal(Doubles x) { return _mm512_rcp14_pd(x); }
bool any(Words x) { return _mm512_test_epi64_mask(Register(x), Register(x)); }

void interleave(Words a, Words b, Words* out) {
  const Words order = {0, 8, 1, 9, 2, 10, 3, 11};
  out[0] = Words(_mm512_permutex2var_epi64(Register(a), Register(order), Register(b)));
  out[1] = Words(_mm512_permutex2var_epi64(Register(a), Register(order + 4), Register(b)));
}
#else
Doubles rough_reciprocal(Doubles x) { return _mm256_cvtps_pd(_mm_rcp_ps(_mm256_cvtpd_ps(x))); }
bool any(Words x) { return !_mm256_testz_si256(Register(x), Register(x)); }

void interleave(Words a, Words b, Words* out) {
  const Register even = _mm256_unpacklo_epi64(Register(a), Register(b));
  const Register odd = _mm256_unpackhi_epi64(Register(a), Register(b));
  out[0] = Words(_mm256_permute2x128_si256(even, odd, 0x20));
  out[1] = Words(_mm256_permute2x128_si256(even, odd, 0x31));
}
#endif

// Added to a value below 2^51 in size, this leaves the nearest integer in the low bits.
constexpr double kMagic = 0x1.8p52;

Words load(const void* integers) {
  Words x;
  __builtin_memcpy(&x, integers, sizeof x);
  return x;
}

void store(Words x, std::uint64_t* to) { __builtin_memcpy(to, &x, sizeof x); }

Doubles to_doubles(Words x) { return Doubles(x + Words(Doubles{} + kMagic)) - kMagic; }
Words to_words(Doubles x) { return Words(x + kMagic) - Words(Doubles{} + kMagic); }
Doubles absolute(Doubles x) { return Doubles(Words(x) & ~0ull >> 1); }

// The integer nearest to a·b.
Doubles nearest_integer(Doubles a, Doubles b) {
  return INTRINSIC(fmadd_pd)(a, b, Doubles{} + kMagic) - kMagic;
}

// a ± b·c, rounded once.
Doubles plus_product(Doubles a, Doubles b, Doubles c) { return INTRINSIC(fmadd_pd)(b, c, a); }
Doubles minus_product(Doubles a, Doubles b, Doubles c) { return INTRINSIC(fnmadd_pd)(b, c, a); }

Words times32(Words x, std::uint32_t factor) {
  return Words(INTRINSIC(mul_epu32)(Register(x), Register(Words{} + factor)));
}

Shorts times16_high(Shorts x, std::uint16_t factor) {
  return Shorts(INTRINSIC(mulhi_epu16)(Register(x), Register(Shorts{} + factor)));
}

Words nonzero_bytes(Words x) {
  const Register ones = INTRINSIC(min_epu8)(Register(x), INTRINSIC(set1_epi8)(1));
  return Words(INTRINSIC(sad_epu8)(ones, Register{}));
}

#undef INTRINSIC

}  // namespace
}  // namespace zerove
