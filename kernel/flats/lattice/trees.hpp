// The searches that visit flats of every rank: to list them, or to count faces from their orbits.
// docs/internals/faces.md explains both.
//
// No hyperplane may be repeated. If `prime` is not 0, the rows are residues modulo that prime. A
// group is as in flats/symmetry/trees.hpp, and `least_bits` as in flats/vertices/trees.hpp.
#pragma once

#include <optional>

#include "flats/symmetry/group.hpp"
#include "numbers/problem.hpp"
#include "run/tree.hpp"

namespace zerove {

// Returns the tree whose results are the flats, or those of one rank. Their rows are written as
// flat_writer.hpp says. With a group, it has one flat of each orbit, and its tally is the sum of
// the orbits' sizes.
std::shared_ptr<Tree> flat_tree(Problem problem, Big prime, std::optional<Group> group,
                                std::optional<int> rank, i64 least_bits, Interrupts& interrupts);

// Returns a tree with the same total tally as face_tree. A single task's tally may be negative.
std::shared_ptr<Tree> symmetric_face_tree(Problem problem, Big prime, Group group, i64 least_bits,
                                          Interrupts& interrupts);

}  // namespace zerove
