// Makes the trees of an arrangement modulo a prime. trees.hpp says what each of them finds.

#include "flats/modular/trees.hpp"

#include "flats/modular/modular_faces.hpp"
#include "flats/modular/modular_regions.hpp"
#include "flats/modular/modular_vertices.hpp"
#include "flats/root.hpp"
#include "flats/walker.hpp"

namespace zerove {

std::shared_ptr<Tree> modular_tree(Problem problem, Big prime, ModularGoal goal, bool for_shards,
                                   Interrupts& interrupts) {
  Legend legend = legend_of(problem);
  legend.directions = false;  // A path is printed as it is.
  ModularRules rules{prime, goal, problem.directions, !for_shards, 0, {}};
  // Only children are listed. So if the root itself is the result, it is made a child.
  const bool pads = goal == ModularGoal::vertices && problem.dimension == rules.listed;
  pad_with_axes(problem, pads);
  Flat<u64> root;
  rules.rank = ModularRestriction(prime, interrupts).make_root(problem, root, rules.facts);
  const bool has_root = goal != ModularGoal::vertices || rules.rank + rules.listed >= root.free;
  if (pads) root.first = root.rows - 1;
  if (!has_root) root.bound = 0;
  // A tree without rows still needs a task, in which its root is counted.
  const int end = std::max(int(problem.hyperplanes.size()), 1);
  auto make = make_flat_tree<ModularVertices, Flat<u64>, ModularRules>;
  if (goal == ModularGoal::regions) make = make_flat_tree<ModularRegions, Flat<u64>, ModularRules>;
  if (goal == ModularGoal::faces) make = make_flat_tree<ModularFaces, Flat<u64>, ModularRules>;
  auto tree = make(std::move(root), std::move(rules), end);
  tree->arithmetic = "modular";
  tree->bits = bit_length(prime);
  tree->has_root = has_root;
  tree->legend = legend;
  return tree;
}

}  // namespace zerove
