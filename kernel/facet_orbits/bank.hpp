// Finds the facets of large faces up to each face's own symmetries, which are often far more than
// the whole cone gives it. Faces that are linear images of each other are solved only once.
#pragma once

#include <atomic>
#include <memory>
#include <unordered_map>

#include "facet_orbits/face_group.hpp"
#include "facet_orbits/symmetries.hpp"
#include "run/team.hpp"

namespace zerove {

// The limits that steer a search. They change its work, but never its answer.
struct Effort {
  // This scales the steps that a face gets before the search recurses.
  double steps = 1;
  // The untreated facets are enclosed if they number at most this times the points of the largest.
  double hull_size = 1;
};

// Threads may share a bank.
class Bank {
 public:
  explicit Bank(Effort effort) : effort(effort) {}

  // Returns facets of the face, at least one from each orbit of these symmetries of it. It gives up
  // on a face that needs recursion, unless it `may_recurse`.
  std::optional<PointSets> facets_of(const Face& face, const std::vector<Permutation>& generators,
                                     bool may_recurse, Team& team);

  const Effort effort;
  std::atomic<size_t> solved_faces = 0;  // Any thread may read this, to show progress.

 private:
  struct Entry {
    Face cone;
    Permutation canonical_order;
    PointSets facets;  // One from each orbit of the cone's symmetries.
  };

  std::optional<PointSets> look_up(const Face& cone, const Symmetries& symmetries,
                                   Interrupts& interrupts);
  std::optional<PointSets> solve(const Face& cone, const Symmetries& symmetries, bool may_recurse,
                                 Team& team);
  void deposit(u64 hash, Entry entry);

  std::mutex mutex_;
  std::unordered_map<u64, std::shared_ptr<const Entry>> entries_;
  size_t words_ = 0;  // About the size of all entries.
};

}  // namespace zerove
