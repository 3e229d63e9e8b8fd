// Reduces fractions of up to 768 bits, and gives their digits.
#pragma once

#include "lanes/digits.hpp"
#include "lanes/long_gcds.hpp"

namespace zerove {
namespace {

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

// Reads a coordinate's numerators, and returns the size that holds them and the denominators.
int read_numerators(const LongPoints& points, int i, int room, const Numbers& denominators,
                    Numbers& top) {
  from_binary(points.columns[i + 1], words_of(points.columns[i + 1], points.words), room, top);
  return trimmed(top, denominators, room);
}

// Every coordinate's gcd divides that of the denominator and the product of the numerators that are
// not zero. So one long gcd serves a whole point. Returns false unless all were found.
bool shared_gcds(const LongPoints& points, int room, const Numbers& denominators, Doubles* shared) {
  const int size = trimmed(denominators, denominators, room);
  Numbers product, factor;
  Signed sound[kWide];
  for (int v = 0; v < kWide; ++v) {
    for (int k = 0; k < size; ++k) product[k][v] = broadcast(k == 0);
    sound[v] = ~Signed{};
  }
  for (int i = 0; i < points.dimension; ++i) {
    const int factor_size = read_numerators(points, i, room, denominators, factor);
    for (int v = 0; v < kWide; ++v)
      factor[0][v] = value_of(factor, factor_size, v) == 0 ? broadcast(1) : factor[0][v];
    multiply_modulo(product, factor, factor_size, denominators, size, sound);
    for (int v = 0; v < kWide; ++v)
      if (any(Words(~sound[v]))) return false;
  }
  small_gcds(product, denominators, size, shared);
  for (int v = 0; v < kWide; ++v)
    if (any(Words(shared[v] == 0))) return false;
  return true;
}

bool reduce_long(const LongPoints& points, bool may_share) {
  static_assert(limbs_for(kPieces) + 1 <= kLimbs);
  const int room = limbs_for(4 * points.words) + 1;  // one more, for the balancing
  Numbers denominators, top, bottom;
  from_binary(points.columns[0], words_of(points.columns[0], points.words), room, denominators);
  Doubles shared[kWide], common[kWide];
  const bool shares = may_share && shared_gcds(points, room, denominators, shared);

  for (int i = 0; i < points.dimension; ++i) {
    const int size = read_numerators(points, i, room, denominators, top);
    Signed is_zero[kWide];
    for (int v = 0; v < kWide; ++v) {
      is_zero[v] = value_of(top, size, v) == 0;
      for (int k = 0; k < size; ++k)
        bottom[k][v] = is_zero[v] ? broadcast(k == 0) : denominators[k][v];
    }
    shares ? gcds_with(top, size, shared, common) : small_gcds(top, bottom, size, common);

    LongPoints::Fractions& fractions = points.fractions[i];
    for (int v = 0; v < kWide; ++v) {
      store(Words(common[v] != 0), &fractions.reduced[v * kLanes]);
      common[v] = (common[v] != 0) & ~is_zero[v] ? common[v] : 1;
    }
    write_quotient(top, size, common, fractions.above);
    write_quotient(bottom, size, common, fractions.below);
  }
  return shares;
}

}  // namespace
}  // namespace zerove
