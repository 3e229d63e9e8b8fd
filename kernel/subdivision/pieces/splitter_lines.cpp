// The part of Splitter that serves pieces which contain whole lines.
//
// The guards and a network's first neurons may ignore a direction that its carried rows pass on to
// later layers. A piece then contains lines, and has no corners. So the starting cone takes carried
// rows as its last walls. These walls are provisional. Each of them halves one line, and passes
// through all corners but the ray that is left of that line. All other walls contain that ray.
//
// A row that is zero on these rays has the same signs as on the whole piece, and splits it as
// usual. Any other row crosses the piece, and takes the place of a provisional wall.

#include <cmath>

#include "subdivision/pieces/splitter.hpp"

namespace zerove {

// A provisional wall keeps the slot that it has in the starting cone.
bool Splitter::has_provisional_walls(const Piece& piece) const {
  return std::any_of(piece.walls.begin(), piece.walls.begin() + width_,
                     [&](Wall wall) { return layers_.is_carried(wall.row); });
}

// Returns the slot of a provisional wall whose line the row crosses, or 0 if there is none.
size_t Splitter::crossed_line(const Piece& piece, int row) {
  for (size_t slot = 1; slot < width_; ++slot)
    if (layers_.is_carried(piece.walls.storage[slot].row))
      for (Index i : piece.corners)
        if (!stack.is_on(i, slot) && sign_at(piece, i, row) != 0) return slot;
  return 0;
}

// Each corner slides along the line until it meets the row, and the line's own ray turns to the
// side of its half. That changes neither the edges nor the slots through any corner.
void Splitter::split_line(const Piece& piece, size_t slot, Wall wall, int layer,
                          std::array<Piece, 2>& halves) {
  Index end = piece.stack_size;
  if (values_.size() < end + 2 * piece.corners.size) grow_to(end + 2 * piece.corners.size);
  halves = {piece, piece};
  halves[0].walls.storage[slot] = wall;
  halves[1].walls.storage[slot] = {wall.row, -1, !wall.excludes_vertices};
  for (Piece& half : halves) {
    half.error = Layers::kFreshPointError;
    for (Index& i : std::span(half.corners.storage).first(half.corners.size)) {
      copies_[i] = copy_corner(i, end++), i = copies_[i];
      stack.origins[i] = {++last_serial_, layer};
      stack.point(i)[width_] = INFINITY;  // The old coordinates say nothing about the new ones.
      round_afresh(half, i);
    }
    for (PieceEdge& edge : std::span(half.edges.storage).first(half.edges.size))
      edge = {copies_[edge.a], copies_[edge.b]};
  }
  halves[0].stack_size = halves[1].stack_size = end;
}

}  // namespace zerove
