// Maximises one form after another over a fixed polyhedron, exactly.
//
// Doubles find the optimal basis, or one near it. The dictionary in GMP then moves straight to that
// basis, and goes on from there until it is feasible and optimal itself.
#pragma once

#include <optional>

#include "lp/simplex_method.hpp"

namespace zerove {

// The answer to one program, with its proof. Vectors are homogeneous, and in coprime integers.
struct Solution {
  std::vector<Big> point;  // It is empty if the polyhedron is.
  std::vector<Big> ray;    // It is empty unless the form rises on it without end.
  // Unless there is a ray, `weight` times the form plus these multiples of the rows is a constant.
  // No multiplier is negative. If there is a point, the weight is positive and only rows through
  // that point have a multiplier. Otherwise the weight is 0, and the constant is negative.
  Big weight;
  std::vector<Big> multipliers;
};

class LinearProgram {
 public:
  // The polyhedron is where none of the affine forms is negative. Each has `width` entries.
  LinearProgram(const Matrix& rows, size_t width);

  size_t width() const { return exact_rows_.width(); }

  // Returns a point at which the form is greatest, or else a ray of the polyhedron on which it
  // rises. Both are homogeneous, and a ray starts with 0. An empty polyhedron gives nothing.
  std::optional<std::vector<Big>> maximize(std::vector<Big> form, Interrupts& interrupts);

  // Solves the same program, and proves the answer. This starts afresh, so of several best points
  // it always gives the same one, and threads may call it at the same time.
  Solution solve(std::vector<Big> form, Interrupts& interrupts) const;

 private:
  // Moves `exact` to the optimum or to an endless edge, and says which. An empty polyhedron gives
  // nothing. If `exact` has no entries yet, the search starts from the origin.
  std::optional<Outcome> optimize(std::vector<Big> form, Dictionary<Big>& exact,
                                  SimplexMethod<Gmp>& in_gmp, Interrupts& interrupts) const;
  // These two read the vertex and the endless edge at which `optimize` has ended.
  std::vector<Big> point_of(const Dictionary<Big>& exact) const;
  std::vector<Big> ray_of(const Dictionary<Big>& exact, const SimplexMethod<Gmp>& in_gmp) const;

  std::vector<i64> shifts_;
  ProgramRows<Big> exact_rows_;
  ProgramRows<double> rounded_rows_;
  i64 bits_;  // This is about the length of a minor, and only paces the interrupts.
  // This is where the last call of `maximize` has ended. If that found no point or was interrupted,
  // it has no entries.
  Dictionary<Big> exact_;
};

}  // namespace zerove
