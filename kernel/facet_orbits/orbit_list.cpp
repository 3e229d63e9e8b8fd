#include "facet_orbits/orbit_list.hpp"

namespace zerove {
namespace {

constexpr size_t kFacetsInARound = 2048;
constexpr size_t kMargin = 4;  // The facets of one round of attempts differ by so many points.

}  // namespace

OrbitList::OrbitList(const Face& face, PointSets orbits_of_points, double hull_size)
    : rank_(face.rank()),
      points_(face.points().size()),
      orbits_of_points_(std::move(orbits_of_points)),
      hull_size_(hull_size),
      on_all_treated_(face.points()),
      weights_(orbits_of_points_.size()) {}

// A facet's weight stands for the cost of treating it.
void OrbitList::weigh(const Entry& entry, int sign) {
  const i64 excess = std::min<i64>(entry.second.points + 2 - rank_, 200);
  for (size_t i = 0; i < weights_.size(); ++i)
    if (entry.first.contains(orbits_of_points_[i]))
      weights_[i] += sign * excess * excess * excess * excess;
}

void OrbitList::add(const PointSet& facet) {
  if (!known_.insert(facet).second) return;
  weigh(*untreated_.emplace(facet, Untreated{facet.size()}).first, 1);
}

void OrbitList::record(const Findings& findings) {
  const size_t before = size();
  for (const PointSet& facet : findings.facets) add(facet);
  is_enclosed_ = findings.encloses && size() == before;
  for (const PointSet& facet : findings.treated)
    if (const auto entry = untreated_.find(facet); entry != untreated_.end()) {
      on_all_treated_ = on_all_treated_ & facet;
      weigh(*entry, -1), untreated_.erase(entry);
    }
  for (const auto& [facet, orbit_size] : findings.hard)
    untreated_.at(facet).orbit_size = orbit_size;
}

// The facets that miss some point are connected, and all others are their neighbours. So once a
// treated facet misses a point, the orbits whose facets all contain that point need no treatment.
OrbitList::Entries OrbitList::wanted() const {
  const PointSet* spared = nullptr;
  i64 heaviest = 0;
  for (size_t i = 0; i < weights_.size(); ++i)
    if (weights_[i] > heaviest && !on_all_treated_.contains(orbits_of_points_[i]))
      heaviest = weights_[i], spared = &orbits_of_points_[i];
  Entries entries;
  for (const Entry& entry : untreated_)
    if (!spared || !entry.first.contains(*spared)) entries.push_back(&entry);
  return entries;
}

// Facets with few points are cheap, and their neighbours are likely to show all other orbits.
Round OrbitList::smallest(Job job, const Entries& entries, size_t margin) {
  const size_t most = std::max(kFacetsInARound, entries.size() / 16);
  size_t least = SIZE_MAX;
  for (const Entry* entry : entries) least = std::min(least, entry->second.points);
  Round round{job, {}};
  for (const Entry* entry : entries)
    if (entry->second.points <= least + margin && round.facets.size() < most)
      round.facets.push_back(entry->first);
  return round;
}

Round OrbitList::next_round(bool is_wide) {
  const Entries entries = wanted();
  if (is_enclosed_ || entries.empty()) return untreated_.clear(), Round();
  Entries easy, numerous;
  size_t largest = 0;
  for (const Entry* entry : entries) {
    largest = std::max(largest, entry->second.points);
    if (!entry->second.is_hard()) easy.push_back(entry);
  }
  if (!easy.empty()) return smallest(Job::attempt, easy, kMargin);

  // The hull of the untreated facets is worth finding if it has no more points than one of them.
  // It must have fewer than this face, so that the recursion ends.
  const double most = std::min(hull_size_ * largest, points_ - 1.0);
  double hard_facets = 0;
  for (const Entry& entry : untreated_) {
    hard_facets += entry.second.orbit_size;
    if (!entry.second.is_hard()) easy.push_back(&entry);
  }
  if (hard_facets <= most) {
    if (!easy.empty()) return smallest(Job::attempt, easy, kMargin);  // They were spared so far.
    return {Job::enclose, untreated()};
  }
  // An orbit with more facets than that must be treated anyway, and so it goes first.
  for (const Entry* entry : entries)
    if (entry->second.orbit_size > most) numerous.push_back(entry);
  if (is_wide && !numerous.empty()) return smallest(Job::recurse, numerous, points_);
  Round round = smallest(Job::recurse, numerous.empty() ? entries : numerous, 0);
  round.facets.resize(1);  // All threads then share the recursion.
  return round;
}

PointSets OrbitList::treated() const {
  PointSets all;
  for (const PointSet& facet : known_)
    if (!untreated_.count(facet)) all.push_back(facet);
  std::sort(all.begin(), all.end());
  return all;
}

PointSets OrbitList::untreated() const {
  PointSets all;
  for (const Entry& entry : untreated_) all.push_back(entry.first);
  std::sort(all.begin(), all.end());
  return all;
}

}  // namespace zerove
