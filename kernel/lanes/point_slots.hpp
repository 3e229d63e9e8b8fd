// A perfect hash of the points on one line of a plane whose numbers are very small. Counting
// regions under symmetry uses it to group the rows by where they cross the line, in
// flats/symmetry/weisner_sums.hpp. It is plain C++ that compilers vectorise, so it also serves as
// the portable code.
#pragma once

#include "lanes/lanes.hpp"

namespace zerove {
namespace {

// Gives each row a slot, such that two rows share one just if they cross the line at one point.
// Parallel rows cross it at infinity. The slot of a row that is zero on the line means nothing.
// Returns false if the numbers are too large.
//
// A row is (level, slope) on the line. Its point is named by t = ±level/(|level| + |slope|), with
// the sign of the slope. That runs from −1 to 1, and both ends are the point at infinity. The slot
// is 2^15·t, rounded to an integer, modulo 2^16. See "Slots of points" in
// docs/internals/error-bounds.md. A search modulo a prime includes this file, but never calls it.
[[maybe_unused]] bool point_slots(const FloatLine& original, std::uint16_t* __restrict slots) {
  // Two fractions whose denominators are at most this lie more than one slot apart.
  constexpr int kMostDenominator = 180;
  constexpr float kSlotsPerUnit = 0x1p15f;
  // Adding this rounds a float to an integer, and leaves that integer in the low bits of the sum.
  constexpr float kFloatIntegerShift = 0x1.8p23f;

  const FloatLine line = original;  // The stores cannot alias a copy, so it stays in registers.
  const float pivot = line.leaving[line.s];
  const float first = line.first[line.s], second = line.second[line.s];
  // Every level and slope below is a multiple of the determinant, which cancels in t.
  const float most = kMostDenominator * line.det;
  int too_large = 0;
  for (int h = 0; h < line.rows; ++h) {
    const float level = line.first[h] * pivot - line.leaving[h] * first,
                slope = line.second[h] * pivot - line.leaving[h] * second;
    const float size = __builtin_fabsf(level) + __builtin_fabsf(slope);
    too_large |= size > most;
    const float t = level / __builtin_copysignf(size, slope);
    const float slot = t * kSlotsPerUnit + kFloatIntegerShift;
    slots[h] = std::uint16_t(__builtin_bit_cast(std::uint32_t, slot));
  }
  return !too_large;
}

}  // namespace
}  // namespace zerove
