// Places in the search tree, and the stretches between them.
#pragma once

#include <vector>

namespace zerove {

// The indices of the hyperplanes entered from the root. As a place, it lies just before that
// subtree. Vertices come in the lexicographic order of their paths.
using Path = std::vector<int>;

// From `start` up to, and without, `stop`.
struct Range {
  Path start, stop;
};

}  // namespace zerove
