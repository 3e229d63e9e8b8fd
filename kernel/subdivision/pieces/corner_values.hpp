// Answers questions about a piece's corners: the sign of a row there, and their coordinates.
//
// Every answer is exact, although the corners are stored as rounded doubles. The doubles are used
// where an error bound proves the answer. Otherwise the corner is computed again from the walls
// through it, first in pairs of doubles and then in exact integers. Splitter builds on this class.
// docs/internals/network-error-bounds.md derives the bounds.
#pragma once

#include <array>
#include <span>

#include "subdivision/pieces/piece.hpp"
#include "subdivision/pieces/piece_rows.hpp"

namespace zerove {

class CornerValues {
 public:
  CornerValues(PieceRows& rows, Interrupts& interrupts);

  PieceRows& rows;
  CornerStack stack;

  RoundedCorners rounded_corners(const Piece& piece) const {
    return {stack.points.data(), piece.corners.begin(), Index(piece.corners.size), layers_.width,
            piece.error};
  }

  // Returns the exact sign of the row at the corner.
  int sign_at(const Piece& piece, Index corner, int row);

  // Returns a positive multiple of the corner in integers, which stays valid until the next call.
  std::span<const Big> exact(const Piece& piece, Index corner);

  // Tries to write the nearest double to each coordinate of a vertex, in the units of
  // Layers::shifts, without exact arithmetic. Returns false if it cannot prove them nearest.
  bool nearest_doubles(const Piece& piece, Index corner, double* out);

  // Returns j if the row is a guard that is the hyperplane on which coordinate j is zero, or else
  // 0.
  size_t zero_coordinate(int row) const {
    return layers_.is_a_side(row) ? zero_coordinates_[row - layers_.neurons()] : 0;
  }

  // Computes the corner's doubles again from its walls, which removes the error they had gathered.
  void round_afresh(const Piece& piece, Index corner);

 protected:
  const Layers& layers_;
  const size_t width_;
  Interrupts& interrupts_;

 private:
  struct CachedCorner {
    u64 serial = 0;  // See CornerStack::Origin. No corner has the serial 0.
    std::vector<Big> point;
  };

  void solve_exactly(const Piece& piece, Index corner, std::vector<Big>& point);
  bool choose_defining_forms(const Piece& piece, Index corner, const double** forms);
  bool prove_nearest_doubles(const Piece& piece, Index corner, double* out);
  bool solve_in_doubles(const Piece& piece, Index corner, double* out);

  // Recent results of `exact`. A corner's position here is its serial modulo the size.
  std::array<CachedCorner, 256> cache_;
  std::vector<size_t> zero_coordinates_;  // This has `zero_coordinate` for each guard.
  // These two are scratch space.
  std::vector<const Big*> exact_walls_;
  Big value_;
};

}  // namespace zerove
