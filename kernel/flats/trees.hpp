// The trees of flats. Each takes the narrowest arithmetic that is safe for the problem and for
// `least_bits`.
#pragma once

#include "flats/group.hpp"
#include "numbers/problem.hpp"
#include "run/tree.hpp"

namespace zerove {

// The vertices or directions. Stored shards of vertices depend on the tree's task_ends. So
// `for_shards` keeps it as it was in their version 1, with Hadamard's bound alone and no shortcuts.
// All trees have the same places.
std::shared_ptr<Tree> vertex_tree(Problem problem, i64 least_bits, bool for_shards,
                                  Interrupts& interrupts);

// Its tally is b_0, b_1, …: the characteristic polynomial's coefficients without their signs.
// No hyperplane may be repeated.
std::shared_ptr<Tree> region_tree(Problem problem, i64 least_bits, Interrupts& interrupts);

// These two take a group of symmetries of the hyperplanes, of which none may be repeated. It has
// one more point, which it fixes, for the hyperplane at infinity.

// One vertex or direction of each orbit. Its tally is the sum of their orbits' sizes.
std::shared_ptr<Tree> orbit_tree(Problem problem, Group group, i64 least_bits,
                                 Interrupts& interrupts);

// As region_tree, but a task's tally may hold fractions.
std::shared_ptr<Tree> symmetric_region_tree(Problem problem, Group group, i64 least_bits,
                                            Interrupts& interrupts);

}  // namespace zerove
