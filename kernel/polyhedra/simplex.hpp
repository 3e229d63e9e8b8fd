// The simplicial cone of the first independent rows.
//
// The double description method needs a cone whose corners and edges are known before it can cut.
// Both the cutter and the subdivision start from this one.
#pragma once

#include "interrupts.hpp"
#include "numbers/integers.hpp"

namespace zerove {

struct Simplex {
  // The positions of the chosen rows, in ascending order.
  std::vector<size_t> rows;
  // The i-th chosen row is positive at corner i, and the other chosen rows are zero there. The
  // corner's coordinates are the minors of those other rows.
  Matrix corners;
};

// Returns the row at a position, or null after the last one.
using RowAt = std::function<const std::vector<Big>*(size_t position)>;

// Each row has `width` entries. Throws std::invalid_argument if their rank is less than that.
Simplex first_simplex(const RowAt& row_at, size_t width, Interrupts& interrupts);

inline Simplex first_simplex(const Matrix& rows, size_t width, Interrupts& interrupts) {
  auto row_at = [&](size_t h) { return h < rows.size() ? &rows[h] : nullptr; };
  return first_simplex(row_at, width, interrupts);
}

}  // namespace zerove
