// One fraction-free pivot, which takes a flat's rows to those of a child.
#pragma once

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
        det_(arithmetic.divisor(parent.det)) {}

  void operator()(const std::vector<Int>& from, std::vector<Int>& to) const {
    if (from.empty()) return;
    const size_t rows = from.size() / parent_.width();
    to.resize(rows * parent_.free);
    apply(from.data(), rows, rows, to.data());
  }

  // All hyperplanes but s itself.
  void crossing(Flat<Int>& child) const {
    child.rows = parent_.rows - 1;
    child.bound = s_;
    if (child.index.size() < size_t(child.rows)) {
      child.index.resize(child.rows);
      child.crossing.resize(size_t(child.rows) * parent_.free);
    }
    for (int h = 0; h < child.rows; ++h) child.index[h] = parent_.index[h + (h >= s_)];
    apply(parent_.row(0), parent_.rows, s_, child.crossing.data());
  }

  void cobasis(Flat<Int>& child) const {
    child.det = parent_.row(s_)[r_];
    child.det *= sign(child.det);
    child.cobasis.resize(child.free);
    for (int j = 0; j < child.free; ++j) child.cobasis[j] = parent_.cobasis[j + (j + 1 >= r_)];
  }

 private:
  // A column at a time, so that its factors stay in registers.
  void apply(const Int* from, size_t rows, size_t skipped, Int* to) const {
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
};

}  // namespace zerove
