#include "facet_orbits/decomposition.hpp"

namespace zerove {
namespace {

constexpr double kStepsBeforeTheBank = 1e6;  // A look in the bank costs about this much.
constexpr double kWorkForAFacet = 100'000;
constexpr size_t kSampledRidges = 8;

// Returns the permutations that the generators make of some sets, which are in ascending order.
std::vector<Permutation> action_on(const PointSets& sets,
                                   const std::vector<Permutation>& generators) {
  std::vector<Permutation> action;
  for (const Permutation& generator : generators) {
    Permutation& images = action.emplace_back();
    for (const PointSet& set : sets) {
      const auto image = std::lower_bound(sets.begin(), sets.end(), set.moved_by(generator));
      images.push_back(RowNumber(image - sets.begin()));
    }
  }
  return action;
}

}  // namespace

Decomposition::Decomposition(Bank& bank, const Face& cone, const FaceGroup& group,
                             Interrupts& interrupts)
    : orbits(cone, group.orbits_of_points(cone.points()), bank.effort.hull_size),
      bank_(bank),
      cone_(cone),
      group_(group) {
  orbits.add(FaceGroup::Loan(group).image(cone.facet_without(0, interrupts), interrupts));
}

bool Decomposition::advance(Team& team) {
  const Round round = orbits.next_round(false);
  if (round.facets.empty()) return false;
  orbits.record(work(round, team));
  return true;
}

Findings Decomposition::work(const Round& round, Team& team) const {
  if (round.job == Job::enclose) return enclose(round.facets, team);
  Findings all;
  std::mutex mutex;
  auto work_on = [&](size_t first, size_t stop, Interrupts& interrupts) {
    Findings own;
    Team alone(1, interrupts);
    // A single facet is treated on the calling thread, which leaves the others to its recursion.
    treat(std::span(round.facets).subspan(first, stop - first), round.job == Job::recurse, own,
          round.facets.size() == 1 ? team : alone);
    const std::lock_guard lock(mutex);
    all.facets.merge(own.facets);
    all.treated.insert(all.treated.end(), own.treated.begin(), own.treated.end());
    all.hard.insert(all.hard.end(), own.hard.begin(), own.hard.end());
  };
  team.for_each(round.facets.size(), kWorkForAFacet, work_on);
  return all;
}

// Finds the orbits of the neighbours of each facet.
void Decomposition::treat(std::span<const PointSet> facets, bool may_recurse, Findings& findings,
                          Team& team) const {
  Interrupts& interrupts = team.interrupts;
  FaceGroup::Loan found(group_);
  for (const PointSet& points : facets) {
    const Face facet = cone_.face(points, interrupts);
    found.image(points, interrupts);  // The facet is its own image, and this finds its stabiliser.
    auto ridges = facet.facets(bank_.effort.steps * kStepsBeforeTheBank, interrupts);
    if (ridges)
      ridges = one_of_each_orbit(std::move(*ridges), found->stabiliser_generators(), interrupts);
    else
      ridges = bank_.facets_of(facet, found->stabiliser_generators(), may_recurse, team);
    if (ridges) {
      findings.treated.push_back(points);
    } else {
      const Big size = found.orbit_size();
      findings.hard.emplace_back(points, bit_length(size) > 64 ? 1e20 : size.get_d());
      // A few of its neighbours may lead to cheaper orbits, which should be treated first.
      const std::vector<RowNumber> members = points.members();
      ridges.emplace();
      for (size_t k = 0; k < kSampledRidges; ++k)
        ridges->push_back(
            facet.facet_without(members[k * members.size() / kSampledRidges], interrupts));
    }
    for (const PointSet& ridge : *ridges)
      findings.facets.insert(found.image(facet.neighbour(ridge, interrupts), interrupts));
  }
}

// In the dual cone the facets are extreme rays. This returns one ray from beyond each facet of the
// hull of the untreated ones, up to symmetry. An unlisted ray lies beyond one of those facets, and
// then all rays beyond it are unlisted, since they are connected and none of them is untreated.
Findings Decomposition::enclose(const PointSets& untreated_orbits, Team& team) const {
  Interrupts& interrupts = team.interrupts;
  const std::vector<Permutation> generators = group_.generators();
  const PointSets untreated = all_images(untreated_orbits, generators, interrupts);
  Matrix rays, bounds;
  for (const PointSet& facet : untreated) rays.push_back(cone_.values_at_pivots(facet, interrupts));
  const Face hull(rays, interrupts);
  if (hull.rank() < cone_.rank()) {  // Then the two sides of one of its equations are enough.
    bounds.assign(2, hull.equation());
    for (Big& x : bounds[1]) x = -x;
  } else {
    const std::vector<Permutation> action = action_on(untreated, generators);
    auto facets = bank_.facets_of(hull, action, false, team);
    if (!facets) facets = bank_.facets_of(hull, action, true, team);
    for (const PointSet& facet : *facets) bounds.push_back(hull.normal(facet, interrupts));
  }
  Findings findings;
  findings.encloses = true;
  FaceGroup::Loan found(group_);
  for (const std::vector<Big>& bound : bounds)
    if (const auto beyond = cone_.facet_that_excludes(bound, interrupts))
      findings.facets.insert(found.image(*beyond, interrupts));
  return findings;
}

}  // namespace zerove
