// What the search for edges writes down about each line, so that edge_graph can join the lines.
//
// A vertex is known by its key from SubsetKeys. If it has none, it is *keyless*, and is known by
// the set of all rows through it. Exactly one of its lines owns it, and the lines own the vertices
// in the Zero tree's order. A *point* is the last row that crosses a line at some vertex, plus
// kKeyless if that vertex is keyless.
#pragma once

#include <cstdint>
#include <span>

#include "text/buffer.hpp"

namespace zerove {

// In a batch, a record consists of the sizes of its last four lists, and then of all five lists.
struct LineRecord {
  using Word = std::uint32_t;
  using Words = std::span<const Word>;
  static constexpr Word kKeyless = Word(1) << 31;

  Words path;    // The d − 1 rows that the search entered to reach the line. They descend.
  Words owned;   // The points that the line owns, by their rows.
  Words sets;    // For each keyless one of those: its hash, its number of rows, and those rows.
  Words points;  // All points in their order along the line, or none if it has no edge.
  Words hashes;  // The hash of each keyless one of those.

  // The hash of a vertex is the sum of this over its rows, so their order does not matter.
  static Word hash_of(Word row) {
    const std::uint64_t x = (row + std::uint64_t(1)) * 0x9e3779b97f4a7c15;
    return Word((x ^ x >> 29) * 0xbf58476d1ce4e5b9 >> 32);
  }

  void append_to(Buffer& text) const {
    const Word sizes[] = {Word(owned.size()), Word(sets.size()), Word(points.size()),
                          Word(hashes.size())};
    char* at = text.room(sizeof sizes + path.size_bytes() + owned.size_bytes() + sets.size_bytes() +
                         points.size_bytes() + hashes.size_bytes());
    auto copy = [&](Words list) {
      at = std::copy_n(reinterpret_cast<const char*>(list.data()), list.size_bytes(), at);
    };
    copy(sizes), copy(path), copy(owned), copy(sets), copy(points), copy(hashes);
    text.extend_to(at);
  }

  // Calls `visit` on each record of a batch.
  static void for_each(Words batch, int dimension, auto&& visit) {
    const Word* at = batch.data();
    auto take = [&](size_t size) { return Words(std::exchange(at, at + size), size); };
    while (at != batch.data() + batch.size()) {
      const Words sizes = take(4);
      visit(LineRecord{take(dimension - 1), take(sizes[0]), take(sizes[1]), take(sizes[2]),
                       take(sizes[3])});
    }
  }
};

}  // namespace zerove
