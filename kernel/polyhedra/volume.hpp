// Computes the exact volume of a polytope from its points, its facets and their incidences.
//
// A face is the union of the pyramids from one of its points over those of its own facets that miss
// that point. This is a pulling triangulation. The same lower faces occur in many pyramids, and so
// their volumes are remembered. docs/internals/polyhedra.md has the formulas.
#pragma once

#include <atomic>

#include "interrupts.hpp"
#include "numbers/integers.hpp"
#include "polyhedra/corner.hpp"

namespace zerove {

// A polytope of full dimension. Its points and its rows are homogeneous, and of one width.
struct Polytope {
  // These are distinct, include all vertices, and start with a positive denominator.
  Matrix points;
  // These are not negative at any point, include one for each facet, and may include others.
  Matrix rows;
  std::vector<std::vector<Index>> points_on_rows;
};

// Returns the volume times d!. Another thread may read `share_done` meanwhile.
mpq_class normalized_volume(const Polytope& polytope, std::atomic<double>& share_done,
                            Interrupts& interrupts);

}  // namespace zerove
