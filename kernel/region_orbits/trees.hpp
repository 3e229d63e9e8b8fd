// The entry to this folder, which lists one region of each orbit of an arrangement's symmetries.
//
//   key_order.hpp       the keys by which regions are compared
//   canonical_keys.hpp  the greatest key of an orbit
//   wall_finder.hpp     the walls of a region
//   family.hpp          the parent and the children of an orbit
//   trees.cpp           the walk through that tree
#pragma once

#include "flats/symmetry/group.hpp"
#include "subdivision/subdivision.hpp"

namespace zerove {

// The group of some distinct hyperplanes, which are followed by the constant 1.
struct SideGroup {
  std::vector<int> sides;  // For each of them, a side of an input row that is its positive side.
  std::vector<Permutation> generators;  // They permute the sides of those hyperplanes.
  Big order;
  Matrix form;  // See KeyOrder.
};

// Takes the arguments of subdivision_tree for the regions of one layer without guards. The
// problem's hyperplanes are the distinct ones. The tally is the sum of the orbits' sizes.
//
// With `sifts`, the plain search runs and keeps one region of each orbit. That suits a small group.
std::shared_ptr<Tree> region_orbit_tree(const Problem& problem, std::vector<Layer> layers,
                                        Listing listing, SideGroup group, bool sifts,
                                        i64 least_bits, Interrupts& interrupts);

}  // namespace zerove
