// The engine that lists an arrangement's regions by linear programs, as Rada and Černý do.
//
// A cell in dimension d can have exponentially many corners, but a dictionary has only about d²
// entries. So this engine holds a feasible dictionary for each cell, and a row crosses the cell if
// both its sides can be added to that dictionary.
#pragma once

#include "subdivision/pieces/setting.hpp"

namespace zerove {

std::unique_ptr<TreeWalker> program_walker(const Subdivision& subdivision, Interrupts& interrupts);

}  // namespace zerove
