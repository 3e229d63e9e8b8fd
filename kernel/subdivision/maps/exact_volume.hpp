// Hands a bounded piece to the volume of polyhedra/, which works in exact numbers.
#pragma once

#include "numbers/primitive.hpp"
#include "polyhedra/volume.hpp"
#include "subdivision/pieces/corner_values.hpp"

namespace zerove {

inline mpq_class exact_volume(CornerValues& corners, const Piece& piece, Interrupts& interrupts) {
  const size_t width = corners.rows.layers.width;
  if (width == 1) return 1;
  Polytope polytope;
  std::vector<int> rows;
  corners.stack.all_walls(piece, [&](Wall wall) {
    const Big* form = corners.rows.exact[wall.row];
    rows.push_back(wall.row), make_primitive(polytope.rows.emplace_back(form, form + width));
    for (Big& x : polytope.rows.back()) x *= int(wall.sign);
    return true;
  });
  polytope.points_on_rows.resize(rows.size());
  for (Index i : piece.corners) {
    corners.stack.all_walls_through(piece, i, [&](Wall wall) {
      const size_t k = std::find(rows.begin(), rows.end(), wall.row) - rows.begin();
      return polytope.points_on_rows[k].push_back(Index(polytope.points.size())), true;
    });
    const auto point = corners.exact(piece, i);
    polytope.points.emplace_back(point.begin(), point.end());
  }
  std::atomic<double> share_done;
  return normalized_volume(polytope, 0, share_done, interrupts).low / Big::factorial(width - 1);
}

}  // namespace zerove
