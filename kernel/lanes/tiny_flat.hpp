// The layout in which the searches hand whole subtrees of the Zero tree to the vector code, if
// their numbers are tiny. Degenerate arrangements nearly always have such numbers. A float holds
// the product of two of them exactly, and one vector holds the same entry of up to eight rows.
//
// flats/tiny/ walks the subtrees. tiny_restriction.hpp and tiny_line.hpp do the work at each node.
#pragma once

#include <cstdint>

namespace zerove {

// A flat whose dictionary is stored by columns. The names mean what they do in Flat, but a cobasic
// row is dropped like any other if it coincides with a later row. Column 0 holds the constants.
struct TinyFlat {
  // A row's size is the sum of its entries' magnitudes. No row or output has a size above this.
  static constexpr int kMostSize = 1 << 10;
  static constexpr int kMostFree = 12, kMostRows = 256, kMostOutputs = 64;
  static constexpr int kPadding = 8;  // This many zeros follow the rows and the outputs.

  int free, rows, first, bound, outputs;
  float det;
  bool is_central;
  // Says whether the first `free` rows are independent and all pass through the flat's own vertex.
  bool starts_with_cobasis;

  alignas(32) float columns[kMostFree + 1][kMostRows + kPadding];
  alignas(32) float output_columns[kMostFree + 1][kMostOutputs + kPadding];
  alignas(32) std::int32_t index[kMostRows + kPadding];
};

// The memory that one thread's vector code works in. Nothing in it has to be cleared between calls,
// because an entry of a table is read only after it has been written.
struct TinyWorkspace {
  static constexpr int kLength = TinyFlat::kMostRows + TinyFlat::kPadding;
  static constexpr int kHashBits = 11;

  alignas(32) std::uint32_t keys[(TinyFlat::kMostFree + 1) / 2][kLength];
  alignas(32) std::uint32_t places[kLength], marks[kLength];
  std::uint32_t last_of_hash[1 << kHashBits];
  alignas(32) float line_keys[kLength];

  // These hold the results of TinyLoops::line_vertices and TinyLoops::line_points.
  std::uint32_t found[kLength];
  float points[TinyFlat::kMostRows * TinyFlat::kMostOutputs + TinyFlat::kPadding];
};

struct TinyLoops {
  // A function returns this if a number is too large. The general search must then take over.
  static constexpr int kTooLarge = -2;
  // A function returns this if its line has no node, because the line belongs to another row.
  static constexpr int kCopy = -1;

  // Restricts the first `rows` rows of `parent` to the hyperplane of its row s. The child keeps
  // only the rows that cross it, and nearly always only the last of those that coincide. Returns
  // the position of the last row that contains the child, or −1 if there is none. If the child
  // plainly has no vertex and `rows` is above s, it may be left unfinished, with `first` at
  // `bound`.
  int (*restrict)(const TinyFlat& parent, int s, int rows, TinyFlat& child, TinyWorkspace& space);
  // Does the same for the outputs, and says whether they are still tiny.
  bool (*restrict_outputs)(const TinyFlat& parent, int s, TinyFlat& child);

  // Finds the vertices that belong to the line of a plane's row s, and returns their number. It
  // lists the last row through each of them in `found`, in ascending order. Returns kCopy if a
  // later row is that line.
  int (*line_vertices)(const TinyFlat& plane, int s, TinyWorkspace& space);
  // After line_vertices, writes the outputs at its `count` vertices to `points`, one after another.
  // Returns false if they are too large.
  bool (*line_points)(const TinyFlat& plane, int s, int count, TinyWorkspace& space);
  // Counts the points in which the rows before s meet the line of row s. Returns kCopy if one of
  // those rows is that line.
  int (*points_before)(const TinyFlat& plane, int s, TinyWorkspace& space);
};

}  // namespace zerove
