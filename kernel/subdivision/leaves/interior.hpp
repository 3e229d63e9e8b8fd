// Finds a point that is strictly inside a piece, from an average of the piece's corners.
//
// The point depends only on the piece, so the output is the same however the work is divided among
// threads.
#pragma once

#include "subdivision/leaves/grid_points.hpp"
#include "subdivision/pieces/corner_values.hpp"

namespace zerove {

class InteriorPoints {
 public:
  InteriorPoints(CornerValues& corners, Interrupts& interrupts);

  // Returns a GridPoints that has been given the piece's walls and its rounded centre.
  GridPoints& grid_for(const Piece& piece);
  std::vector<Big> exact_centre(const Piece& piece);
  // Returns a grid point inside the piece. It stays valid until the next call.
  std::span<const Big> find(const Piece& piece);

 private:
  CornerValues& corners_;
  const size_t width_;
  GridPoints grid_;
};

}  // namespace zerove
