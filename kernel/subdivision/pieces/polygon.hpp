// Orders the corners of a piece in the plane, or of a polygon that is a face of a piece.
#pragma once

#include <span>

#include "interrupts.hpp"
#include "subdivision/pieces/piece.hpp"

namespace zerove {

// Follows the piece's edges from each corner of the polygon to one that has not been reached yet.
inline void put_in_cyclic_order(const Piece& piece, std::span<Index> polygon,
                                Interrupts& interrupts) {
  for (auto next = polygon.begin() + 1; next + 1 < polygon.end(); ++next) {
    for (auto [a, b] : piece.edges) {
      if (a != next[-1] && b != next[-1]) continue;
      const auto neighbour = std::find(next, polygon.end(), a ^ b ^ next[-1]);
      if (neighbour == polygon.end()) continue;
      std::iter_swap(next, neighbour);
      break;
    }
    interrupts.tick(piece.edges.size);
  }
}

}  // namespace zerove
