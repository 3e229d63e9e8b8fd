// One fraction-free pivot, which takes a flat's rows to those of a child.
#pragma once

#include <cstring>
#include <type_traits>

#include "flats/flat.hpp"

namespace zerove {

// Row s enters, and its last non-zero free column leaves and is dropped.
template <class A>
class Elimination {
  using Int = typename A::Int;

 public:
  Elimination(A& arithmetic, const Flat<Int>& parent, int s)
      : arithmetic_(arithmetic),
        parent_(parent),
        s_(s),
        r_(leaving_column(parent.row(s), parent.free)),
        det_(arithmetic.divisor(parent.det)),
        keeps_det_(parent.row(s)[r_] == parent.det || -parent.row(s)[r_] == parent.det) {}

  // If not, the row is only multiplied by a positive factor.
  bool changes(int h) const { return parent_.row(h)[r_] != 0; }

  void operator()(const std::vector<Int>& from, std::vector<Int>& to) const {
    if (from.empty()) return;
    const size_t rows = from.size() / parent_.width();
    to.resize(rows * parent_.free);
    apply(from.data(), rows, rows, to.data());
  }

  // The parent's first `rows`, without s itself.
  void crossing(Flat<Int>& child, int rows) const {
    child.rows = rows - 1;
    child.bound = s_;
    const size_t cells = size_t(child.rows) * parent_.free;
    if (child.crossing.size() < cells) child.crossing.resize(cells);
    if (child.index.size() < size_t(child.rows)) child.index.resize(child.rows);
    const auto index = parent_.index.begin();
    std::copy(index + s_ + 1, index + rows, std::copy_n(index, s_, child.index.begin()));
    apply(parent_.row(0), rows, s_, child.crossing.data());
  }

  void cobasis(Flat<Int>& child) const {
    child.det = parent_.row(s_)[r_];
    child.det *= sign(child.det);
    child.cobasis.resize(child.free);
    for (int j = 0; j < child.free; ++j) child.cobasis[j] = parent_.cobasis[j + (j + 1 >= r_)];
  }

 private:
  static constexpr int kLeastSparse = 6;

  void apply(const Int* from, size_t rows, size_t skipped, Int* to) const {
    if (!keeps_det_ || parent_.free < kLeastSparse)
      return apply_by_columns(from, rows, skipped, to);
    apply_by_rows(from, skipped, to);
    if (skipped < rows)
      apply_by_rows(from + (skipped + 1) * parent_.width(), rows - skipped - 1,
                    to + skipped * parent_.free);
  }

  // Where the determinant stays, as in cubes and root systems, most entries stay too.
  void apply_by_rows(const Int* from, size_t rows, Int* to) const {
    if (rows == 0) return;
    const size_t r = r_, width = parent_.width(), free = width - 1;
    std::copy_n(from, r, to);
    for (size_t h = 0; h + 1 < rows; ++h)
      copy_row(from + h * width + r + 1, free, to + h * free + r);
    std::copy(from + rows * width - (free - r), from + rows * width, to + rows * free - (free - r));

    const Int* entering = parent_.row(s_);
    for (size_t h = 0; h < rows; ++h, from += width, to += free)
      for (size_t j = 0; j < width && from[r] != 0; ++j)
        if (j != r && entering[j] != 0)
          arithmetic_.pivot(det_, entering[r], entering[j])(to[j - (j > r)], from[j], from[r]);
  }

  // For four entries or more. A call of memmove would cost more than the copying.
  static void copy_row(const Int* from, size_t size, Int* to) {
    if constexpr (std::is_trivially_copyable_v<Int>) {
      for (size_t j = 0; j + 4 < size; j += 4) std::memcpy(to + j, from + j, 4 * sizeof(Int));
      std::memcpy(to + size - 4, from + size - 4, 4 * sizeof(Int));
    } else {
      std::copy_n(from, size, to);
    }
  }

  // A column's factors stay in registers.
  void apply_by_columns(const Int* from, size_t rows, size_t skipped, Int* to) const {
    const size_t r = r_, width = parent_.width();
    const Int* entering = parent_.row(s_);
    for (size_t j = 0; j < width; ++j) {
      if (j == r) continue;
      const auto pivot = arithmetic_.pivot(det_, entering[r], entering[j]);
      size_t out = j - (j > r);
      auto sweep = [&](size_t first, size_t last) {
        for (size_t at = first * width; at < last * width; at += width, out += width - 1)
          pivot(to[out], from[at + j], from[at + r]);
      };
      sweep(0, skipped);
      sweep(skipped + 1, rows);
    }
  }

  A& arithmetic_;
  const Flat<Int>& parent_;
  const int s_, r_;
  const typename A::Divisor det_;
  const bool keeps_det_;
};

}  // namespace zerove
