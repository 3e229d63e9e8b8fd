// Makes the two trees that use symmetry: one for orbits of vertices, and one for counting regions.

#include "flats/symmetry/trees.hpp"

#include "flats/choose_arithmetic.hpp"
#include "flats/forest.hpp"
#include "flats/regions/trees.hpp"
#include "flats/symmetry/orbit_search.hpp"
#include "flats/symmetry/symmetric_regions.hpp"
#include "flats/walker.hpp"

namespace zerove {
namespace {

Symmetry symmetry_of(const Problem& problem, Group group, i64 least_bits) {
  check_points(group, problem);
  return {std::move(group), std::max(least_bits, minor_bits(problem)), {}};
}

}  // namespace

template std::vector<Big> section_by_orbits<Word50>(const Flat<i64>&, const Symmetry&, Printer&,
                                                    Interrupts&);
template std::vector<Big> section_by_orbits<Gmp>(const Flat<Big>&, const Symmetry&, Printer&,
                                                 Interrupts&);

std::shared_ptr<Tree> orbit_tree(Problem problem, Group group, i64 least_bits,
                                 Interrupts& interrupts) {
  Symmetry symmetry = symmetry_of(problem, std::move(group), least_bits);
  const int n = int(problem.hyperplanes.size());
  auto make = [&]<class A>(Flat<typename A::Int> root) -> std::shared_ptr<Tree> {
    if (!root.has_full_rank() || (problem.directions && root.free == 0)) return make_forest({}, {});
    make_projective(root, problem.directions, n);
    symmetry.containing = root.containing;
    return make_flat_tree<OrbitSearch<A>>(std::move(root), std::move(symmetry), n);
  };
  auto tree = in_fastest_arithmetic<Word50, Gmp>(problem, symmetry.bits, interrupts, make);
  tree->is_sparse = true;
  tree->legend = legend_of(problem);
  return tree;
}

std::shared_ptr<Tree> symmetric_region_tree(Problem problem, Group group, i64 least_bits,
                                            Interrupts& interrupts) {
  problem.outputs.clear();
  Symmetry symmetry = symmetry_of(problem, std::move(group), least_bits);
  const int n = int(problem.hyperplanes.size());
  auto make = [&]<class A>(Flat<typename A::Int> root) -> std::shared_ptr<Tree> {
    const bool is_central = root.is_central();
    if (root.rank() + !is_central < 3) return nullptr;  // The rank is too low to have a plane.
    make_projective(root, is_central, n);
    root.bound = root.rows;
    return make_flat_tree<SymmetricRegions<A>>(std::move(root), std::move(symmetry), n + 1);
  };
  auto tree = in_fastest_arithmetic<Word50, Gmp>(problem, symmetry.bits, interrupts, make);
  if (!tree) return region_tree(std::move(problem), least_bits, interrupts);
  tree->is_sparse = true;
  return tree;
}

}  // namespace zerove
