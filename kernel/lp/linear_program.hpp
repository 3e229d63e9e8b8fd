// Maximises one form after another over a fixed polyhedron, exactly.
//
// Doubles find the optimal basis, or one near it. The dictionary in GMP then moves straight to that
// basis, and goes on from there until it is feasible and optimal itself.
#pragma once

#include <optional>

#include "lp/simplex_method.hpp"

namespace zerove {

class LinearProgram {
 public:
  // The polyhedron is where none of the affine forms is negative. Each has `width` entries.
  LinearProgram(const Matrix& rows, size_t width);

  size_t width() const { return exact_rows_.width(); }

  // Returns a point at which the form is greatest, or else a ray of the polyhedron on which it
  // rises. Both are homogeneous, and a ray starts with 0. An empty polyhedron gives nothing.
  std::optional<std::vector<Big>> maximize(std::vector<Big> form, Interrupts& interrupts);

 private:
  const std::vector<i64> shifts_;
  const ProgramRows<Big> exact_rows_;
  const ProgramRows<double> rounded_rows_;
  const i64 bits_;  // This is about the length of a minor, and only paces the interrupts.
  // This is feasible, but absent before the first call and after one that was interrupted.
  std::optional<Dictionary<Big>> exact_;
};

}  // namespace zerove
