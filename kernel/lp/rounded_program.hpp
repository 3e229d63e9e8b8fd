// Rounds the rows of a program to doubles, and bounds the error of their values. See
// docs/internals/linear-programs.md.
#pragma once

#include <cmath>

#include "lp/dictionary.hpp"

namespace zerove {

// Returns x·2^exponent, for an exponent of any size.
inline double times_power_of_two(double x, i64 exponent) {
  constexpr i64 kSaturatingExponent = 4000;  // This takes any double to 0 or to infinity.
  if (exponent == 0) return x;
  return std::ldexp(x, int(std::clamp(exponent, -kSaturatingExponent, kSaturatingExponent)));
}

// Returns for each column the number of bits by which its entries are typically shorter than the
// longest in their rows. Doubles guide better if the columns are first made alike in size.
std::vector<i64> column_shifts(const Matrix& rows, size_t width);

// Multiplies entry j by 2^shifts[j], and then the whole form by a power of two that makes the sizes
// of its entries add up to less than 1. Writes the result to `out`, rounded.
void round_form(const Big* form, std::span<const i64> shifts, double* out);

// Rounds each row as round_form does.
ProgramRows<double> round_rows(const ProgramRows<Big>& rows, std::span<const i64> shifts);

// Bounds the error of a rounded form's value on a vector, if no entry of that vector is larger in
// size than `largest`, which is at least 1.
inline double value_error(size_t width, double largest) {
  constexpr double kErrorOfATerm = 0x1p-52;
  constexpr size_t kFurtherRoundings = 4;
  return double(width + kFurtherRoundings) * kErrorOfATerm * largest;
}

}  // namespace zerove
