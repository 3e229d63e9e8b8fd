// Numbers of up to 768 bits, as rows of limbs in base 10^8. Each limb is an integer that a double
// holds exactly, so no conversion follows the arithmetic.
#pragma once

#include "lanes/lanes.hpp"
#include "lanes/vectors.hpp"

namespace zerove {
namespace {

constexpr int kWide = LongPoints::kBlock / kLanes;  // vectors that work side by side
constexpr int kLimbs = LongPoints::kMostLimbs, kPieces = 4 * LongPoints::kMostWords;
constexpr double kBase = 1e8;

// Limbs are balanced, within about ±kBase/2 < 2^26, so the leading one sets the sign and size.
using Numbers = Doubles[kLimbs][kWide];

constexpr int limbs_for(int pieces) { return pieces * 603 / 1000 + 1; }  // 2^16 < kBase^0.603

struct Powers {
  double of_65536[kPieces][kLimbs] = {{1}};

  constexpr Powers() {
    for (int k = 1; k < kPieces; ++k)
      for (std::int64_t i = 0, carry = 0; i < kLimbs; ++i, carry /= 100'000'000) {
        carry += std::int64_t(of_65536[k - 1][i]) * 65536;
        of_65536[k][i] = double(carry % 100'000'000);
      }
  }
};
constexpr Powers kPowers;

// Keeps the balanced remainder of x, and returns the carry.
Doubles carry_from(Doubles& x) {
  const Doubles carry = nearest_integer(x, Doubles{} + 1 / kBase);
  x = minus_product(x, carry, Doubles{} + kBase);
  return carry;
}

void from_binary(const LongPoints::Column& binary, int words, int size, Numbers& x) {
  Doubles pieces[kPieces][kWide], carry[kWide] = {};
  for (int k = 0; k < 4 * words; ++k)
    for (int v = 0; v < kWide; ++v)
      pieces[k][v] = to_doubles(load(&binary.words[k / 4][v * kLanes]) >> k % 4 * 16 & 0xffff);
  for (int i = 0, first = 0; i < size; ++i) {
    while (limbs_for(first) <= i) ++first;   // lower powers do not reach this limb
    for (int k = first; k < 4 * words; ++k)  // the sum stays below 48·2^16·10^8 < 2^49
      for (int v = 0; v < kWide; ++v)
        carry[v] = plus_product(carry[v], pieces[k][v], Doubles{} + kPowers.of_65536[k][i]);
    for (int v = 0; v < kWide; ++v) carry[v] = carry_from(x[i][v] = carry[v]);
  }
}

// Rounded, but zero just for zero, and exact below 2^53.
Doubles value_of(const Numbers& x, int size, int v) {
  Doubles value = {};
  while (size--) value = plus_product(x[size][v], value, Doubles{} + kBase);
  return value;
}

int trimmed(const Numbers& a, const Numbers& b, int size) {
  for (; size > 1; --size) {
    Words top = {};
    for (int v = 0; v < kWide; ++v) top |= Words(a[size - 1][v]) | Words(b[size - 1][v]);
    if (any(top << 1)) break;
  }
  return size;
}

}  // namespace
}  // namespace zerove
