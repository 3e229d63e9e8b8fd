// The last two levels of the Zero tree in a tiny plane: the points on one line.
//
// On the line, a row is level + slope·t. Its key is level/slope as a float, and two rows have the
// same key just if they cross the line at one point. A tiny plane has few rows, so comparing a
// vector of keys with each later key is faster than any table.
#pragma once

#include "lanes/tiny_pivot.hpp"

namespace zerove {
namespace {

// Gives each of the first `rows` rows its key on the line of row s. A row that does not cross the
// line gets NaN, which equals no key, and so does the padding. Returns kTooLarge, or kCopy if a row
// from `first_copy` on contains the line, or else 0.
[[gnu::always_inline]] inline int fill_tiny_keys(const TinyFlat& plane, int s, int rows,
                                                 int first_copy, float* keys) {
  const TinyPivot pivot(plane, s, 2);
  const float *leaving = plane.columns[pivot.leaving()], *staying = plane.columns[pivot.source(1)];
  const Floats to_level = pivot.factor(0), to_slope = pivot.factor(1);
  // Each level and slope below is a multiple of the determinant, which cancels in the key.
  const Floats most = all_of(TinyFlat::kMostSize * plane.det);
  Int32s too_large = {}, is_copy = {};
  for (int h = 0; h < rows; h += kFloats) {
    const Floats y = load(leaving + h);
    const Floats level = pivot.cross(load(plane.columns[0] + h), y, to_level),
                 slope = pivot.cross(load(staying + h), y, to_slope);
    const Floats size = absolute(level) + absolute(slope);
    const Int32s position = positions_from(h), is_row = position < rows;
    too_large |= size > most;
    is_copy |= (size == 0) & is_row & (position >= first_copy);
    // A float whose bits are all set is a NaN.
    store(Floats(Int32s(level / slope) | (slope == 0) | ~is_row), keys + h);
  }
  return bits_of(too_large) ? TinyLoops::kTooLarge : bits_of(is_copy) ? TinyLoops::kCopy : 0;
}

// Lists the rows before s that have a key which no later row has, and returns their number.
[[gnu::always_inline]] inline int list_last_rows(const float* keys, int rows, int s,
                                                 std::uint32_t* found) {
  int count = 0;
  for (int first = 0; first < s; first += kFloats) {
    const Floats block = load(keys + first);
    Int32s is_repeated = {};
    for (int i = 1; i < kFloats; ++i)
      is_repeated |= (block == all_of(keys[first + i])) & (positions_from(0) < i);
    for (int h = first + kFloats; h < rows; h += kFloats) {
      Int32s matches = {};
      for (int i = 0; i < kFloats; ++i) matches |= block == all_of(keys[h + i]);
      is_repeated |= matches;
    }
    const Int32s has_key = block == block;
    const unsigned bits = bits_of(has_key & ~is_repeated & (positions_from(first) < s));
    store(packing_order(bits) + first, found + count);
    count += __builtin_popcount(bits);
  }
  return count;
}

// See TinyLoops::line_vertices.
int tiny_line_vertices(const TinyFlat& plane, int s, TinyWorkspace& space) {
  const int failure = fill_tiny_keys(plane, s, plane.rows, s + 1, space.line_keys);
  return failure ? failure : list_last_rows(space.line_keys, plane.rows, s, space.found);
}

// See TinyLoops::points_before.
int tiny_points_before(const TinyFlat& plane, int s, TinyWorkspace& space) {
  const int failure = fill_tiny_keys(plane, s, s, 0, space.line_keys);
  return failure ? failure : list_last_rows(space.line_keys, s, s, space.found);
}

// See TinyLoops::line_points. A line has few vertices, so here a vector holds the outputs of one.
bool tiny_line_points(const TinyFlat& plane, int s, int count, TinyWorkspace& space) {
  const TinyPivot pivot(plane, s, 2);
  const int leaving = pivot.leaving(), staying = pivot.source(1), outputs = plane.outputs;
  const Floats to_level = pivot.factor(0), to_slope = pivot.factor(1);
  Floats levels[TinyFlat::kMostOutputs / kFloats], slopes[TinyFlat::kMostOutputs / kFloats];
  Int32s too_large = {};
  for (int i = 0; i < outputs; i += kFloats) {
    const Floats y = load(plane.output_columns[leaving] + i);
    levels[i / kFloats] = pivot(load(plane.output_columns[0] + i), y, to_level);
    slopes[i / kFloats] = pivot(load(plane.output_columns[staying] + i), y, to_slope);
    too_large |= is_too_large(absolute(levels[i / kFloats]) + absolute(slopes[i / kFloats]));
  }
  if (bits_of(too_large)) return false;

  float* point = space.points;
  for (int found = 0; found < count; ++found, point += outputs) {
    const int h = space.found[found];
    const Floats y = all_of(plane.columns[leaving][h]);
    const Floats level = pivot(all_of(plane.columns[0][h]), y, to_level),
                 slope = pivot(all_of(plane.columns[staying][h]), y, to_slope);
    // Taking the sign of the slope makes the point's denominator positive.
    const Floats det = with_sign_of(slope, all_of(pivot.det()));
    for (int i = 0; i < outputs; i += kFloats) {
      const Floats cross = plus_product(levels[i / kFloats] * slope, slopes[i / kFloats], -level);
      store(cross / det, point + i);
    }
  }
  return true;
}

}  // namespace
}  // namespace zerove
