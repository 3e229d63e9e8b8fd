// The few vector operations that C++ operators do not give, for AVX2 or AVX-512.
// Nothing outside this folder may include it.
#pragma once

// GCC 12 warns of the deliberately undefined vectors in its own header.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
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
using Ints = std::uint32_t __attribute__((vector_size(8 * kLanes)));
using Shorts = std::uint16_t __attribute__((vector_size(8 * kLanes)));

Doubles load(const double* from) { return INTRINSIC(loadu_pd)(from); }
Words load(const std::uint64_t* from) {
  Words x;
  __builtin_memcpy(&x, from, sizeof x);
  return x;
}

void store(Doubles x, double* to) { INTRINSIC(storeu_pd)(to, x); }
void store(Words x, std::uint64_t* to) { __builtin_memcpy(to, &x, sizeof x); }

#ifdef __AVX512F__
Doubles rough_reciprocal(Doubles x) { return _mm512_rcp14_pd(x); }
unsigned is_above(Doubles a, Doubles b) { return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ); }
bool any(Words x) { return _mm512_test_epi64_mask(Register(x), Register(x)); }

void interleave(Words a, Words b, std::uint64_t* out) {
  const Words order = {0, 8, 1, 9, 2, 10, 3, 11};
  store(Words(_mm512_permutex2var_epi64(Register(a), Register(order), Register(b))), out);
  store(Words(_mm512_permutex2var_epi64(Register(a), Register(order + 4), Register(b))), out + 8);
}
#else
Doubles rough_reciprocal(Doubles x) { return _mm256_cvtps_pd(_mm_rcp_ps(_mm256_cvtpd_ps(x))); }
unsigned is_above(Doubles a, Doubles b) {
  return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_GT_OQ));
}
bool any(Words x) { return !_mm256_testz_si256(Register(x), Register(x)); }

void interleave(Words a, Words b, std::uint64_t* out) {
  const Register even = _mm256_unpacklo_epi64(Register(a), Register(b));
  const Register odd = _mm256_unpackhi_epi64(Register(a), Register(b));
  store(Words(_mm256_permute2x128_si256(even, odd, 0x20)), out);
  store(Words(_mm256_permute2x128_si256(even, odd, 0x31)), out + 4);
}
#endif

// Added to a value below 2^51 in size, this leaves the nearest integer in the low bits.
constexpr double kMagic = 0x1.8p52;

Doubles broadcast(double x) { return INTRINSIC(set1_pd)(x); }

Signed lane_numbers() {
  Signed numbers = {};
  for (int i = 0; i < kLanes; ++i) numbers[i] = i;
  return numbers;
}

std::uint64_t total(Words x) {
  std::uint64_t sum = 0;
  for (int i = 0; i < kLanes; ++i) sum += x[i];
  return sum;
}

Doubles to_doubles(Words x) { return Doubles(x + Words(Doubles{} + kMagic)) - kMagic; }
Words low_words(Doubles x) { return Words(x + kMagic); }  // right in the low half only
Doubles absolute(Doubles x) { return Doubles(Words(x) & ~0ull >> 1); }
Doubles with_sign_of(Doubles x, Doubles size) {
  return Doubles((Words(x) & 1ull << 63) | Words(size));
}
Doubles larger(Doubles a, Doubles b) { return INTRINSIC(max_pd)(a, b); }
Doubles smaller(Doubles a, Doubles b) { return INTRINSIC(min_pd)(a, b); }

// The integer nearest to a·b.
Doubles nearest_integer(Doubles a, Doubles b) {
  return INTRINSIC(fmadd_pd)(a, b, Doubles{} + kMagic) - kMagic;
}

// a ± b·c, rounded once.
Doubles plus_product(Doubles a, Doubles b, Doubles c) { return INTRINSIC(fmadd_pd)(b, c, a); }
Doubles minus_product(Doubles a, Doubles b, Doubles c) { return INTRINSIC(fnmadd_pd)(b, c, a); }

// The product of the low halves.
Words times32(Words a, Words b) { return Words(INTRINSIC(mul_epu32)(Register(a), Register(b))); }

Shorts times16(Shorts x, std::uint16_t factor) {
  Shorts hidden = Shorts{} + factor;
  asm("" : "+v"(hidden));  // or GCC would make several shifts and sums of one multiplication
  return x * hidden;
}

Shorts times16_high(Shorts x, std::uint16_t factor) {
  return Shorts(INTRINSIC(mulhi_epu16)(Register(x), Register(Shorts{} + factor)));
}

Words sum_of_bytes(Words x) { return Words(INTRINSIC(sad_epu8)(Register(x), Register{})); }

#undef INTRINSIC

}  // namespace
}  // namespace zerove
