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
  std::vector<std::vector<Index>> points_on_rows;  // Each list is in ascending order.
};

struct Bounds {
  mpq_class low, high;
};

// Bounds the volume times d!, to about this many bits. That saves the last sum, whose fractions may
// grow with each facet. If `bits` is 0, both bounds are the exact value. Another thread may read
// `share_done` meanwhile.
Bounds normalized_volume(const Polytope& polytope, i64 bits, std::atomic<double>& share_done,
                         Interrupts& interrupts);

}  // namespace zerove
