// Finds the order of a permutation group from its generators, with certainty.
#pragma once

#include "flats/symmetry/group.hpp"

namespace zerove {

// `base` must hold points that no element but the identity fixes all of. All points will do, but
// the time grows with their number.
Big group_order(size_t points, const std::vector<Permutation>& generators,
                const std::vector<RowNumber>& base, Interrupts& interrupts);

}  // namespace zerove
