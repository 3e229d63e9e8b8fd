// The entry to this folder, which finds one facet of each orbit of a cone's facets by recursive
// adjacency decomposition. The method is described in docs/internals/orbits.md.
//
//   point_set.hpp   a face as the set of its points
//   face.hpp        the exact geometry of one face, with values.hpp and small_hull.hpp
//   face_group.hpp  canonical images and orbits of faces
//   symmetries.hpp  the linear symmetries of a cone, and a canonical order of its points
//   bank.hpp        the facets of large faces, which it finds by another decomposition
//   orbit_list.hpp  which orbits are known and treated, and what to do next
#pragma once

#include "facet_orbits/bank.hpp"
#include "facet_orbits/orbit_list.hpp"

namespace zerove {

// The search for the orbits of one cone's facets. It goes in rounds. Except under Job::enclose, a
// round may be divided, and its parts worked on in any order and in any process.
class Decomposition {
 public:
  // The group must permute the cone's facets. The first three arguments must outlive this object.
  Decomposition(Bank& bank, const Face& cone, const FaceGroup& group, Interrupts& interrupts);

  // Works on one round in this process, and returns false if there was none left.
  bool advance(Team& team);
  // Works on a round that any search of the same cone has planned, without recording the findings.
  // Several threads may call this at once.
  Findings work(const Round& round, Team& team) const;

  OrbitList orbits;

 private:
  void treat(std::span<const PointSet> facets, bool may_recurse, Findings& findings,
             Team& team) const;
  Findings enclose(const PointSets& untreated_orbits, Team& team) const;

  Bank& bank_;
  const Face& cone_;
  const FaceGroup& group_;
};

}  // namespace zerove
