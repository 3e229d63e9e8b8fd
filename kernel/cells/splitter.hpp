// The double description step that keeps both sides. docs/regions.md says why it is exact.
#pragma once

#include <array>

#include "cells/cell_rows.hpp"
#include "cells/piece.hpp"
#include "run/memory.hpp"

namespace zerove {

// The simplicial cone of infinity and the first independent rows.
struct Frame {
  // `rows` have these numbers, from `first` on, and their normals must have full rank.
  Frame(const Layers& layers, const Matrix& rows, int first, Interrupts& interrupts);

  std::vector<int> rows;       // infinity is the first
  std::vector<double> points;  // corner i is off only row i
};

// Signs come from doubles where an error bound proves them. Otherwise the corner is worked out
// exactly, from the rows through it.
class Splitter {
 public:
  static constexpr int kBoth = 2;

  Splitter(CellRows& rows, Interrupts& interrupts);

  // `signs` are those of the frame's rows after infinity. All later pieces must lie in this one.
  void start(const Frame& frame, std::span<const int> signs, Piece& piece);

  int sign_at(const Piece& piece, Index corner, int row);
  // The sign of the row inside the piece, or kBoth.
  int sign_in(const Piece& piece, int row);

  // The row must have both signs. The positive half is the first.
  void split(const Piece& piece, int row, int layer, std::array<Piece, 2>& halves);

  // Of any length. It lasts until another corner is asked for.
  std::span<const Big> exact(const Piece& piece, Index corner);

 private:
  struct Value {
    double value, error;
  };
  struct Exact {
    u64 serial = 0;
    std::vector<Big> point;
  };

  Value value_at(const Piece& piece, Index corner, int row) const;
  int decide(const Piece& piece, Index corner, int row, Value value);
  int exact_sign(const Piece& piece, Index corner, int row);
  void make_corner(const Piece& piece, Index positive, Index negative, Index corner);
  void join_facet();
  void join_large_facet(size_t slot);

  CellRows& rows_;
  const Layers& layers_;
  const size_t width_;
  Interrupts& interrupts_;
  MemoryGuard memory_;
  std::vector<Wall> frame_;
  u64 serial_ = 0;
  std::array<Exact, 256> exact_;  // the latest, by their serials

  // Scratch.
  Piece facet_;
  std::vector<Value> values_;
  std::vector<int> signs_, counts_;
  std::vector<Index> numbers_;
  std::vector<const Big*> through_;
  std::vector<i64> small_;
  Big value_;
};

}  // namespace zerove
