// The Zero-rule search, once for every arithmetic. docs/algorithm.md says why it is right.
#pragma once

#include "plane.hpp"
#include "range.hpp"

namespace zerove {

template <class A>
class Search {
 public:
  using Int = typename A::Int;

  Search(const Flat<Int>& root, bool one_cell, i64 bits, Watch& watch)
      : watch_(watch),
        arithmetic_(bits, watch),
        planes_(arithmetic_),
        one_cell_(one_cell),
        stack_(root.free - 1),
        path_(root.free - 1) {
    stack_[0] = root;
    if (root.free == 2) planes_.prepare(stack_[0]);
  }

  const Flat<Int>& flat(int depth) const { return stack_[depth]; }

  // The path to the child s of the flat at `depth`.
  Path path(int depth, int s) const {
    Path path(path_.begin(), path_.begin() + depth);
    path.push_back(stack_[depth].index[s]);
    return path;
  }

  // Prints the vertices in `range`, and returns their number.
  u64 run(const Range& range, Printer& printer) {
    u64 found = 0;
    walk(range, [&](int depth, int s, bool) {
      if (stack_[depth].free > 2) return Step::enter;
      watch_.tick(stack_[depth].rows);
      found += planes_.search(s, stack_, printer);
      return Step::skip;
    });
    printer.flush();
    return found;
  }

  enum class Step { enter, skip, halt };

  // Calls visit(depth, s, whole) on each child that reaches into `range`, in order.
  // `whole` says that its subtree does not begin before the range.
  template <class Visit>
  bool walk(const Range& range, Visit&& visit, size_t depth = 0, bool at_start = true,
            bool at_stop = true) {
    const Flat<Int>& flat = stack_[depth];
    at_start = at_start && depth < range.start.size();
    int begin = flat.first, end = flat.bound;
    if (at_start) begin = std::max(begin, flat.position(range.start[depth]));
    if (at_stop) {
      if (depth == range.stop.size()) return true;
      end = std::min(end, flat.position(range.stop[depth] + (depth + 1 < range.stop.size())));
    }
    for (int s = begin; s < end; ++s) {
      const bool starts = at_start && flat.index[s] == range.start[depth];
      const bool stops = at_stop && flat.index[s] == range.stop[depth];
      const Step step = visit(int(depth), s, !starts || depth + 1 == range.start.size());
      if (step == Step::halt) return false;
      if (step == Step::enter && enter(depth, s) && !walk(range, visit, depth + 1, starts, stops))
        return false;
    }
    return true;
  }

  // Makes the child s the flat at depth + 1. Returns false if its subtree prints nothing.
  bool enter(size_t depth, int s) {
    const Flat<Int>& parent = stack_[depth];
    if (depth < entered_ && path_[depth] == parent.index[s]) return true;
    entered_ = depth;
    if (!restrict(parent, s, stack_[depth + 1])) return false;
    if (parent.free == 3) planes_.prepare(stack_[depth + 1]);
    path_[entered_++] = parent.index[s];
    return true;
  }

 private:
  // The reverse Zero pivot of row s, less the column that it fixes.
  bool restrict(const Flat<Int>& parent, int s, Flat<Int>& child) {
    const Int* entering = parent.row(s);
    const int r = leaving_column(entering, parent.free), free = parent.free - 1;
    const auto det = arithmetic_.divisor(parent.det);
    pivots_.clear();
    for (int j = 0; j <= parent.free; ++j)
      if (j != r) pivots_.push_back(arithmetic_.pivot(det, entering[r], entering[j]));
    watch_.tick(i64(parent.rows) * free);

    child.free = free;
    if (!restrict_all(parent.guards, r, child.guards,
                      [&](Int* row) { return can_hold(row, free); }))
      return false;
    if (!restrict_crossing(parent, s, r, child)) return false;
    restrict_all(parent.outputs, r, child.outputs, [](Int*) { return true; });
    child.det = entering[r] * sign(entering[r]);
    child.cobasis = parent.cobasis;
    child.cobasis.erase(child.cobasis.begin() + r - 1);
    child.first = child.position(child.cobasis.back());
    return true;
  }

  bool restrict_crossing(const Flat<Int>& parent, int s, int r, Flat<Int>& child) {
    const int width = child.width();
    if (child.index.size() < size_t(parent.rows)) {
      child.index.resize(parent.rows);
      child.crossing.resize(size_t(parent.rows) * width);
    }
    child.containing.assign(1, parent.index[s]);
    int rows = 0;
    for (int h = 0; h < parent.rows; ++h) {
      if (h == s) {
        child.bound = rows;
        continue;
      }
      Int* row = &child.crossing[size_t(rows) * width];
      restrict_row(parent.row(h), r, row, width);
      if (!is_constant(row, child.free)) {
        child.index[rows++] = parent.index[h];
      } else if (row[0] == 0) {
        if (h > s) return false;  // every dictionary below would fail the lex-min test
        child.containing.push_back(parent.index[h]);
      }
    }
    child.rows = rows;
    return true;
  }

  template <class Accept>
  bool restrict_all(const std::vector<Int>& from, int r, std::vector<Int>& to, Accept accept) {
    const size_t width = pivots_.size();
    if (to.empty()) to.resize(from.size() / (width + 1) * width);
    for (size_t i = 0, k = 0; k < to.size(); i += width + 1, k += width) {
      restrict_row(&from[i], r, &to[k], int(width));
      if (!accept(&to[k])) return false;
    }
    return true;
  }

  void restrict_row(const Int* from, int r, Int* to, int width) const {
    for (int j = 0; j < width; ++j) pivots_[j](to[j], from[j + (j >= r)], from[r]);
  }

  // False if the guard is plainly negative wherever a vertex could be kept. Within one cell the
  // free variables are not negative either, so only a positive coefficient can save it.
  bool can_hold(const Int* guard, int free) const {
    if (guard[0] >= 0) return true;
    if (!one_cell_) return !is_constant(guard, free);
    return std::any_of(guard + 1, guard + 1 + free, [](const Int& a) { return a > 0; });
  }

  Watch& watch_;
  A arithmetic_;
  PlaneSearch<A> planes_;
  bool one_cell_;
  std::vector<Flat<Int>> stack_;  // from the root down to a plane
  Path path_;                     // the hyperplanes entered, of which `entered_` are current
  size_t entered_ = 0;
  std::vector<typename A::Pivot> pivots_;
};

}  // namespace zerove
