// Finds the rows that hold the facets of a cone of dimension 2 to 4, in expected time n·log n.
//
// Such a cone has at most twice as many corners as rows, so cutting it out is faster than one
// linear program for each row. This is the randomised incremental method of Clarkson and Shor.
#pragma once

#include <atomic>

#include "interrupts.hpp"
#include "numbers/integers.hpp"

namespace zerove {

constexpr size_t kMostNarrowWidth = 4;

// The rows must have full rank, must all be positive at some point, and none may be a multiple of
// another. Returns those that are not redundant, in ascending order. `rows_done` counts up to the
// number of rows, and another thread may read it.
std::vector<int> narrow_facet_rows(Matrix rows, size_t width, std::atomic<size_t>& rows_done,
                                   Interrupts& interrupts);

}  // namespace zerove
