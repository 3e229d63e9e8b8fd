// The Zero-rule search, once for every arithmetic. docs/algorithm.md says why it is right.
#pragma once

#include "flats/coincident.hpp"
#include "flats/elimination.hpp"
#include "flats/plane.hpp"
#include "run/range.hpp"

namespace zerove {

template <class A>
class Search {
 public:
  using Int = typename A::Int;

  Search(const Flat<Int>& root, bool one_cell, i64 bits, const Style& style, Interrupts& interrupts)
      : interrupts_(interrupts),
        arithmetic_(bits, interrupts),
        planes_(arithmetic_),
        one_cell_(one_cell),
        merges_(!style.lists_incidence()),
        stack_(root.free - 1),
        path_(root.free - 1) {
    stack_[0] = root;
    if (style.numbers == Numbers::none) stack_[0].outputs.clear();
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
    walk(range, [&](int depth, int s, bool whole) {
      if (whole && stack_[depth].is_own_vertex(s)) {
        found += own_vertex(depth, printer);
        return Step::skip;
      }
      if (stack_[depth].free > 2) return Step::enter;
      interrupts_.tick(stack_[depth].rows);
      found += planes_.search(s, stack_, printer);
      return Step::skip;
    });
    printer.flush();
    return found;
  }

  enum class Step { enter, skip, halt };

  // Calls visit(depth, s, whole) on each child that reaches into `range`, in order.
  // `whole` says that all of its subtree is in the range.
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
      const Step step =
          visit(int(depth), s, !stops && (!starts || depth + 1 == range.start.size()));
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
  // The flat's dictionary as it stands. Every other row is above the free cobasis, so the
  // lex-min test asks that none of them passes through the vertex.
  bool own_vertex(int depth, Printer& printer) {
    const Flat<Int>& flat = stack_[depth];
    for (int h = flat.free; h < flat.rows; ++h)
      if (flat.row(h)[0] == 0) return false;
    for (size_t i = 0; i < flat.guards.size(); i += flat.width())
      if (flat.guards[i] < 0) return false;
    if (!printer.prints()) return true;

    if (printer.lists_incidence()) {
      printer.incidence = flat.cobasis;
      add_containing<Int>(std::span(stack_).first(depth + 1), printer.incidence);
    }
    point_.resize(flat.outputs.size() / flat.width());
    for (size_t i = 0; i < point_.size(); ++i) point_[i] = flat.outputs[i * flat.width()];
    printer.template print<A>(point_);
    return true;
  }

  // The reverse Zero pivot of row s, less the column that it fixes.
  bool restrict(const Flat<Int>& parent, int s, Flat<Int>& child) {
    const Elimination<A> eliminate(arithmetic_, parent, s);
    interrupts_.tick(i64(parent.rows) * parent.free);
    child.free = parent.free - 1;

    eliminate(parent.guards, child.guards);
    for (size_t i = 0; i < child.guards.size(); i += child.width())
      if (!can_hold(&child.guards[i], child.free)) return false;

    eliminate.crossing(child);
    child.containing.assign(1, parent.index[s]);
    auto is_idle = [&](int h) { return is_constant(child.row(h), child.free); };
    bool any_idle = false;
    for (int h = child.rows; h--;) {
      if (!is_idle(h)) continue;
      any_idle = true;
      if (child.row(h)[0] != 0) continue;
      if (h >= s) return false;  // every dictionary below would fail the lex-min test
      child.containing.push_back(child.index[h]);
    }
    if (any_idle) child.drop_rows(is_idle);

    eliminate(parent.outputs, child.outputs);
    eliminate.cobasis(child);
    // Coincident rows are looked for only where the input has shown itself degenerate.
    child.degenerate = any_idle || parent.degenerate;
    if constexpr (is_narrow<A>)
      if (child.degenerate && merges_ && child.bound > child.free)
        child.degenerate = coincident_.merge(arithmetic_, child);
    child.first = child.position(child.cobasis.back());
    return true;
  }

  // False if the guard is plainly negative wherever a vertex could be kept. Within one cell the
  // free variables are not negative either, so only a positive coefficient can save it.
  bool can_hold(const Int* guard, int free) const {
    if (guard[0] >= 0) return true;
    if (!one_cell_) return !is_constant(guard, free);
    return std::any_of(guard + 1, guard + 1 + free, [](const Int& a) { return a > 0; });
  }

  Interrupts& interrupts_;
  A arithmetic_;
  PlaneSearch<A> planes_;
  bool one_cell_, merges_;
  std::vector<Flat<Int>> stack_;  // from the root down to a plane
  Path path_;                     // the hyperplanes entered, of which `entered_` are current
  size_t entered_ = 0;
  CoincidentRows coincident_;
  std::vector<Int> point_;
};

}  // namespace zerove
