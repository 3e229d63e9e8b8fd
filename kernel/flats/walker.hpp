// Splits a search of flats into tasks, and samples it. Sizes steer effort and decide no result.
#pragma once

#include "flats/descent.hpp"
#include "run/tree.hpp"

namespace zerove {

// `Search` is a Descent.
template <class Search>
class FlatWalker : public TreeWalker {
 public:
  template <class... Arguments>
  explicit FlatWalker(Arguments&&... arguments) : search_(arguments...) {}

  u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
    return search_.run(range, printer, allowance);
  }

  std::string tally() override {
    if constexpr (requires { search_.tally(); }) return search_.tally();
    return {};
  }

  Path task_end(const Range& range, double grain) override {
    Path end = range.stop;
    double size = 0;
    walk(search_, range, [&](int depth, int s, bool whole) {
      if (!whole) return Step::enter;
      const double pass = search_.flat(depth).rows / 8, most = search_.size(depth, s) + pass;
      const bool split = most > grain && !search_.is_leaf(depth, s);
      const double more = split ? pass : most;
      const bool is_full = size > 0 && size + more > grain;
      if ((split || is_full) && repeats(depth, s)) return Step::skip;
      if (is_full) {
        end = search_.path(depth, s);
        return Step::halt;
      }
      size += more;
      return split ? Step::enter : Step::skip;
    });
    return end;
  }

  Sample sample(std::mt19937_64& random, double grain, Printer& printer) override {
    // In high dimension, a whole stack of large flats takes gigabytes.
    constexpr size_t kLargeFlat = 1 << 14;
    Sample sample;
    search_.restart();
    for (int depth = 0;; ++depth) {
      const auto& flat = search_.flat(depth);
      const std::vector<double> odds = sample.timed([&] { return search_.odds(depth); });
      if (std::none_of(odds.begin(), odds.end(), [](double x) { return x > 0; })) return sample;
      const int s = flat.first + int(sample.pick(odds, random));
      sample.path = search_.path(depth, s);
      if (search_.is_leaf(depth, s) || search_.size(depth, s) <= grain) break;
      if (!sample.timed([&] { return !repeats(depth, s) && search_.enter(depth, s); }))
        return sample;
      if (depth > 0 && flat.crossing.size() + flat.outputs.size() > kLargeFlat)
        search_.release(depth);
    }
    sample.search(*this, printer);
    return sample;
  }

  void visit_top(size_t most, const std::function<void(const Path&)>& visit) override {
    walk(search_, {{}, {INT_MAX}}, [&](int depth, int s, bool) {
      visit(search_.path(depth, s));
      return size_t(depth + 1) < most && !search_.is_leaf(depth, s) ? Step::enter : Step::skip;
    });
  }

 private:
  // Whether the search knows the child's subtree from its siblings', and so should keep them in one
  // task.
  bool repeats(int depth, int s) {
    if constexpr (requires { search_.repeats(depth, s); }) return search_.repeats(depth, s);
    return false;
  }

  Search search_;
};

// The tree of a search, which takes a root, its rules, a style and the interrupts.
template <class Search, class Root, class Rules>
class FlatTree : public Tree {
 public:
  FlatTree(Root root, Rules rules) : root_(std::move(root)), rules_(std::move(rules)) {}

  std::unique_ptr<TreeWalker> tree_walker(const Style& style,
                                          Interrupts& interrupts) const override {
    return std::make_unique<FlatWalker<Search>>(root_, rules_, style, interrupts);
  }

 private:
  const Root root_;
  const Rules rules_;
};

template <class Search, class Root, class Rules>
std::shared_ptr<Tree> make_flat_tree(Root root, Rules rules, int end) {
  auto tree = std::make_shared<FlatTree<Search, Root, Rules>>(std::move(root), std::move(rules));
  tree->end = {end};
  return tree;
}

}  // namespace zerove
