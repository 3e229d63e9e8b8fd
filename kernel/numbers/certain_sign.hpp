// Says when doubles give the true sign of a row at a corner. Both must have been rounded by
// to_unit_vector. See "Signs in the cutter" in docs/internals/error-bounds.md.
#pragma once

#include <cmath>
#include <cstddef>

namespace zerove {

// The value of a rounded row at a rounded corner is off by at most this share of the sum of its
// terms' sizes, plus kUnderflowError.
inline double relative_error_of_a_value(size_t width) {
  constexpr double kErrorOfATerm = 0x1p-52;
  constexpr size_t kFurtherRoundings = 10;
  return double(width + kFurtherRoundings) * kErrorOfATerm;
}

// `value` is the dot product of the row and the corner, computed in doubles.
inline bool is_sign_certain(double value, const double* row, const double* corner, size_t width) {
  constexpr double kUnderflowError = 0x1p-800;
  double sizes = 0;
  for (size_t j = 0; j < width; ++j) sizes += std::abs(row[j] * corner[j]);
  return std::abs(value) > relative_error_of_a_value(width) * sizes + kUnderflowError;
}

}  // namespace zerove
