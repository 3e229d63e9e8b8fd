// What the kernel is asked. Every row is an affine form (b, a1, …, ad) in integers.
#pragma once

#include "numbers/integers.hpp"

namespace zerove {

struct Problem {
  int dimension = 0;
  Matrix hyperplanes;
  Matrix guards;          // a vertex is kept only if none of these is negative there
  Matrix outputs;         // what to print: a positive denominator, then the numerators
  bool one_cell = false;  // the guards keep every hyperplane's form from being negative
  std::vector<std::vector<int>> repeats;  // see Legend
  bool directions = false;  // all hyperplanes pass through the origin, and their lines are wanted
};

// A proven bound: every minor is below 2^bits in size.
i64 hadamard_bits(const Problem& problem);

// The least of that, and of one from expanding along the constants, which is far lower for short
// normals in high dimension.
i64 minor_bits(const Problem& problem);

// The search ends by cutting a plane into lines. So a problem of lower dimension gets
// further axes, each pinned to zero by a new last hyperplane.
void pad_with_axes(Problem& problem, int axes);

}  // namespace zerove
