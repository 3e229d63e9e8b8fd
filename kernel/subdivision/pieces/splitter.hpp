// Splits a piece in two along a row. This is the inner step of the subdivision.
//
// It is a step of the double description method that keeps both sides. A piece has few corners, so
// all of them are evaluated, and their sets of walls are mostly single words. The corners are
// rounded, but every sign that a split acts on is proved or computed exactly.
#pragma once

#include "run/memory.hpp"
#include "subdivision/pieces/corner_values.hpp"

namespace zerove {

// The simplicial cone from which splitting starts. Its walls are the hyperplane at infinity and the
// first d rows with independent normals, so it has one vertex and d rays.
struct StartingCone {
  // The walls are chosen from `rows`, whose normals must have full rank. `first` is the number that
  // rows[0] has in `layers`.
  StartingCone(const Layers& layers, const Matrix& rows, int first, Interrupts& interrupts);

  std::vector<Wall> walls;     // The hyperplane at infinity comes first.
  std::vector<double> points;  // The rounded corners. Corner i is on every wall but wall i.
};

class Splitter : public CornerValues {
 public:
  static constexpr int kBothSigns = 2;

  Splitter(PieceRows& rows, Interrupts& interrupts);

  std::vector<Wall> cone_walls;

  // Makes `piece` the cone of `cone_walls`, and discards all other pieces. The caller must first
  // set `cone_walls` to cone.walls, and may change their signs to choose another orthant.
  void start(const StartingCone& cone, Piece& piece);

  // Returns the sign that the row has in the interior of the piece, or kBothSigns if it crosses the
  // piece. The sign is 0 only if the row is zero everywhere.
  int sign_in(const Piece& piece, int row) {
    if (may_have_lines_ && crossed_line(piece, row)) [[unlikely]]
      return kBothSigns;
    return (this->*sign_in_)(piece, row);
  }

  // Splits the piece along wall.row, which must cross it and belongs to `layer`. halves[0] is the
  // positive half and gets `wall`, whose sign must be 1. halves[1] gets the opposite wall. This
  // overwrites the corners of all pieces that were made after `piece` and its sibling.
  void split(const Piece& piece, Wall wall, int layer, std::array<Piece, 2>& halves) {
    if (const size_t slot = may_have_lines_ ? crossed_line(piece, wall.row) : 0) [[unlikely]]
      return split_line(piece, slot, wall, layer, halves);
    (this->*split_)(piece, wall, layer, halves);
  }

  // Says whether the piece contains whole lines. Its corners are then those of only a part of it.
  bool has_lines(const Piece& piece) const {
    return may_have_lines_ && has_provisional_walls(piece);
  }

 private:
  // The templates are compiled for a few fixed widths, which also assume that a set of walls is one
  // word. A kWidth of 0 means that both sizes are known only at run time.
  template <size_t kWidth>
  int sign_in_with(const Piece& piece, int row);
  template <size_t kWidth>
  void split_with(const Piece& piece, Wall wall, int layer, std::array<Piece, 2>& halves);
  int sign_by_corners(const Piece& piece, int row);

  // These three are in splitter_lines.cpp.
  bool has_provisional_walls(const Piece& piece) const;
  size_t crossed_line(const Piece& piece, int row);
  void split_line(const Piece& piece, size_t slot, Wall wall, int layer,
                  std::array<Piece, 2>& halves);

  // The steps of a split, in order.
  size_t free_slot(const Piece& piece);
  void share_walls(const Piece& piece, Wall wall, size_t slot, std::array<Piece, 2>& halves);
  template <size_t kWidth>
  Index divide_corners(const Piece& piece, int row, size_t slot, std::array<Piece, 2>& halves);
  void divide_edges(const Piece& piece, bool has_copies, std::array<Piece, 2>& halves);
  template <size_t kWidth>
  double cut_crossed_edges(const Piece& piece, int row, int layer, size_t slot, Index first,
                           std::array<Piece, 2>& halves);
  void join_simple_facet(Index first, Index end, size_t width);
  void join_facet(Index first, Index end);
  void join_large_facet(Index first, Index end, size_t slot);
  void add_facet(Index first, Index end, Piece& half);

  template <size_t kWidth>
  bool interpolate(PieceEdge edge, RoundedForm form, Index corner);
  template <size_t kWidth>
  void combine_exactly(const Piece& piece, PieceEdge edge, Index corner);
  bool has_only_simple_corners(const Piece& piece) const;
  void grow_to(size_t corners);
  Index copy_corner(Index corner, Index copy);

  // The instances of the two templates that suit this width.
  decltype(&Splitter::sign_in) sign_in_;
  decltype(&Splitter::split) split_;
  bool may_have_lines_ = false;  // Whether the starting cone has a carried row among its walls.
  MemoryGuard memory_;
  u64 last_serial_ = 0;

  // The rest is scratch space for one split. The first three are indexed like the stack.
  std::vector<double> values_;  // The row's rounded value at each corner.
  std::vector<int> signs_;      // The row's exact sign at each corner.
  std::vector<Index> copies_;   // For a corner on the row, its copy that has the new wall too.
  GrowOnlyList<PieceEdge> crossed_edges_, facet_edges_;
  std::vector<i64> integer_corners_;  // Room for two corners and their combination.
};

}  // namespace zerove
