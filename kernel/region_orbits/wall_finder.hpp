// Finds the walls of regions by linear programs, and remembers why other rows were no walls.
//
// If a program shows that a few sides imply another, they do so in every region that has them. The
// canonical regions resemble each other, so such a *reason* spares most later programs. It never
// changes an answer.
#pragma once

#include "region_orbits/key_order.hpp"

namespace zerove {

// Each thread needs its own. Row 0 is the hyperplane at infinity, which is never a wall.
class WallFinder {
 public:
  WallFinder(const ConeRows& rows, Interrupts& interrupts);

  // Returns the sides that hold the facets of a region, in ascending order.
  std::vector<int> walls(const Key& key);
  // Steps from the region of the latest `walls` through one of them, and says whether this other
  // row is a wall of the region behind it.
  bool is_wall_behind(int wall, int row);

 private:
  using Reason = std::vector<RowNumber>;

  bool has_a_reason(int side);
  bool is_needed(int side);
  void remember_the_conflict(int side);

  ConeSolver solver_;
  Interrupts& interrupts_;
  const size_t width_;
  std::vector<std::vector<Reason>> reasons_;  // Those of each side, the latest to serve first.
  std::vector<int> sides_;                    // The region's side of each row.
  std::vector<char> is_held_;                 // Whether the region has each side.
  OpenCone cone_;                             // The region, by its walls alone.
  // The rest is scratch space.
  OpenCone trial_;
  std::vector<int> loose_;
};

}  // namespace zerove
