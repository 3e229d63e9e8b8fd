// Reduces and prints fractions below 2^50. The doubles here hold integers, and hold them exactly.
#pragma once

#include "lanes/digits.hpp"
#include "lanes/lanes.hpp"

namespace zerove {
namespace {

constexpr int kBlock = ShortFractions::kBlock, kVectors = kBlock / kLanes;

// One step of Euclid's algorithm. Any integer quotient keeps the gcd and the fused remainder is
// exact, so the rough reciprocal affects only the number of steps. Adding 2^−60 changes no
// integer but 0, whose quotient it keeps finite.
Doubles remainder(Doubles a, Doubles b) {
  return minus_product(a, nearest_integer(a, rough_reciprocal(b + 0x1p-60)), b);
}

// Several vectors at a time, since each step waits long for the one before.
void gcds(const Doubles* x, const Doubles* y, Doubles* out) {
  constexpr int kTogether = 8;
  for (int at = 0; at < kVectors; at += kTogether) {
    Doubles a[kTogether], b[kTogether];
    for (int v = 0; v < kTogether; ++v) a[v] = x[at + v], b[v] = y[at + v];
    for (Words unfinished = ~Words{}; any(unfinished);) {
      unfinished = Words{};
      for (int v = 0; v < kTogether; ++v) a[v] = remainder(a[v], b[v]);
      for (int v = 0; v < kTogether; ++v) b[v] = remainder(b[v], a[v]);
      for (int v = 0; v < kTogether; ++v) unfinished |= Words(absolute(a[v] * b[v]));
    }
    for (int v = 0; v < kTogether; ++v) out[at + v] = absolute(a[v] + b[v]);
  }
}

// A block of numbers as text: 16 digits each, of which the last `size` count.
struct Numerals {
  Words digits[2 * kVectors + 1];  // one more, as each numeral is copied with what follows it
  Words size[kVectors];

  void set(int v, Doubles x) {
    // The nearest multiple of 10^8 is that below x, or the next one.
    Doubles high = nearest_integer(x, Doubles{} + 1e-8),
            low = minus_product(x, high, Doubles{} + 1e8);
    high = low < 0 ? high - 1 : high;
    low = low < 0 ? low + 1e8 : low;
    const Words front = eight_digits(to_words(high)), back = eight_digits(to_words(low));
    size[v] = significant(front != 0 ? front : back | 1ull << 56) + (front != 0 ? 8 : Words{});
    interleave(front | kZeros, back | kZeros, &digits[2 * v]);
  }

  std::uint64_t size_of(int i) const { return size[i / kLanes][i % kLanes]; }

  char* copy(int i, std::uint64_t count, char* out) const {
    __builtin_memcpy(out, reinterpret_cast<const char*>(digits) + 16 * i + 16 - count, 16);
    return out + count;
  }
};

char* write_short(const ShortFractions& fractions, char* out) {
  for (int at = 0; at < fractions.count; at += kBlock) {
    const std::int64_t* numerators = fractions.numerators + at;
    Doubles top[kVectors], bottom[kVectors], common[kVectors];
    for (int v = 0; v < kVectors; ++v) {
      top[v] = absolute(to_doubles(load(numerators + v * kLanes)));
      bottom[v] = to_doubles(load(fractions.denominators + at + v * kLanes));
    }
    gcds(top, bottom, common);

    Numerals above, below;
    for (int v = 0; v < kVectors; ++v) {
      // The quotients are integers below 2^50, and the reciprocal moves them by less than 1/8.
      const Doubles reciprocal = 1 / common[v];
      above.set(v, nearest_integer(top[v], reciprocal));
      below.set(v, nearest_integer(bottom[v], reciprocal));
      below.size[v] = bottom[v] == common[v] ? Words{} : below.size[v];
    }

    const Separator* after = fractions.after + at;
    const int count = fractions.count - at < kBlock ? fractions.count - at : kBlock;
    for (int i = 0; i < count; ++i) {
      *out = '-';
      out = above.copy(i, above.size_of(i), out + (numerators[i] < 0));
      *out = '/';
      out = below.copy(i, below.size_of(i), out + (below.size_of(i) != 0));
      __builtin_memcpy(out, after[i].text, 16);
      out += after[i].size;
    }
  }
  return out;
}

}  // namespace
}  // namespace zerove
