// Chooses the vector code at run time.
#pragma once

#include <string>
#include <vector>

#include "lanes/lanes.hpp"

namespace zerove {

// The names of the paths that this processor can run, best first. The last is "portable".
std::vector<std::string> vector_paths();

// The path that the environment variable ZEROVE_SIMD names, or else the best. Null is portable.
const Lanes* chosen_lanes();

}  // namespace zerove
