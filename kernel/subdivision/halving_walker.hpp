// One thread's walk through the binary tree of a subdivision. All engines derive from this class,
// so they have the same places, and a checkpoint or a shard of one suits the others.
//
// A path has a 0 for each step into a positive half, and a 1 for each step into a negative half. So
// the path {2} is the end of the tree. The first few steps choose an orthant, which means the signs
// of those walls of the starting cone that are not guards. Only the nodes from there on have cells.
// Cells are made lazily: `step` only moves along the path, and `node` does the splits.
#pragma once

#include <cmath>

#include "run/tree.hpp"

namespace zerove {

// `Node` has a method is_leaf(), and `Engine` has these:
//
//   make_root(node, steps)         makes the node of the orthant that these steps have chosen
//   make_half(parent, half, node)  makes the positive (0) or the negative (1) half of a node
//   estimated_leaves(node)         guesses the leaves below a node, or below any orthant if null
template <class Engine, class Node>
class HalvingWalker : public TreeWalker {
 public:
  Path task_end(const Range& range, double grain) override {
    Path end = range.stop;
    double total = 0;
    // A subtree that is too large for a task counts as 1, and is entered. Others are taken whole.
    // The way down to the first of those is free. A task that ended on that way would take almost
    // no time, and Run would raise the grain before it knew what a leaf costs.
    walk(range, [&] {
      const double leaves = leaves_below(), more = leaves > grain ? double(total > 0) : leaves;
      if (total > 0 && total + more > grain) return end = path(), Step::halt;
      total += more;
      return leaves > grain ? Step::enter : Step::skip;
    });
    return end;
  }

  Sample sample(std::mt19937_64& random, double grain, Printer& printer) override {
    Sample sample;
    for (depth_ = 0; !is_empty_ && !is_leaf() && leaves_below() > grain;) {
      const size_t depth = depth_;
      double odds[2];
      for (int half : {0, 1}) step(depth, half), odds[half] = leaves_below();
      step(depth, int(sample.pick(odds, random)));
    }
    sample.path = path();
    sample.search(*this, printer);
    return sample;
  }

  void visit_top(size_t depth, const std::function<void(const Path&)>& visit) override {
    walk({{}, {2}}, [&] {
      if (depth_ > 0) visit(path());
      return depth_ < depth ? Step::enter : Step::skip;
    });
  }

 protected:
  explicit HalvingWalker(size_t orthant_steps) : root_depth_(orthant_steps) {}

  // Calls `visit` on each node in the range, and enters the node if that returns Step::enter. This
  // stops early if the allowance is spent, as Walker::run says.
  template <class Visit>
  void visit_nodes(Range& range, Printer& printer, const Allowance& allowance, Visit&& visit) {
    walk(range, [&] {
      if (allowance.is_spent(printer) && path() > range.start)
        return range.stop = path(), Step::halt;
      return depth_ < root_depth_ ? Step::enter : visit(node());
    });
    printer.flush();
  }

  const size_t root_depth_;  // The least depth at which nodes have cells.
  bool is_empty_ = false;    // Whether the guards leave no region at all.

 private:
  Engine& engine() { return static_cast<Engine&>(*this); }

  // Calls `visit` at the nodes in `range`, each before its children. The Step that it returns says
  // how to go on. This is a loop and not a recursion, because the tree may be very deep.
  template <class Visit>
  void walk(const Range& range, Visit&& visit) {
    const auto &start = range.start, &stop = range.stop;
    if (is_empty_ || start >= stop) return;
    size_t agreed = 0;  // How many first steps the path has in common with `stop`.
    bool is_above_start = !start.empty();
    for (depth_ = 0;;) {
      // The nodes above `start` are entered without a visit, since they belong to earlier ranges.
      const Step next = is_above_start ? Step::enter : visit();
      if (next == Step::halt) return;
      size_t depth = depth_;
      int half = is_above_start ? start[depth] : 0;
      if (next == Step::enter && half < 2 && !is_leaf()) {
        is_above_start = is_above_start && depth + 1 < start.size();
      } else {
        // Climb to the nearest node whose negative half is still to come.
        while (depth > 0 && path_[depth - 1] == 1) --depth;
        if (depth-- == 0) return;
        half = 1, is_above_start = false;
      }
      if (agreed >= depth) {
        agreed = depth + (half == stop[depth]);
        if (half > stop[depth] || agreed == stop.size()) return;
      }
      step(depth, half);
    }
  }

  // Moves to one half of the path's node at `depth`. If the path changes there, the nodes that were
  // made further down are no longer valid.
  void step(size_t depth, int half) {
    depth_ = depth + 1;
    if (depth == path_.size()) path_.push_back(-1);
    if (std::exchange(path_[depth], half) != half)
      valid_nodes_ = std::min(valid_nodes_, depth_ - std::min(depth_, root_depth_));
  }

  Path path() const { return {path_.begin(), path_.begin() + depth_}; }
  bool is_leaf() { return depth_ >= root_depth_ && node().is_leaf(); }

  // Returns the current node. It first makes those nodes on the way to it that are not valid.
  Node& node() {
    const size_t depth = depth_ - root_depth_;
    while (nodes_.size() <= depth) nodes_.push_back(std::make_unique<Node>());
    for (size_t& k = valid_nodes_; k <= depth; ++k)
      if (k > 0)
        engine().make_half(*nodes_[k - 1], path_[root_depth_ + k - 1], *nodes_[k]);
      else
        engine().make_root(*nodes_[0], std::span(path_).first(root_depth_));
    return *nodes_[depth];
  }

  // Guesses how many leaves are below the current place, to size tasks and to weight samples.
  double leaves_below() {
    constexpr double kMostLeaves = 1e290;  // This keeps sums of estimates finite.
    const bool has_node = depth_ >= root_depth_;
    const double orthants = has_node ? 1 : std::exp2(root_depth_ - depth_);
    return std::min(orthants * engine().estimated_leaves(has_node ? &node() : nullptr),
                    kMostLeaves);
  }

  // The walk is at the end of the first `depth_` steps of `path_`. Any further steps are left over
  // from an earlier descent, whose nodes can be used again if the walk goes the same way.
  Path path_;
  size_t depth_ = 0;
  // The nodes along `path_`, from `root_depth_` on. Only the first `valid_nodes_` are up to date.
  std::vector<std::unique_ptr<Node>> nodes_;
  size_t valid_nodes_ = 0;
};

}  // namespace zerove
