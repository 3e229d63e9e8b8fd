// Greatest common divisors of long numbers, where they are small.
#pragma once

#include "lanes/euclid.hpp"
#include "lanes/long_numbers.hpp"

namespace zerove {
namespace {

// value = of_a·a + of_b·b, where the value is only roughly known.
struct Combination {
  Doubles value, of_a, of_b;

  void reduce_by(const Combination& other) {
    const Doubles rough = nearest_integer(value, rough_reciprocal(other.value));
    const Doubles quotient = other.is_large() ? rough : Doubles{};
    value = minus_product(value, quotient, other.value);
    of_a = minus_product(of_a, quotient, other.of_a);
    of_b = minus_product(of_b, quotient, other.of_b);
  }

  void keep_if(Signed sound) { of_a = sound ? of_a : Doubles{}, of_b = sound ? of_b : Doubles{}; }

  Signed is_large() const { return absolute(value) > 0x1p-24; }
  Signed is_short() const { return (absolute(of_a) <= 0x1p26) & (absolute(of_b) <= 0x1p26); }
};

// One round of Lehmer's algorithm: Euclid's on rough values suggests a matrix that takes about
// 24 bits off a and b. The matrix is used only if it is exactly unimodular, and so keeps the gcd.
// Otherwise, or if no step was possible, the lane gives up and becomes (0, 0).
void lehmer_round(Numbers& a, Numbers& b, int size, const Doubles* rough_a,
                  const Doubles* rough_b) {
  const Doubles zero = {}, one = zero + 1;
  Combination x[kWide], y[kWide];
  Signed can_step[kWide];
  for (int v = 0; v < kWide; ++v) {
    const Doubles scale = 1 / (absolute(rough_a[v]) + absolute(rough_b[v]) + 1);
    x[v] = {rough_a[v] * scale, one, zero};
    y[v] = {rough_b[v] * scale, zero, one};
    can_step[v] = (x[v].is_large() & y[v].is_large()) | (rough_a[v] == 0) | (rough_b[v] == 0);
  }
  for (Signed more = ~Signed{}; any(Words(more));) {
    more = Signed{};
    for (int v = 0; v < kWide; ++v) x[v].reduce_by(y[v]);
    for (int v = 0; v < kWide; ++v) y[v].reduce_by(x[v]);
    for (int v = 0; v < kWide; ++v) more |= x[v].is_large() & y[v].is_large();
  }
  for (int v = 0; v < kWide; ++v) {
    const Signed unimodular = absolute(x[v].of_a * y[v].of_b - x[v].of_b * y[v].of_a) == 1;
    const Signed sound = can_step[v] & x[v].is_short() & y[v].is_short() & unimodular;
    x[v].keep_if(sound), y[v].keep_if(sound);
  }
  // Each sum is below 2·2^26·(kBase/2) < 2^53. The numbers do not grow, so no carry is left over.
  Doubles carry_a[kWide] = {}, carry_b[kWide] = {};
  for (int i = 0; i < size; ++i)
    for (int v = 0; v < kWide; ++v) {
      const Doubles p = a[i][v], q = b[i][v];
      a[i][v] = plus_product(plus_product(carry_a[v], x[v].of_a, p), x[v].of_b, q);
      b[i][v] = plus_product(plus_product(carry_b[v], y[v].of_a, p), y[v].of_b, q);
      if (i + 1 < size) carry_a[v] = carry_from(a[i][v]), carry_b[v] = carry_from(b[i][v]);
    }
}

// The gcd where it is found and is below 2^26, and else 0.
void small_gcds(const Numbers& top, const Numbers& bottom, int size, Doubles* common) {
  Numbers a, b;
  __builtin_memcpy(a, top, size * sizeof a[0]);
  __builtin_memcpy(b, bottom, size * sizeof b[0]);
  for (int rounds = 3 * size + 3;; --rounds) {
    Doubles rough_a[kWide], rough_b[kWide];
    Signed unfinished = {};
    for (int v = 0; v < kWide; ++v) {
      rough_a[v] = value_of(a, size, v), rough_b[v] = value_of(b, size, v);
      const Signed both = (rough_a[v] != 0) & (rough_b[v] != 0);
      const Doubles last = absolute(rough_a[v] + rough_b[v]);
      common[v] = (~both & (last < 0x1p26)) ? last : Doubles{};
      unfinished |= both;
    }
    if (!any(Words(unfinished)) || rounds == 0) return;
    lehmer_round(a, b, size, rough_a, rough_b);
    size = trimmed(a, b, size);
  }
}

// x becomes x·factor modulo the denominator, by Horner's rule. Any integer quotient keeps that
// residue. A lane in which one is too large to be exact is taken out of `sound`.
void multiply_modulo(Numbers& x, const Numbers& factor, int factor_size, const Numbers& denominator,
                     int size, Signed* sound) {
  Numbers sum;
  Doubles rough_x[kWide], reciprocal[kWide], rough[kWide] = {};
  for (int v = 0; v < kWide; ++v) {
    rough_x[v] = value_of(x, size, v), reciprocal[v] = 1 / value_of(denominator, size, v);
    for (int i = 0; i < size; ++i) sum[i][v] = Doubles{};
  }
  for (int k = factor_size; k--;) {
    Doubles quotient[kWide], carry[kWide] = {};
    for (int v = 0; v < kWide; ++v) {
      quotient[v] =
          nearest_integer(plus_product(rough[v] * kBase, rough_x[v], factor[k][v]), reciprocal[v]);
      sound[v] &= absolute(quotient[v]) <= kBase;
      quotient[v] = sound[v] ? quotient[v] : Doubles{};
    }
    // The sum moves up one limb. Each limb stays below (1/4 + 1/2)·kBase² and a carry, and so 2^53.
    for (int i = 0; i < size; ++i)
      for (int v = 0; v < kWide; ++v) {
        Doubles limb = minus_product(plus_product(carry[v], x[i][v], factor[k][v]), quotient[v],
                                     denominator[i][v]);
        carry[v] = carry_from(limb) + sum[i][v];
        sum[i][v] = limb;
      }
    for (int v = 0; v < kWide; ++v) {
      sound[v] &= carry[v] == 0;  // nothing may be left above the last limb
      rough[v] = value_of(sum, size, v);
    }
  }
  __builtin_memcpy(x, sum, size * sizeof sum[0]);
}

// The gcds of x and divisors below 2^26.
void gcds_with(const Numbers& x, int size, const Doubles* divisors, Doubles* common) {
  double rests[kWide * kLanes], moduli[kWide * kLanes];
  for (int v = 0; v < kWide; ++v) {
    const Doubles reciprocal = 1 / divisors[v];
    Doubles rest = {};
    for (int i = size; i--;) {
      const Doubles part = plus_product(x[i][v], rest, broadcast(kBase));
      rest = minus_product(part, nearest_integer(part, reciprocal), divisors[v]);
    }
    store(rest, rests + v * kLanes), store(divisors[v], moduli + v * kLanes);
  }
  gcds<kWide>(rests, moduli, common);
}

}  // namespace
}  // namespace zerove
