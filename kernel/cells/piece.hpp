// One of the many small cells of a subdivision: the cone over it, with rounded corners.
#pragma once

#include "cells/skeleton.hpp"
#include "numbers/integers.hpp"

namespace zerove {

// A row, and the side of it that a piece is on.
struct Wall {
  int row, sign;
};

// The walls have slots, and a corner has the set of those that it is on. A slot that no corner
// uses is taken again. Slot 0 is always infinity, so the corners on it are the rays.
struct Piece {
  struct Tag {
    u64 serial;  // a corner keeps it from piece to piece
    int layer;   // of the row that made it
  };
  struct Edge {
    Index a, b;
  };

  size_t stride = 0, words = 0;  // of a point, and of a set
  Index size = 0;
  std::vector<double> points;  // see Layers::round_point
  std::vector<u64> sets;
  std::vector<Tag> tags;
  std::vector<Edge> edges;
  std::vector<Wall> walls;

  double* point(Index i) { return &points[i * stride]; }
  const double* point(Index i) const { return &points[i * stride]; }
  u64* set(Index i) { return &sets[i * words]; }
  const u64* set(Index i) const { return &sets[i * words]; }
  bool is_ray(Index i) const { return *set(i) & 1; }

  void clear(size_t new_stride, size_t new_words) {
    stride = new_stride, words = new_words, size = 0;
    edges.clear();
    if (sets.size() < tags.size() * words) sets.resize(tags.size() * words);
  }

  // A new corner, of which nothing is set.
  Index add() {
    if (size == tags.size()) [[unlikely]] {
      tags.resize(2 * size + 8);
      points.resize(tags.size() * stride), sets.resize(tags.size() * words);
    }
    return size++;
  }

  Index add(const Piece& from, Index i) {
    const Index at = add();
    const double* source = from.point(i);
    double* target = point(at);
    for (size_t j = 0; j < stride; ++j) target[j] = source[j];
    for (size_t w = 0; w < words; ++w) set(at)[w] = w < from.words ? from.set(i)[w] : 0;
    tags[at] = from.tags[i];
    return at;
  }

  // A word of the set of slots that are in use.
  u64 used(size_t word) const {
    u64 all = 0;
    for (Index i = 0; i < size; ++i) all |= set(i)[word];
    return all;
  }

  // Whether `test` holds for the slot of each wall in use, or of each through one corner.
  template <class Test>
  bool all_slots(Test&& test) const {
    return all_of([&](size_t w) { return used(w); }, test);
  }
  template <class Test>
  bool all_slots(Index corner, Test&& test) const {
    return all_of([&](size_t w) { return set(corner)[w]; }, test);
  }

 private:
  template <class Word, class Test>
  bool all_of(Word&& word, Test& test) const {
    for (size_t w = 0; w < words; ++w)
      for (u64 rest = word(w); rest; rest &= rest - 1)
        if (!test(64 * w + std::countr_zero(rest))) return false;
    return true;
  }
};

}  // namespace zerove
