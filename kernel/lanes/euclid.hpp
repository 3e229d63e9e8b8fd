// Greatest common divisors of integers below 2^50, which doubles hold exactly.
#pragma once

#include "lanes/vectors.hpp"

namespace zerove {
namespace {

// One step of Euclid's algorithm. Any integer quotient keeps the gcd and the fused remainder is
// exact, so it is enough to negate the exponent of b, which gives 1/b within 6 %.
Doubles remainder(Doubles a, Doubles b) {
  return minus_product(a, nearest_integer(a, Doubles(0x7fde6238502484ba - Words(b))), b);
}

// Several vectors at a time, since each step waits long for the one before.
template <int kTogether>
void gcds(const double* x, const double* y, Doubles* out) {
  constexpr double kScale = 0x1p-60;  // keeps the quotient by zero finite
  Doubles a[kTogether], b[kTogether];
  for (int v = 0; v < kTogether; ++v)
    a[v] = load(x + v * kLanes) * kScale, b[v] = load(y + v * kLanes) * kScale;
  for (Words unfinished = ~Words{}; any(unfinished << 1);) {
    unfinished = Words{};
    for (int v = 0; v < kTogether; ++v) a[v] = remainder(a[v], b[v]);
    for (int v = 0; v < kTogether; ++v) b[v] = remainder(b[v], a[v]);
    for (int v = 0; v < kTogether; ++v) unfinished |= Words(a[v] * b[v]);
  }
  for (int v = 0; v < kTogether; ++v) out[v] = absolute(a[v] + b[v]) / kScale;
}

}  // namespace
}  // namespace zerove
