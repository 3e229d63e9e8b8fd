// Makes the trees of flats, and of faces with symmetry, in integers or modulo a prime.

#include "flats/lattice/trees.hpp"

#include "flats/choose_arithmetic.hpp"
#include "flats/faces/trees.hpp"
#include "flats/forest.hpp"
#include "flats/lattice/flat_search.hpp"
#include "flats/lattice/symmetric_faces.hpp"
#include "flats/modular/modular_symmetry.hpp"
#include "flats/walker.hpp"

namespace zerove {
namespace {

// Whether a central arrangement gets the hyperplane at infinity, as every other one does.
enum class Infinity { always, unless_central };

// Returns make<A>(root) for the problem's projective root, in the arithmetic A that suits it. It
// first completes `symmetry`, which must have its group and its prime.
template <class Make>
std::shared_ptr<Tree> from_projective_root(const Problem& problem, Symmetry& symmetry,
                                           Infinity infinity, Interrupts& interrupts, Make make) {
  const int n = int(problem.hyperplanes.size());
  if (symmetry.prime == 0) {
    symmetry.bits = std::max(symmetry.bits, minor_bits(problem));
    auto in_integers = [&]<class A>(Flat<typename A::Int> root) {
      make_projective(root, infinity != Infinity::always && root.rows && root.is_central(), n);
      symmetry.containing = root.containing;
      return make.template operator()<A>(std::move(root));
    };
    return in_fastest_arithmetic<Word50, Gmp>(problem, symmetry.bits, interrupts, in_integers);
  }
  ModularRestriction restriction(symmetry.prime, interrupts);
  Flat<u64> root;
  RowFacts facts;
  const int rank = restriction.make_root(problem, root, facts);
  const bool is_central = root.rows && facts.first_entry[0] == root.rows;
  restriction.make_projective(root, rank, infinity != Infinity::always && is_central, n);
  root.bound = root.position(n);
  symmetry.containing = root.containing;
  const i64 bits = symmetry.bits = bit_length(symmetry.prime);
  std::shared_ptr<Tree> tree = make.template operator()<Modular>(std::move(root));
  if (tree) tree->arithmetic = "modular", tree->bits = bits;
  return tree;
}

}  // namespace

std::shared_ptr<Tree> flat_tree(Problem problem, Big prime, std::optional<Group> group,
                                std::optional<int> rank, i64 least_bits, Interrupts& interrupts) {
  if (group) check_points(*group, problem);
  problem.outputs.clear();
  const Group used = group.value_or(Group(1, {}, 1, interrupts));
  FlatRules rules{{used, least_bits, {}, prime}, legend_of(problem), rank};
  // A tree without rows still needs a task, in which its root is listed.
  const int end = std::max(int(problem.hyperplanes.size()), 1);
  auto make = [&]<class A>(Flat<typename A::Int> root) {
    if (rank > root.free) return make_forest({}, {});
    if (group) return make_flat_tree<FlatSearch<A, true>>(std::move(root), rules, end);
    return make_flat_tree<FlatSearch<A, false>>(std::move(root), rules, end);
  };
  auto tree = from_projective_root(problem, rules.symmetry, Infinity::always, interrupts, make);
  tree->is_sparse = group.has_value();
  return tree;
}

std::shared_ptr<Tree> symmetric_face_tree(Problem problem, Big prime, Group group, i64 least_bits,
                                          Interrupts& interrupts) {
  check_points(group, problem);
  problem.outputs.clear();
  Symmetry symmetry{std::move(group), least_bits, {}, prime};
  const int end = int(problem.hyperplanes.size());
  auto make = [&]<class A>(Flat<typename A::Int> root) -> std::shared_ptr<Tree> {
    if (root.free < 2) return nullptr;  // The rank is too low to have a plane.
    return make_flat_tree<SymmetricFaces<A>>(std::move(root), symmetry, end);
  };
  auto tree = from_projective_root(problem, symmetry, Infinity::unless_central, interrupts, make);
  if (tree) {
    tree->is_sparse = true;
    return tree;
  }
  if (prime == 0) return face_tree(std::move(problem), least_bits, interrupts);
  return modular_tree(std::move(problem), prime, ModularGoal::faces, false, interrupts);
}

}  // namespace zerove
