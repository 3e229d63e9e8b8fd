// The search for a region of the least cost. docs/internals/best-region.md explains it.
// `least_bits` means what it does in flats/vertices/trees.hpp.
#pragma once

#include "numbers/problem.hpp"
#include "run/tree.hpp"

namespace zerove {

// A region, as its cost and the hyperplanes that lead down to one of its rays. Of two candidates,
// the smaller one wins, so a tie goes to the one that comes first in the tree.
using Candidate = std::pair<i64, Path>;

// The hyperplanes must be distinct, pass through the origin, and have a rank of at least 2. A
// region costs the `weights` of the rows that are negative in it.
//
// The search looks only for candidates below `known`, and prints each as a point: its cost, and
// then its path. What else it prints depends on the timing of the threads, but the least candidate
// is always among it. All searches of one tree share what they have found.
std::shared_ptr<Tree> best_region_tree(Problem problem, std::vector<i64> weights, Candidate known,
                                       i64 least_bits, Interrupts& interrupts);

}  // namespace zerove
