// Vectors of floats and of 32-bit integers, for the rows of tiny flats. Those flats have few rows,
// so these vectors hold at most eight, even where the processor's are wider.
//
// Three operations need a processor's own instructions:
//
//   plus_product(a, b, c)   a + b·c, rounded once
//   bits_of(mask)           a number whose bit i says that lane i of a comparison holds
//   permuted(x, order)      the vector x[order[0]], x[order[1]], …
#pragma once

#include <cstring>

#include "lanes/vectors.hpp"

namespace zerove {
namespace {

constexpr int kFloats = ZEROVE_VECTOR_BITS == 128 ? 4 : 8;

using Floats = float __attribute__((vector_size(4 * kFloats)));
using Keys = std::uint32_t __attribute__((vector_size(4 * kFloats)));
// A comparison gives this type, with −1 in the lanes where it holds and 0 in the others.
using Int32s = std::int32_t __attribute__((vector_size(4 * kFloats)));

#if defined(__aarch64__)

Floats plus_product(Floats a, Floats b, Floats c) { return vfmaq_f32(a, b, c); }
unsigned bits_of(Int32s mask) { return vaddvq_u32(uint32x4_t(mask & Int32s{1, 2, 4, 8})); }
Floats permuted(Floats x, Keys order) {
  return Floats(vqtbl1q_u8(uint8x16_t(x), uint8x16_t(order * 0x04040404 + 0x03020100)));
}

#elif ZEROVE_VECTOR_BITS == 128

Floats plus_product(Floats a, Floats b, Floats c) { return _mm_fmadd_ps(b, c, a); }
unsigned bits_of(Int32s mask) { return _mm_movemask_ps(__m128(mask)); }
Floats permuted(Floats x, Keys order) { return _mm_permutevar_ps(x, __m128i(order)); }

#else

Floats plus_product(Floats a, Floats b, Floats c) { return _mm256_fmadd_ps(b, c, a); }
unsigned bits_of(Int32s mask) { return _mm256_movemask_ps(__m256(mask)); }
Floats permuted(Floats x, Keys order) { return _mm256_permutevar8x32_ps(x, __m256i(order)); }

#endif

template <class Vector>
Vector vector_at(const void* from) {
  Vector x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

Floats load(const float* from) { return vector_at<Floats>(from); }
Keys load(const std::uint32_t* from) { return vector_at<Keys>(from); }
void store(Floats x, float* to) { std::memcpy(to, &x, sizeof x); }
void store(Keys x, std::uint32_t* to) { std::memcpy(to, &x, sizeof x); }
void store(Int32s x, std::int32_t* to) { std::memcpy(to, &x, sizeof x); }

Floats all_of(float x) { return x - Floats{}; }
Floats absolute(Floats x) { return Floats(Keys(x) & ~0u >> 1); }

// Gives `size`, which must not be negative, the sign of x.
Floats with_sign_of(Floats x, Floats size) { return Floats((Keys(x) & 1u << 31) | Keys(size)); }

// Returns first, first + 1, first + 2, ….
Int32s positions_from(int first) {
  Int32s positions = {};
  for (int i = 0; i < kFloats; ++i) positions[i] = i;
  return positions + first;
}

// Floats near this value are one apart. So adding it to a number below 2^22 in size rounds that
// number to an integer, and leaves the integer in the low bits of the sum.
constexpr float kFloatShift = 0x1.8p23f;

// Returns the integer nearest to a·b, if that product is below 2^22 in size.
Floats nearest_integer(Floats a, Floats b) {
  return plus_product(all_of(kFloatShift), a, b) - kFloatShift;
}

// Returns the order for `permuted` that moves the lanes whose bits are set to the front.
Keys packing_order(unsigned bits) {
  struct Orders {
    std::uint32_t of[1 << kFloats][kFloats];
  };
  alignas(32) static constexpr Orders kOrders = [] {
    Orders orders{};
    for (int set = 0; set < 1 << kFloats; ++set)
      for (int lane = 0, packed = 0; lane < kFloats; ++lane)
        if (set >> lane & 1) orders.of[set][packed++] = lane;
    return orders;
  }();
  return load(kOrders.of[bits]);
}

}  // namespace
}  // namespace zerove
