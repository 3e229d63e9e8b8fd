// One node of the search: a flat, and the dictionary restricted to it.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace zerove {

// Column 0 is the constant g, and columns 1…free are the free cobasic variables in index order.
// Entries are integers over the denominator `det`. Cobasic hyperplanes keep their (unit) rows.
template <class Int>
struct Flat {
  int free = 0;
  Int det = 1;
  std::vector<int> cobasis;     // the hyperplane of each free column
  std::vector<int> containing;  // the hyperplanes that this flat lies in, and its parent does not

  int rows = 0;            // how many hyperplanes cross the flat
  std::vector<int> index;  // their indices, ascending
  int first = 0;           // rows first…bound−1 have children
  int bound = 0;
  bool degenerate = true;  // whether its children may well hold coincident rows

  std::vector<Int> crossing;  // the rows of those hyperplanes
  std::vector<Int> outputs;
  std::vector<Int> guards;

  int width() const { return free + 1; }
  const Int* row(int h) const { return crossing.data() + size_t(h) * width(); }

  // Whether only cobasic rows are left up to s, so that its subtree is this flat's own vertex.
  bool is_own_vertex(int s) const { return s == free - 1; }

  // Keeps `bound` before the same rows. `first` is the caller's to set.
  template <class Goes>
  void drop_rows(Goes goes) {
    Int* const cells = crossing.data();
    const size_t size = width();
    int kept = 0, below = 0;
    for (int h = 0, end = rows, first_above = bound; h < end; ++h) {
      if (goes(h)) continue;
      below += h < first_above;
      if (kept < h)
        for (size_t j = 0; j < size; ++j) cells[kept * size + j] = std::move(cells[h * size + j]);
      index[kept++] = index[h];
    }
    rows = kept;
    bound = below;
  }

  // The first row whose index is at least i.
  int position(int i) const {
    return int(std::lower_bound(index.begin(), index.begin() + rows, i) - index.begin());
  }
};

template <class Int>
void add_containing(std::span<const Flat<Int>> flats, std::vector<int>& hyperplanes) {
  for (const auto& flat : flats)
    hyperplanes.insert(hyperplanes.end(), flat.containing.begin(), flat.containing.end());
}

template <class Int>
bool is_constant(const Int* row, int free) {
  for (int j = free; j > 0; --j)
    if (row[j] != 0) return false;
  return true;
}

// The reverse Zero pivot of a row that is not constant: its last non-zero free column.
template <class Int>
int leaving_column(const Int* row, int free) {
  while (row[free] == 0) --free;
  return free;
}

}  // namespace zerove
