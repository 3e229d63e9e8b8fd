// Decimal digits, eight in each lane.
#pragma once

#include "lanes/vectors.hpp"

namespace zerove {
namespace {

constexpr std::uint64_t kZeros = 0x3030303030303030;  // "00000000"
constexpr std::uint64_t kLastDigit = std::uint64_t(1) << 56;

// The digits of x < 10^8, one in each byte, first digit first. Only the low half of x is read.
Words eight_digits(Words x) {
  const Words high = times32(x, Words{} + 109951163) >> 40;  // x / 10^4
  const Shorts fours = Shorts(high | (x - times32(high, Words{} + 10000)) << 32);
  const Shorts hundreds = times16_high(fours, 5243) >> 3;  // fours / 100
  const Shorts twos = Shorts(Words(hundreds) | Words(fours - times16(hundreds, 100)) << 16);
  const Shorts tens = times16_high(twos, 6554);  // twos / 10
  return Words((twos << 8) - times16(tens, (10 << 8) - 1));
}

// 1 in each byte before the first digit that is not zero. `borrow` is 1, or 0 for none at all.
Words leading_zeros(Words digits, Words borrow = Words{} + 1) {
  return ((digits - borrow) & ~digits) >> 7 & 0x0101010101010101;
}

}  // namespace
}  // namespace zerove
