// Reduces fractions of up to 768 bits and gives their digits. A number is a row of limbs in base
// 10^8, each an integer that a double holds exactly, so no conversion follows the gcd.
#pragma once

#include "lanes/digits.hpp"
#include "lanes/lanes.hpp"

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

// Divides x ≥ 0 by one of its divisors, and writes the digits.
void write_quotient(Numbers& x, int size, const Doubles* divisor, LongPoints::Numerals& out) {
  Doubles reciprocal[kWide], rest[kWide] = {}, carry[kWide] = {};
  for (int v = 0; v < kWide; ++v) reciprocal[v] = 1 / divisor[v];
  for (int i = size; i--;)
    for (int v = 0; v < kWide; ++v) {
      const Doubles part = plus_product(x[i][v], rest[v], Doubles{} + kBase);
      x[i][v] = nearest_integer(part, reciprocal[v]);
      rest[v] = minus_product(part, x[i][v], divisor[v]);
    }
  Words leading[kWide] = {}, below[kWide] = {};
  for (int i = 0; i < size; ++i)
    for (int v = 0; v < kWide; ++v) {
      Doubles limb = x[i][v] + carry[v];
      carry[v] = carry_from(limb);
      carry[v] = limb < 0 ? carry[v] - 1 : carry[v];
      const Words digits = eight_digits(low_words(limb < 0 ? limb + kBase : limb));
      store(digits | kZeros, &out.digits[i][v * kLanes]);
      leading[v] = digits != 0 ? digits : leading[v];
      below[v] = digits != 0 ? Words{} + 8 * i : below[v];
    }
  for (int v = 0; v < kWide; ++v)
    store(below[v] + 8 - sum_of_bytes(leading_zeros(leading[v] | kLastDigit)),
          &out.length[v * kLanes]);
}

// The size of a column's numbers in words, without those that are zero in every lane.
int words_of(const LongPoints::Column& column, int words) {
  for (; words > 1; --words) {
    Words top = {};
    for (int v = 0; v < kWide; ++v) top |= load(&column.words[words - 1][v * kLanes]);
    if (any(top)) break;
  }
  return words;
}

void reduce_long(const LongPoints& points) {
  static_assert(limbs_for(kPieces) + 1 <= kLimbs);
  const int room = limbs_for(4 * points.words) + 1;  // one more, for the balancing
  Numbers denominators, top, bottom;
  from_binary(points.columns[0], words_of(points.columns[0], points.words), room, denominators);
  for (int i = 0; i < points.dimension; ++i) {
    const LongPoints::Column& numerators = points.columns[i + 1];
    from_binary(numerators, words_of(numerators, points.words), room, top);
    const int size = trimmed(top, denominators, room);
    for (int v = 0; v < kWide; ++v) {
      const Signed is_zero = value_of(top, size, v) == 0;
      for (int k = 0; k < size; ++k)
        bottom[k][v] = is_zero ? broadcast(k == 0) : denominators[k][v];
    }

    LongPoints::Fractions& fractions = points.fractions[i];
    Doubles common[kWide];
    small_gcds(top, bottom, size, common);
    for (int v = 0; v < kWide; ++v) {
      store(Words(common[v] != 0), &fractions.reduced[v * kLanes]);
      common[v] = common[v] != 0 ? common[v] : 1;
    }
    write_quotient(top, size, common, fractions.above);
    write_quotient(bottom, size, common, fractions.below);
  }
}

}  // namespace
}  // namespace zerove
