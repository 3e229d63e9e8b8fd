// Makes sure that a region's point is still strictly inside the region once it has been rounded to
// doubles. "Points in doubles" in docs/internals/network-error-bounds.md derives the bound.
//
// If the regions lie in a flat of the user's space, that flat may hold no point of doubles at all.
// There the rounded point counts as inside if the point of the flat that is nearest to it is.
#pragma once

#include "subdivision/leaves/grid_points.hpp"
#include "subdivision/pieces/setting.hpp"

namespace zerove {

class RoundingCheck {
 public:
  RoundingCheck(const Subdivision& subdivision, Interrupts& interrupts);

  // `point` is the one that `grid` found last, in the user's coordinates. Throws
  // std::overflow_error, as for any result that doubles cannot hold, if rounding takes it outside.
  void require_inside(std::span<const Big> point, GridPoints& grid);

 private:
  void round_to_doubles(std::span<const Big> point);
  void project_onto_the_flat();

  const Subdivision& subdivision_;
  Interrupts& interrupts_;
  // If each of the user's coordinates changes by at most 1, each coordinate of the nearest point of
  // the flat changes by at most 2^gain_bits_, in the units of Layers::shifts.
  const i64 gain_bits_;
  Matrix gram_;  // The dot products of the flat's axes. They are computed when first needed.
  std::vector<Big> rounded_;  // The rounded point, in homogeneous coordinates.
};

}  // namespace zerove
