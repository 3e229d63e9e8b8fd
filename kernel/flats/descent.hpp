// What the searches of the Zero tree share: a stack of flats, and the walk over a range.
#pragma once

#include "flats/flat.hpp"
#include "run/task_tree.hpp"

namespace zerove {

// The flats from the root down to the one that was entered last. A search adds:
//
//   enter(depth, s)    makes the child s the flat at depth + 1, or says that its subtree is empty
//   is_leaf(depth, s)  whether that subtree is searched in one piece
//   size(depth, s)     roughly how many results it holds at most
//   odds(depth)        with which to sample each child
//   run(…)             see Walker
template <class Int>
class Descent {
 public:
  const Flat<Int>& flat(int depth) const { return stack_[depth]; }

  // The path to the child s of the flat at `depth`.
  Path path(int depth, int s) const {
    Path path(path_.begin(), path_.begin() + depth);
    path.push_back(stack_[depth].index[s]);
    return path;
  }

  // For a single descent: frees the numbers of a flat whose child has been entered.
  // Nothing else can be entered from it, until `restart`.
  void release(size_t depth) {
    for (auto* cells : {&stack_[depth].crossing, &stack_[depth].outputs, &stack_[depth].guards})
      std::vector<Int>().swap(*cells);
  }
  void restart() { entered_ = 0; }

 protected:
  explicit Descent(size_t depths) : stack_(depths), path_(depths) {}

  // Calls `make`, unless the child is on the stack already.
  template <class Make>
  bool enter_by(size_t depth, int s, Make&& make) {
    const int index = stack_[depth].index[s];
    if (depth < entered_ && path_[depth] == index) return true;
    entered_ = depth;
    path_[depth] = index;
    if (!make()) return false;
    ++entered_;
    return true;
  }

  // Whether to hand the range back from this child on, which then becomes its stop.
  bool gives_up(Range& range, int depth, int s, const Printer& printer,
                const Allowance& allowance) const {
    if (!allowance.is_spent(printer)) [[likely]]
      return false;
    Path reached = path(depth, s);
    if (reached <= range.start) return false;
    range.stop = std::move(reached);
    return true;
  }

  std::vector<Flat<Int>> stack_;
  Path path_;  // the hyperplanes entered, of which `entered_` are current
  size_t entered_ = 0;
};

// Calls visit(depth, s, whole) on each child that reaches into `range`, in order, and
// leave(depth) after each that was entered. `whole` says that all of its subtree is in the range.
// Inlining it into itself would only lengthen the build.
template <class Search, class Visit, class Leave>
[[gnu::noinline]] bool walk(Search& search, const Range& range, Visit&& visit, Leave&& leave,
                            size_t depth = 0, bool at_start = true, bool at_stop = true) {
  const auto& flat = search.flat(depth);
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
    const Step step = visit(int(depth), s, !stops && (!starts || depth + 1 == range.start.size()));
    if (step == Step::halt) return false;
    if (step != Step::enter || !search.enter(depth, s)) continue;
    const bool goes_on = walk(search, range, visit, leave, depth + 1, starts, stops);
    leave(int(depth));
    if (!goes_on) return false;
  }
  return true;
}

template <class Search, class Visit>
bool walk(Search& search, const Range& range, Visit&& visit) {
  return walk(search, range, visit, [](int) {});
}

// C(n, k). Only products and quotients, so that every IEEE machine splits shards alike.
inline double binomial(int n, int k) {
  double value = 1;
  for (int i = 1; i <= std::min(k, n - k) && value < 1e290; ++i) value = value * (n + 1 - i) / i;
  return value;
}

}  // namespace zerove
