// The Zero-rule search, once for every arithmetic. docs/algorithm.md says why it is right.
#pragma once

#include "flats/coincident.hpp"
#include "flats/elimination.hpp"
#include "flats/pencil.hpp"
#include "flats/plane.hpp"
#include "flats/simple_planes.hpp"
#include "run/task_tree.hpp"

namespace zerove {

struct Rules {
  i64 bits;        // every number is below 2^bits
  bool one_cell;   // see Problem
  bool shortcuts;  // whether to use the prunings that would move the task ends of stored shards
};

template <class A>
class Search {
 public:
  using Int = typename A::Int;

  Search(const Flat<Int>& root, const Rules& rules, const Style& style, Interrupts& interrupts)
      : interrupts_(interrupts),
        rules_(rules),
        arithmetic_(rules.bits, interrupts),
        planes_(arithmetic_, rules.bits),
        thin_planes_(arithmetic_, rules.bits),
        merges_(!style.lists_incidence()),
        stack_(root.free - 1),
        pencils_(root.free - 1),
        path_(root.free - 1) {
    stack_[0] = root;
    if (style.numbers == Numbers::none) stack_[0].outputs.clear();
    prepare(0);
  }

  const Flat<Int>& flat(int depth) const { return stack_[depth]; }

  // The path to the child s of the flat at `depth`.
  Path path(int depth, int s) const {
    Path path(path_.begin(), path_.begin() + depth);
    path.push_back(stack_[depth].index[s]);
    return path;
  }

  // See Walker::run.
  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    u64 found = 0;
    std::optional<Path> reached;
    walk(range, [&](int depth, int s, bool whole) {
      if (whole && allowance.is_spent(printer) && path(depth, s) > range.start) [[unlikely]] {
        reached = path(depth, s);
        return Step::halt;
      }
      if (whole && stack_[depth].is_own_vertex(s)) {
        found += own_vertex(depth, printer);
        return Step::skip;
      }
      if (!is_narrow<A> && whole && stack_[depth].free == 3)
        if (const auto vertices = simple_planes_.search(stack_[depth], s, printer)) {
          interrupts_.tick(i64(stack_[depth].rows) * s);
          found += *vertices;
          return Step::skip;
        }
      if (stack_[depth].free > 2) return Step::enter;
      found += search_line(depth, s, printer);
      return Step::skip;
    });
    printer.flush();
    if (reached) range.stop = *reached;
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
    const int index = parent.index[s];
    const Flat<Int>& rows = pencils_[depth].thins(s) ? pencils_[depth].thinned(parent, s) : parent;
    if (!restrict(rows, s, stack_[depth + 1]) || !prepare(depth + 1)) return false;
    path_[entered_++] = index;
    return true;
  }

  // For a single descent: frees the numbers of a flat whose child has been entered.
  // Nothing else can be entered from it, until `restart`.
  void release(size_t depth) {
    for (auto* cells : {&stack_[depth].crossing, &stack_[depth].outputs, &stack_[depth].guards})
      std::vector<Int>().swap(*cells);
  }
  void restart() { entered_ = 0; }

 private:
  // Returns false if the new flat at `depth` prints nothing.
  bool prepare(size_t depth) {
    Flat<Int>& flat = stack_[depth];
    if (rules_.shortcuts) {
      // The one vertex of a central flat is on the last row, and so belongs to that child.
      if (flat.is_central()) flat.first = flat.rows - 1;
      if (flat.first >= flat.bound) return false;
      pencils_[depth].find(arithmetic_, flat);
    }
    if (flat.free == 3) simple_planes_.forget();
    if (flat.free == 2) planes_.prepare(flat);
    return true;
  }

  size_t search_line(int depth, int s, Printer& printer) {
    const bool thins = pencils_[depth].thins(s);
    const Flat<Int>& plane = thins ? pencils_[depth].thinned(stack_[depth], s) : stack_[depth];
    if (thins) thin_planes_.prepare(plane);
    interrupts_.tick(plane.rows + plane.guards.size());
    return (thins ? thin_planes_ : planes_).search(s, stack_, printer);
  }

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
    size_t changed = 0;
    idle_.clear();
    for (int h = child.rows; h--;) {
      if (!eliminate.changes(h + (h >= s))) continue;
      ++changed;
      if (!is_constant(child.row(h), child.free)) continue;
      idle_.push_back(h);
      if (child.row(h)[0] != 0) continue;
      if (h >= s) return false;  // every dictionary below would fail the lex-min test
      child.containing.push_back(child.index[h]);
    }
    child.drop_rows(idle_);

    eliminate(parent.outputs, child.outputs);
    eliminate.cobasis(child);
    // Coincident rows are looked for only where the input has shown itself degenerate.
    child.degenerate = !idle_.empty() || parent.degenerate;
    const bool has_new_rows = changed > idle_.size() || !rules_.shortcuts;
    if constexpr (is_narrow<A>)
      if (child.degenerate && has_new_rows && merges_ && child.bound > child.free)
        child.degenerate = coincident_.merge(arithmetic_, child);
    child.first = child.position(child.cobasis.back());
    return true;
  }

  // False if the guard is plainly negative wherever a vertex could be kept. Within one cell the
  // free variables are not negative either, so only a positive coefficient can save it.
  bool can_hold(const Int* guard, int free) const {
    if (guard[0] >= 0) return true;
    if (!rules_.one_cell) return !is_constant(guard, free);
    return std::any_of(guard + 1, guard + 1 + free, [](const Int& a) { return a > 0; });
  }

  Interrupts& interrupts_;
  const Rules rules_;
  A arithmetic_;
  PlaneSearch<A> planes_, thin_planes_;
  SimplePlanes simple_planes_;
  const bool merges_;
  std::vector<Flat<Int>> stack_;  // from the root down to a plane
  std::vector<Pencil<A>> pencils_;
  Path path_;  // the hyperplanes entered, of which `entered_` are current
  size_t entered_ = 0;
  CoincidentRows coincident_;
  std::vector<int> idle_;  // the rows that no longer cross
  std::vector<Int> point_;
};

}  // namespace zerove
