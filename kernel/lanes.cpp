// The vector code: it reduces and prints many fractions at once, exactly, in doubles that hold
// integers below 2^53; and it makes the keys of a line.
#include "lanes.hpp"

#include "vectors.hpp"

namespace zerove {
namespace {

constexpr int kBlock = Fractions::kBlock, kVectors = kBlock / kLanes;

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

// The digits of x < 10^8, one in each byte, first digit first.
Words eight_digits(Words x) {
  const Words high = times32(x, 109951163) >> 40;  // x / 10^4
  const Shorts fours = Shorts(high | (x - times32(high, 10000)) << 32);
  const Shorts hundreds = times16_high(fours, 5243) >> 3;  // fours / 100
  const Shorts twos = Shorts(Words(hundreds) | Words(fours - hundreds * 100) << 16);
  const Shorts tens = times16_high(twos, 6554);  // twos / 10
  return Words(tens | (twos - tens * 10) << 8);
}

// How many of the eight digits remain without leading zeros.
Words significant(Words digits) {
  for (int shift = 8; shift < 64; shift *= 2) digits |= digits << shift;
  return nonzero_bytes(digits);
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
    interleave(front | 0x3030303030303030, back | 0x3030303030303030, &digits[2 * v]);
  }

  std::uint64_t size_of(int i) const { return size[i / kLanes][i % kLanes]; }

  char* copy(int i, std::uint64_t count, char* out) const {
    __builtin_memcpy(out, reinterpret_cast<const char*>(digits) + 16 * i + 16 - count, 16);
    return out + count;
  }
};

char* write(const Fractions& fractions, char* out) {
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

    const Glue* after = fractions.after + at;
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

void keys(const Crossings& given, std::uint64_t* keys) {
  const Crossings line = given;
  for (int h = 0; h < line.rows; h += kLanes) {
    const Words leaving = load(line.leaving + h);
    auto pivot = [&](const std::int64_t* column, std::uint64_t c) {
      return to_doubles(Words(Signed(load(column + h) * line.p - leaving * c) >> line.shift));
    };
    const Doubles level = pivot(line.constant, line.c_level),
                  slope = pivot(line.staying, line.c_slope);
    const Words key = slope != 0 ? Words(level / slope + 0.0) : ~Words{};
    __builtin_memcpy(keys + h, &key, sizeof key);
  }
}

}  // namespace

#ifdef __AVX512F__
const Lanes kAvx512 = {"avx512", write, keys};
#else
const Lanes kAvx2 = {"avx2", write, keys};
#endif

}  // namespace zerove
