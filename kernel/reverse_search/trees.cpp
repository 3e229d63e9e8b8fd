// Connects reverse search to kernel/run. Every node of this tree is a basis, which prints at most
// one row, before its children do. Nothing tells the size of a subtree beforehand, so tasks are cut
// by estimates.

#include "reverse_search/trees.hpp"

#include <chrono>
#include <climits>

#include "flats/forest.hpp"
#include "reverse_search/beam.hpp"
#include "reverse_search/corner_printer.hpp"
#include "reverse_search/cursor.hpp"
#include "reverse_search/lattice.hpp"

namespace zerove {
namespace {

class LexWalker : public TreeWalker {
 public:
  LexWalker(const Root& root, Sought sought, i64 least_bits, const Style& style,
            Interrupts& interrupts)
      : corners_(root, sought, style),
        cursor_(root.forms, corners_.rows(), least_bits, interrupts) {}

  u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
    u64 found = 0;
    for (bool more = cursor_.seek(range); more; more = cursor_.advance()) {
      if (allowance.is_spent(printer) && cursor_.path() > range.start) {
        range.stop = cursor_.path();
        break;
      }
      found += corners_.print(cursor_.dictionary(), printer);
    }
    printer.flush();
    return found;
  }

  // Adds whole subtrees to the task until it is about full. If a subtree seems too large, only its
  // top node is added, and its children are tried next.
  Path task_end(const Range& range, double grain) override {
    double size = 0;
    for (bool more = cursor_.seek(range); more;) {
      if (size > 0 && size >= grain / 2) return cursor_.path();
      beam_.start(cursor_, kWidthForTasks);
      while (size + beam_.total() <= grain && beam_.descend(random_)) continue;
      const bool fits = size + beam_.total() <= grain;
      size += fits ? beam_.total() : 1;
      more = fits ? cursor_.skip_subtree() : cursor_.advance();
    }
    return range.stop;
  }

  // Sends a beam as wide as the grain from the root to the leaves. The sample is one of its levels,
  // picked with a chance in proportion to the number of nodes that the level stands for.
  Sample sample(std::mt19937_64& random, double grain, Printer& printer) override {
    Sample sample;
    size_t sampled = 0, visited = 0;
    i64 work = 0;
    const auto began = std::chrono::steady_clock::now();
    cursor_.seek(kEverything);
    beam_.start(cursor_, size_t(std::clamp<double>(grain, kWidthForTasks, kMostWidth)));
    do {
      const std::span<const Beam::Node> nodes = beam_.nodes();
      visited += nodes.size();
      const double share = beam_.weight() * double(nodes.size()) / beam_.total();
      if (double(random() >> 11) * 0x1p-53 >= share) continue;
      sampled = nodes.size();
      sample.path = nodes[random() % sampled].path;
      sample.vertices = work = 0, printer.text.clear();
      for (const Beam::Node& node : nodes) {
        sample.vertices += corners_.print(node.dictionary, printer);
        work += node.dictionary.work();
      }
      printer.flush();
    } while (beam_.descend(random));

    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
    sample.weight = beam_.total() / double(sampled);
    sample.seconds = beam_.total() * took.count() / double(visited);
    sample.tally = tally_of<Big>({long(sampled), long(work)});
    return sample;
  }

  void visit_top(size_t depth, const std::function<void(const Path&)>& visit) override {
    cursor_.seek(kEverything);
    while (cursor_.path().size() < depth ? cursor_.advance() : cursor_.skip_subtree())
      visit(cursor_.path());
  }

 private:
  // A task's size need only be known roughly, and finding it must cost far less than the task.
  static constexpr size_t kWidthForTasks = 2, kMostWidth = 256;
  inline static const Range kEverything{{}, {INT_MAX}};

  CornerPrinter corners_;
  Cursor cursor_;
  Beam beam_;
  std::mt19937_64 random_;
};

class LexTree : public Tree {
 public:
  LexTree(Root root, Sought sought, i64 least_bits)
      : root_(std::move(root)), sought_(sought), least_bits_(least_bits) {
    end = {int(root_.forms.cobasis.size())};
    is_sparse = true;
  }

  std::unique_ptr<TreeWalker> tree_walker(const Style& style,
                                          Interrupts& interrupts) const override {
    return std::make_unique<LexWalker>(root_, sought_, least_bits_, style, interrupts);
  }

 private:
  const Root root_;
  const Sought sought_;
  const i64 least_bits_;
};

// Turns the problem into that of a cone, and returns the equation of a section that meets each of
// its rays once: the inequalities add up to 1 there.
std::vector<Big> make_cone(Problem& problem, Sought sought) {
  if (lists_inequalities(sought)) {
    for (std::vector<Big>& row : std::exchange(problem.guards, {}))
      problem.hyperplanes.push_back(std::move(row));
    for (Matrix* matrix : {&problem.hyperplanes, &problem.outputs})
      for (std::vector<Big>& row : *matrix) row.emplace(row.begin());
    ++problem.dimension;
    // The printer takes the first output as a denominator. CornerPrinter chooses its value.
    problem.outputs.emplace(problem.outputs.begin(), problem.dimension + 1);
  } else {
    for (Matrix* matrix : {&problem.hyperplanes, &problem.outputs})
      for (std::vector<Big>& row : *matrix) row[0] = 0;
  }
  std::vector<Big> section(problem.dimension + 1);
  for (const std::vector<Big>& row : problem.hyperplanes)
    for (size_t j = 0; j < row.size(); ++j) section[j] += row[j];
  section[0] = -1;
  return section;
}

}  // namespace

std::shared_ptr<Tree> lex_tree(Problem problem, Sought sought, i64 least_bits,
                               Interrupts& interrupts) {
  const i64 bits = std::max(least_bits, minor_bits(problem));
  const int listed_rows = int(problem.hyperplanes.size());
  std::optional<std::vector<Big>> section;
  if (sought != Sought::vertices) section = make_cone(problem, sought);
  std::optional<Root> root =
      find_root(problem, section ? &*section : nullptr, least_bits, interrupts);
  if (root) divide_out_common_factor(*root, interrupts);
  std::shared_ptr<Tree> tree =
      root ? std::make_shared<LexTree>(std::move(*root), sought, least_bits) : make_forest({}, {});
  tree->legend.hyperplanes = listed_rows;
  tree->bits = bits;
  tree->arithmetic = bits <= Word50::kBits    ? Word50::kName
                     : bits <= Word128::kBits ? Word128::kName
                                              : Gmp::kName;
  return tree;
}

}  // namespace zerove
