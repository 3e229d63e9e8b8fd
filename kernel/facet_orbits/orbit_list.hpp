// The state of one adjacency decomposition. It plans the rounds of work, and knows when the list is
// complete. An orbit goes by its canonical facet, and is treated once all its neighbours are
// listed.
#pragma once

#include <unordered_map>

#include "facet_orbits/face.hpp"

namespace zerove {

enum class Job {
  attempt,  // Treat each of the facets, unless that needs recursion.
  recurse,  // Treat each of the facets.
  enclose   // Look beyond the hull of all untreated orbits, whose facets these are.
};

struct Round {
  Job job = Job::attempt;
  PointSets facets;
};

// What a round or a part of one has found. All sets are canonical.
struct Findings {
  bool encloses = false;  // Whether they come from Job::enclose.
  DistinctSets facets;
  PointSets treated;
  std::vector<std::pair<PointSet, double>>
      hard;  // Failed attempts, with the sizes of their orbits.
};

class OrbitList {
 public:
  // `hull_size` is that of Effort.
  OrbitList(const Face& face, PointSets orbits_of_points, double hull_size);

  // Lists an orbit, if it is new.
  void add(const PointSet& facet);
  // All findings of a round must be recorded before the next one is planned. A round without facets
  // means that the list is complete, and then every orbit counts as treated. If the round is to be
  // shared among many processes, `is_wide` lets it have more facets.
  Round next_round(bool is_wide);
  void record(const Findings& findings);

  size_t size() const { return known_.size(); }
  size_t untreated_size() const { return untreated_.size(); }
  // Between two rounds, these two are the whole state. Each is in ascending order.
  PointSets treated() const;
  PointSets untreated() const;

 private:
  struct Untreated {
    size_t points;
    double orbit_size = 0;  // It is known once an attempt has failed.

    bool is_hard() const { return orbit_size > 0; }
  };
  using Entry = std::pair<const PointSet, Untreated>;
  using Entries = std::vector<const Entry*>;

  void weigh(const Entry& entry, int sign);
  Entries wanted() const;
  static Round smallest(Job job, const Entries& entries, size_t margin);

  const size_t rank_, points_;
  const PointSets orbits_of_points_;
  const double hull_size_;
  DistinctSets known_;
  std::unordered_map<PointSet, Untreated, PointSet::Hash> untreated_;
  PointSet on_all_treated_;
  // For each orbit of points, the weight of the untreated facets that contain all of it.
  std::vector<i64> weights_;
  bool is_enclosed_ = false;  // Whether a round of Job::enclose has found nothing new.
};

}  // namespace zerove
