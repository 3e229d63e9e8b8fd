// The tree of orbits of regions. Its nodes are the canonical keys.
//
// A region that is not the root has a wall at which it disagrees with the root. The one of least
// depth leads to a greater key, and that key's orbit is the parent. So every orbit is in the tree,
// exactly once, and the search needs no table of those that it has seen.
#pragma once

#include "region_orbits/canonical_keys.hpp"
#include "region_orbits/wall_finder.hpp"

namespace zerove {

struct OrbitNode {
  Key key;
  bool is_expanded = false;  // Whether the fields below are known.
  Big orbit_size;
  std::vector<int> walls;     // These are sides.
  std::vector<int> children;  // The rows behind which they lie, in ascending order.
};

// Each thread needs its own.
class Family {
 public:
  Family(const KeyOrder& order, const ConeRows& rows, Interrupts& interrupts)
      : order_(order), keys_(order, interrupts), walls_(rows, interrupts) {}

  void expand(OrbitNode& node);
  void make_child(const OrbitNode& parent, int row, OrbitNode& child);

 private:
  bool find_behind(const Key& key, int row, const Key* bound);
  bool leads_back(const Key& parent, int wall, const Key& child);

  const KeyOrder& order_;
  CanonicalKeys keys_;
  WallFinder walls_;
  // The rest is scratch space.
  Key flipped_, child_;
  std::vector<std::pair<int, int>> shallow_;
};

}  // namespace zerove
