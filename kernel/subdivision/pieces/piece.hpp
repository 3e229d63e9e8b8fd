// A piece is one of the many small polyhedra into which the subdivision splits the space.
//
// Like a cell of the cutter, it is stored as the cone over it, so its corners are its vertices and
// its rays. Unlike there, the corners are rounded to doubles, and a piece shares them with the
// pieces that it was split from. This file holds only the data. Splitter makes the pieces.
#pragma once

#include "numbers/integers.hpp"
#include "polyhedra/corner.hpp"

namespace zerove {

// A row that has cut a piece out, and the side of it that the piece is on.
struct Wall {
  int row;
  signed char sign;
  // Whether this piece leaves the vertices on this wall for another piece to list. See LeafPrinter.
  bool excludes_vertices;
};

// A list whose storage never shrinks and is never cleared. A loop can make room once, write through
// a plain pointer without any checks, and set `size` afterwards.
template <class T>
struct GrowOnlyList {
  std::vector<T> storage;
  size_t size = 0;

  // Returns the start of the storage, which then has room for at least `most` items.
  T* make_room(size_t most) {
    if (storage.size() < most) [[unlikely]]
      storage.resize(most + most / 2);
    return storage.data();
  }
  const T* begin() const { return storage.data(); }
  const T* end() const { return storage.data() + size; }
};

// The two ends of an edge, as positions in a CornerStack.
struct PieceEdge {
  Index a, b;
};

// A wall's position in `walls` is called its slot. Each corner records the walls through it as a
// set of slots. When no corner is on a wall any more, a later wall takes its slot, which keeps the
// sets small. Slot 0 always holds the hyperplane at infinity, so the corners on it are the rays.
struct Piece {
  GrowOnlyList<Index> corners;  // Positions in a CornerStack.
  GrowOnlyList<PieceEdge> edges;
  GrowOnlyList<Wall> walls;
  Index stack_size = 0;    // A split of this piece puts its new corners on the stack from here on.
  double error = 0;        // No corner of the piece has a larger error bound.
  bool is_simple = false;  // True proves that all corners are simple. False proves nothing.
};

// The corners of the current piece, and of all the pieces that it was split from. The search is
// depth first, so the corners of a finished subtree are simply overwritten.
struct CornerStack {
  struct Origin {
    u64 serial;  // This identifies the point. A copy keeps it, and no other point ever gets it.
    int layer;   // The layer of the row that made the corner.
  };

  size_t stride;               // The doubles for each point.
  size_t words = 1;            // The words for each set of walls.
  std::vector<double> points;  // Coordinates and an error bound, as Layers::round_point gives them.
  std::vector<u64> wall_sets;
  std::vector<Origin> origins;

  double* point(Index i) { return &points[i * stride]; }
  const double* point(Index i) const { return &points[i * stride]; }
  u64* wall_set(Index i) { return &wall_sets[i * words]; }
  const u64* wall_set(Index i) const { return &wall_sets[i * words]; }
  bool is_on(Index i, size_t slot) const { return wall_set(i)[slot / 64] >> slot % 64 & 1; }
  bool is_ray(Index i) const { return *wall_set(i) & 1; }

  void grow_to(size_t size) {
    if (size >= kNoIndex) throw std::bad_alloc();
    points.resize(size * stride), wall_sets.resize(size * words), origins.resize(size);
  }

  // Makes room for 64 more slots in every set of walls.
  void widen_wall_sets() {
    std::vector<u64> wider(origins.size() * (words + 1));
    for (Index i = 0; i < origins.size(); ++i)
      std::copy_n(wall_set(i), words, &wider[i * (words + 1)]);
    wall_sets.swap(wider), ++words;
  }

  // Returns one word of the set of slots whose walls pass through some corner of the piece.
  u64 used_slots(const Piece& piece, size_t word) const {
    u64 all = 0;
    for (Index i : piece.corners) all |= wall_set(i)[word];
    return all;
  }

  // Says whether `test` holds for every wall that passes through some corner of the piece. Like
  // std::all_of, it stops at the first wall that fails.
  template <class Test>
  bool all_walls(const Piece& piece, Test&& test) const {
    return all_in_set(piece, [&](size_t w) { return used_slots(piece, w); }, test);
  }
  // Does the same for the walls through one corner.
  template <class Test>
  bool all_walls_through(const Piece& piece, Index corner, Test&& test) const {
    return all_in_set(piece, [&](size_t w) { return wall_set(corner)[w]; }, test);
  }

 private:
  template <class Word, class Test>
  bool all_in_set(const Piece& piece, Word&& word, Test& test) const {
    for (size_t w = 0; w < words; ++w)
      for (u64 rest = word(w); rest; rest &= rest - 1)
        if (!test(piece.walls.storage[64 * w + std::countr_zero(rest)])) return false;
    return true;
  }
};

}  // namespace zerove
