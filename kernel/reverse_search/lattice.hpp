// Shortens the numbers of a root whose minors all share a long factor, as those of a cyclic
// polytope do. That factor would be in every dictionary. Dividing it out changes no sign and no
// ratio.
#pragma once

#include "reverse_search/root.hpp"

namespace zerove {

// Leaves the root as it is unless its numbers become much shorter.
void divide_out_common_factor(Root& root, Interrupts& interrupts);

}  // namespace zerove
