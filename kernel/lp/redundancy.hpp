// Finds the rows that hold the facets of a cone, by Clarkson's method. All others are redundant.
#pragma once

#include <atomic>

#include "lp/open_cone.hpp"
#include "run/team.hpp"

namespace zerove {

// `cone` must be the intersection of the positive sides of all rows, and no row may be a multiple
// of another. Returns the rows in ascending order. `steps` counts up to twice the number of rows,
// and another thread may read it.
std::vector<int> facet_rows(const ConeRows& rows, const OpenCone& cone, Team& team,
                            std::atomic<size_t>& steps);

}  // namespace zerove
