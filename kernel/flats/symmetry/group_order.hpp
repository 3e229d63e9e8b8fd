// Finds the order of a permutation group from its generators, with certainty.
#pragma once

#include "flats/symmetry/group.hpp"

namespace zerove {

// The identity must be the only element that fixes every point of `base`. The list of all points
// will do, but the time grows with the list's length.
Big group_order(size_t points, const std::vector<Permutation>& generators,
                const std::vector<RowNumber>& base, Interrupts& interrupts);

}  // namespace zerove
