#include "facet_orbits/bank.hpp"

#include "facet_orbits/decomposition.hpp"
#include "flats/symmetry/group_order.hpp"

namespace zerove {
namespace {

// A step of SmallHull takes about a nanosecond.
constexpr double kStepsToRecurse = 1e7;   // Even a search with few orbits costs this much.
constexpr double kStepsForAnOrbit = 2e5;  // Treating an orbit costs at least this much.
constexpr double kMostSteps = 2e9;
constexpr size_t kMostWords = 1 << 26;

// For N facets, SmallHull takes about N² steps, and recursion N / order times kStepsForAnOrbit.
// This returns the steps at which the two break even.
double steps_before_recursion(const Big& order) {
  const double facets = bit_length(order) > 64 ? 0 : kStepsForAnOrbit / order.get_d();
  return std::min(kStepsToRecurse + facets * facets, kMostSteps);
}

FaceGroup group_of(const Symmetries& symmetries, Interrupts& interrupts) {
  const size_t points = symmetries.canonical_order.size();
  return FaceGroup(Group(points, symmetries.generators, symmetries.order, interrupts));
}

// Restricts permutations to the points of a cone, whose numbers in them are `names`. A user's group
// may change the points' lengths, so this keeps only those that are among the cone's symmetries.
std::vector<Permutation> restricted(const std::vector<Permutation>& generators, const Face& cone,
                                    const std::vector<RowNumber>& names, Interrupts& interrupts) {
  std::vector<Permutation> kept;
  for (const Permutation& generator : generators) {
    Permutation images;
    for (RowNumber x : names)
      images.push_back(std::lower_bound(names.begin(), names.end(), generator[x]) - names.begin());
    if (cone.maps_onto(cone, images, interrupts)) kept.push_back(std::move(images));
  }
  return kept;
}

}  // namespace

std::optional<PointSets> Bank::facets_of(const Face& face,
                                         const std::vector<Permutation>& generators,
                                         bool may_recurse, Team& team) {
  Interrupts& interrupts = team.interrupts;
  const Face cone = face.alone();
  const std::vector<RowNumber> names = face.points().members();
  const std::vector<Permutation> inherited = restricted(generators, cone, names, interrupts);
  const Permutation none = identity_permutation(names.size());
  const Big order = group_order(names.size(), inherited, none, interrupts);
  std::optional<Symmetries> symmetries = find_symmetries(cone, {}, interrupts);
  const bool is_bankable = bool(symmetries);
  if (!symmetries) symmetries = {order, inherited, none};

  auto facets = is_bankable ? look_up(cone, *symmetries, interrupts) : std::nullopt;
  if (!facets) {
    if (!(facets = solve(cone, *symmetries, may_recurse, team))) return std::nullopt;
    if (is_bankable) deposit(symmetries->hash, {cone, symmetries->canonical_order, *facets});
    ++solved_faces;
  }
  if (order != symmetries->order) {
    const FaceGroup subgroup(Group(names.size(), inherited, order, interrupts));
    facets = split_orbits(*facets, group_of(*symmetries, interrupts), subgroup, interrupts);
  }
  for (PointSet& facet : *facets) facet = facet.renamed(names, face.points().capacity());
  return facets;
}

std::optional<PointSets> Bank::look_up(const Face& cone, const Symmetries& symmetries,
                                       Interrupts& interrupts) {
  std::unique_lock lock(mutex_);
  const auto found = entries_.find(symmetries.hash);
  if (found == entries_.end()) return std::nullopt;
  const std::shared_ptr<const Entry> entry = found->second;
  lock.unlock();
  if (entry->cone.points() != cone.points()) return std::nullopt;
  Permutation images(symmetries.canonical_order.size());
  for (size_t k = 0; k < images.size(); ++k)
    images[entry->canonical_order[k]] = symmetries.canonical_order[k];
  if (!entry->cone.maps_onto(cone, images, interrupts)) return std::nullopt;
  PointSets facets;
  for (const PointSet& facet : entry->facets) facets.push_back(facet.moved_by(images));
  return facets;
}

std::optional<PointSets> Bank::solve(const Face& cone, const Symmetries& symmetries,
                                     bool may_recurse, Team& team) {
  Interrupts& interrupts = team.interrupts;
  if (!may_recurse) {
    auto all = cone.facets(effort.steps * steps_before_recursion(symmetries.order), interrupts);
    if (!all) return std::nullopt;
    return one_of_each_orbit(std::move(*all), symmetries.generators, interrupts);
  }
  const FaceGroup group = group_of(symmetries, interrupts);
  Decomposition search(*this, cone, group, interrupts);
  while (search.advance(team)) continue;
  return search.orbits.treated();
}

void Bank::deposit(u64 hash, Entry entry) {
  const size_t points = entry.canonical_order.size();
  const std::lock_guard lock(mutex_);
  if (words_ > kMostWords) entries_.clear(), words_ = 0;
  words_ += points * entry.cone.rank() + entry.facets.size() * (7 + points / 64);
  entries_[hash] = std::make_shared<const Entry>(std::move(entry));
}

}  // namespace zerove
