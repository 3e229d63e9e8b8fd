// The engine for the regions within a polyhedron of many rows, which are Subdivision::loose_guards.
//
// Such a polyhedron has too many corners and walls for the splitter. So the splitter cuts each
// piece with the arrangement's rows alone, and the piece lists the guards that cross it. While
// there are any, linear programs decide whether a row that crosses the piece also does so within
// the guards. A piece that no guard crosses is the splitter's alone.
#pragma once

#include "subdivision/pieces/setting.hpp"

namespace zerove {

std::unique_ptr<TreeWalker> mixed_walker(const Subdivision& subdivision, Interrupts& interrupts);

}  // namespace zerove
