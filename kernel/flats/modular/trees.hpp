// The searches of an arrangement over the integers modulo a prime. They ask only whether numbers
// are zero or equal. With a large enough prime, they therefore find the flats of an arrangement
// with algebraic coefficients, as docs/internals/number-fields.md proves.
#pragma once

#include "flats/symmetry/group.hpp"
#include "numbers/problem.hpp"
#include "run/tree.hpp"

namespace zerove {

enum class ModularGoal {
  // The results are the vertices, or the directions if the problem asks for those. Each is printed
  // as the point whose coordinates are its path, which lists independent rows that meet in it.
  vertices,
  // The tally is b_0 … b_rank, as that of region_tree.
  regions,
  // The tally is that of face_tree: the faces, the bounded faces and the flats.
  faces,
};

// Returns the tree of the problem's hyperplanes modulo an odd prime. They may be repeated, and the
// problem's guards and outputs are not used. Shards of vertices are planned on the tree
// `for_shards`, which has the same results, and the shape that stored shards rely on.
std::shared_ptr<Tree> modular_tree(Problem problem, Big prime, ModularGoal goal, bool for_shards,
                                   Interrupts& interrupts);

// Returns the tree of flats/symmetry/trees.hpp that has this goal, modulo an odd prime. Of some
// repeated hyperplanes, the group must move only the last. Its vertices are printed as paths.
std::shared_ptr<Tree> modular_symmetric_tree(Problem problem, Big prime, ModularGoal goal,
                                             Group group, Interrupts& interrupts);

}  // namespace zerove
