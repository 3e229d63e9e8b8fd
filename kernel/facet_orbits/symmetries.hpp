// Finds the linear maps that permute the points of a cone, and a canonical order of those points.
#pragma once

#include "facet_orbits/face.hpp"

namespace zerove {

struct Symmetries {
  Big order = 1;
  std::vector<Permutation> generators;  // Each has been checked exactly.
  // Cones that are linear images of each other nearly always get the same hash, and such orders
  // that the points in the same place correspond. A caller must check that with Face::maps_onto.
  Permutation canonical_order;
  u64 hash = 0;
};

// The search holds four bytes for each pair of points.
constexpr size_t kMostSymmetricPoints = 10'000;

// The cone's points must be distinct, and numbered from 0. A symmetry must keep their colours, if
// any are given. It returns nothing if there are too many points, unless it sees at once
// that the group is trivial.
std::optional<Symmetries> find_symmetries(const Face& cone, std::vector<u64> colours,
                                          Interrupts& interrupts);

}  // namespace zerove
