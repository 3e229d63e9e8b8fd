// One node of the search: a flat, and the dictionary restricted to it.
#pragma once

#include <algorithm>
#include <climits>
#include <span>
#include <vector>

namespace zerove {

// Column 0 is the constant g, and columns 1…free are the free cobasic variables in index order.
// Entries are integers over the denominator `det`. Cobasic hyperplanes keep their (unit) rows.
template <class Int>
struct Flat {
  static constexpr int kNoRow = INT_MAX;  // in the cobasis, for a column that is all zero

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

  int rank() const {
    return int(std::find(cobasis.begin(), cobasis.end(), kNoRow) - cobasis.begin());
  }
  bool has_full_rank() const { return rank() == free; }

  // Whether only cobasic rows are left up to s, so that its subtree is this flat's own vertex.
  bool is_own_vertex(int s) const { return s == free - 1; }

  // Whether every row passes through the flat's own vertex.
  bool is_central() const {
    for (int h = rows; h--;)
      if (row(h)[0] != 0) return false;
    return true;
  }

  // `gone` descends. Keeps `bound` before the same rows; `first` is the caller's to set.
  void drop_rows(std::span<const int> gone) {
    if (gone.empty()) return;
    const size_t size = width();
    int kept = gone.back(), below = 0;
    for (size_t i = gone.size(); i--;) {
      const int begin = gone[i] + 1, end = i ? gone[i - 1] : rows;
      below += gone[i] < bound;
      if (begin == end) continue;
      std::move(crossing.begin() + begin * size, crossing.begin() + end * size,
                crossing.begin() + kept * size);
      std::copy(index.begin() + begin, index.begin() + end, index.begin() + kept);
      kept += end - begin;
    }
    rows = kept;
    bound -= below;
  }

  // Keeps `count` columns from `first` on, which then holds the constants. New columns are zero.
  void keep_columns(int first, int count) {
    const size_t from = width(), kept = std::min(count, width() - first);
    for (auto* cells : {&crossing, &outputs, &guards}) {
      const size_t size = cells == &crossing ? rows : cells->size() / from;
      std::vector<Int> wider(count > width() - first ? size * count : 0);
      Int* to = wider.empty() ? cells->data() : wider.data();
      for (size_t h = 0; h < size; ++h)
        for (size_t j = 0; j < kept; ++j) to[h * count + j] = (*cells)[h * from + first + j];
      if (!wider.empty()) cells->swap(wider);
      if (cells != &crossing) cells->resize(size * count);
    }
    cobasis.erase(cobasis.begin(), cobasis.begin() + first);
    cobasis.resize(free = count - 1, kNoRow);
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
