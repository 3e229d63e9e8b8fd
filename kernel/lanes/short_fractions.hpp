// Reduces and prints fractions below 2^50. The doubles here hold integers, and hold them exactly.
#pragma once

#include "lanes/digits.hpp"
#include "lanes/euclid.hpp"
#include "lanes/lanes.hpp"

namespace zerove {
namespace {

constexpr int kVectors = ShortPoints::kBlock / kLanes;

// Writes a vector of numerals, with `kFill` for every leading zero. Returns how many digits count.
template <bool kLong, char kFill>
Words write_numerals(Doubles x, std::uint64_t* text) {
  Words front = {};
  if constexpr (kLong) {
    const Doubles high = nearest_integer(x - 49'999'999.5, broadcast(1e-8));  // rounds x down
    x = minus_product(x, high, broadcast(1e8));
    front = eight_digits(low_words(high));
  }
  const Words back = eight_digits(low_words(x));
  const Words front_zeros = leading_zeros(front),
              back_zeros = leading_zeros(back | kLastDigit, front_zeros >> 56);
  auto filled = [](Words digits, Words zeros) {
    return (digits | kZeros) - Words(times16(Shorts(zeros), '0' - kFill));
  };
  interleave(filled(front, front_zeros), filled(back, back_zeros), text);
  return 16 - sum_of_bytes(front_zeros + back_zeros);
}

// A sign or a slash is the last of the leading zeros. Adds the sizes to `lengths`.
template <bool kLong>
void write_coordinate(const double* numerators, const Doubles* top, const Doubles* bottom,
                      ShortPoints::Numerals* numerals, Words* lengths) {
  for (int v = 0, at = 0; v < kVectors; ++v, at += kLanes) {
    Words above = write_numerals<kLong, '-'>(top[v], numerals[0].text[at]),
          below = write_numerals<kLong, '/'>(bottom[v], numerals[1].text[at]);
    above = load(numerators + at) < 0 ? above + 1 : above;
    below = bottom[v] == 1 ? Words{} : below + 1;
    store(above, numerals[0].size + at), store(below, numerals[1].size + at);
    lengths[v] += above + below;
  }
}

// Goes from the end to the start, so that each piece is one copy of 16 bytes, whose excess the
// piece before it overwrites.
void join_backwards(const ShortPoints& points, char* end) {
  auto put = [&](const void* sixteen, std::uint64_t size) {
    __builtin_memcpy(end - 16, sixteen, 16);
    end -= size;
  };
  auto put_separator = [&](const Separator& text) { put(text.padded + text.size, text.size); };
  const Separators separators = points.separators;
  const ShortPoints::Numerals *const first = points.numerals, *const last =
                                                                  first + 2 * points.dimension;
  put_separator(separators.close);
  for (std::int64_t p = points.count; p--;) {
    for (const ShortPoints::Numerals* at = last; at != first; at -= 2) {
      put(at[-1].text[p], at[-1].size[p]);
      put(at[-2].text[p], at[-2].size[p]);
      put_separator(separators.between);
    }
    end += separators.between.size;
    put_separator(p ? separators.next_row : separators.open);
  }
}

char* write_short(const ShortPoints& points, char* out) {
  const double* denominators = points.columns[0];
  Words lengths[kVectors] = {};
  for (int i = 0; i < points.dimension; ++i) {
    const double* numerators = points.columns[i + 1];
    Doubles top[kVectors], bottom[kVectors], common[kVectors], largest = {};
    for (int v = 0; v < kVectors; v += 8)
      gcds<8>(numerators + v * kLanes, denominators + v * kLanes, common + v);
    for (int v = 0; v < kVectors; ++v) {
      // The quotients are integers below 2^50, and the reciprocal moves them by less than 1/8.
      const Doubles reciprocal = 1 / common[v];
      top[v] = nearest_integer(absolute(load(numerators + v * kLanes)), reciprocal);
      bottom[v] = nearest_integer(load(denominators + v * kLanes), reciprocal);
      largest = larger(largest, larger(top[v], bottom[v]));
    }
    if (any(Words(largest >= 1e15))) return nullptr;
    const auto write =
        any(Words(largest >= 1e8)) ? write_coordinate<true> : write_coordinate<false>;
    write(numerators, top, bottom, points.numerals + 2 * i, lengths);
  }

  const Separators& separators = points.separators;
  Words numerals = {};
  for (int v = 0; v < kVectors; ++v)
    numerals += lane_numbers() < points.count - v * kLanes ? lengths[v] : Words{};
  char* const end =
      out + total(numerals) +
      points.count * (separators.next_row.size + (points.dimension - 1) * separators.between.size);
  char margin[ShortPoints::kMargin];
  __builtin_memcpy(margin, out - sizeof margin, sizeof margin);
  join_backwards(points, end);
  __builtin_memcpy(out - sizeof margin, margin, sizeof margin);
  return end;
}

}  // namespace
}  // namespace zerove
