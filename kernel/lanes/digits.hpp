// Decimal digits, eight in each lane.
#pragma once

#include "lanes/vectors.hpp"

namespace zerove {
namespace {

constexpr std::uint64_t kZeros = 0x3030303030303030;  // "00000000"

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

}  // namespace
}  // namespace zerove
