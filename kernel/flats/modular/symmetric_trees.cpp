// Makes the trees that use symmetry modulo a prime.

#include "flats/forest.hpp"
#include "flats/modular/modular_symmetry.hpp"
#include "flats/symmetry/orbit_search.hpp"
#include "flats/symmetry/symmetric_regions.hpp"
#include "flats/walker.hpp"

namespace zerove {

template std::vector<Big> section_by_orbits<Modular>(const Flat<u64>&, const Symmetry&, Printer&,
                                                     Interrupts&);

std::shared_ptr<Tree> modular_symmetric_tree(Problem problem, Big prime, ModularGoal goal,
                                             Group group, Interrupts& interrupts) {
  check_points(group, problem);
  const int n = int(problem.hyperplanes.size());
  ModularRestriction restriction(prime, interrupts);
  Flat<u64> root;
  RowFacts facts;
  const int rank = restriction.make_root(problem, root, facts);
  Symmetry symmetry{std::move(group), bit_length(prime), root.containing, prime};
  std::shared_ptr<Tree> tree;
  if (goal == ModularGoal::vertices) {
    // It takes d independent rows to give a vertex, but only d − 1 to give a direction.
    const int needed = root.free - problem.directions;
    if (needed < 0 || rank < needed) return make_forest({}, {});
    restriction.make_projective(root, root.free, problem.directions, n);
    root.bound = root.position(n);  // The search never enters the hyperplane at infinity.
    tree = make_flat_tree<OrbitSearch<Modular>>(std::move(root), std::move(symmetry), n);
    tree->legend = legend_of(problem);
    tree->legend.directions = false;  // A path is printed as it is.
  } else {
    const bool is_central = facts.first_entry[0] == root.rows;
    if (rank + !is_central < 3)  // The rank is too low to have a plane.
      return modular_tree(std::move(problem), std::move(prime), goal, false, interrupts);
    restriction.make_projective(root, rank, is_central, n);
    tree = make_flat_tree<SymmetricRegions<Modular>>(std::move(root), std::move(symmetry), n + 1);
  }
  tree->arithmetic = "modular";
  tree->bits = bit_length(prime);
  tree->is_sparse = true;
  return tree;
}

}  // namespace zerove
