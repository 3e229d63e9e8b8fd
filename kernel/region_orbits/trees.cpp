// Connects the tree of orbits to kernel/run. Every node is an orbit, and comes before its children.
// A step of a path is the row behind which the child lies.

#include "region_orbits/trees.hpp"

#include <climits>
#include <deque>
#include <map>
#include <numeric>
#include <set>

#include "region_orbits/family.hpp"
#include "subdivision/cell_programs.hpp"

namespace zerove {
namespace {

Matrix with_infinity(const Problem& problem) {
  Matrix rows = problem.hyperplanes;
  rows.emplace_back(problem.dimension + 1)[0] = 1;
  return rows;
}

// Returns the rows in the numbering and with the signs that the keys use.
Matrix renumbered(const Matrix& rows, const KeyOrder& order) {
  Matrix own;
  for (int side : order.given_sides)
    for (Big& x : own.emplace_back(rows[row_of(side)])) x *= sign_of_side(side);
  return own;
}

class OrbitTree : public Tree {
 public:
  OrbitTree(const Problem& problem, std::vector<Layer> layers, Listing listing,
            const SideGroup& group, i64 least_bits, Interrupts& interrupts)
      : order(with_infinity(problem),
              Group(2 * problem.hyperplanes.size() + 2, group.generators, group.order, interrupts),
              group.form, interrupts),
        own_rows(renumbered(with_infinity(problem), order)),
        cone_rows(own_rows, problem.dimension + 1, least_bits),
        subdivision(problem, std::move(layers), listing, least_bits, interrupts) {
    std::map<std::vector<Big>, int> sides;
    for (int row = 0; row < int(order.rows()); ++row) {
      std::vector<Big> negated = own_rows[row];
      for (Big& x : negated) x = -x;
      sides[own_rows[row]] = side_of(row, 1), sides[negated] = side_of(row, -1);
      const int given = order.given_sides[row];
      input_sides.push_back(row ? group.sides[row_of(given)] ^ (given & 1) : -1);
    }
    for (const auto& row : subdivision.layers.layers[0].rows)
      own_sides.push_back(sides.contains(row) ? sides[row] : -1);
  }

  std::unique_ptr<TreeWalker> tree_walker(const Style&, Interrupts& interrupts) const override;

  const KeyOrder order;
  const Matrix own_rows;
  const ConeRows cone_rows;
  const Subdivision subdivision;  // It serves to print regions just as the plain search does.
  // For each row of the keys, the side of an input row that is its positive side.
  std::vector<int> input_sides;
  // For each input row, the side in the keys that is its positive side, or −1 if the row is zero.
  std::vector<int> own_sides;
};

class OrbitWalker : public TreeWalker {
 public:
  OrbitWalker(const OrbitTree& tree, Interrupts& interrupts)
      : tree_(tree),
        family_(tree.order, tree.cone_rows, interrupts),
        rows_(tree.subdivision.layers, interrupts),
        programs_(tree.subdivision, rows_, interrupts),
        nodes_(1) {
    nodes_[0].key = tree.order.root;
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
    const double most = std::exchange(most_nodes_, INFINITY);
    u64 found = 0, visited = 0;
    total_ = 0;
    for (bool more = seek(range); more; more = advance(range), ++visited) {
      if ((allowance.is_spent(printer) || double(visited) >= most) && path_ > range.start) {
        range.stop = path_;
        break;
      }
      found += print(here(), printer);
      if (visits_.size() <= path_.size()) visits_.resize(path_.size() + 1);
      ++visits_[path_.size()];
    }
    printer.flush();
    return found;
  }

  std::string tally() override { return total_.get_str(); }

  // Nothing tells the size of a subtree beforehand, so it is taken to be the mean of those that
  // this thread has met at that depth. `run` ends a task that turns out much larger.
  Path task_end(const Range& range, double grain) override {
    constexpr double kUsualSize = 32;
    most_nodes_ = 2 * grain;
    double size = 0;
    for (bool more = seek(range); more;) {
      if (size >= grain) return path_;
      const double mean = mean_size(path_.size()).value_or(std::min(kUsualSize, grain));
      const bool fits = !path_.empty() && mean <= grain;
      size += fits ? mean : 1;
      more = fits ? skip_subtree(range) : advance(range);
    }
    return range.stop;
  }

  // At each node, the descent stops as if the node itself were one more child.
  Sample sample(std::mt19937_64& random, double, Printer& printer) override {
    Sample sample;
    for (path_.clear();;) {
      const std::vector<int>& children = sample.timed([&] { return &here(); })->children;
      const size_t k = sample.pick(std::vector<double>(children.size() + 1, 1), random);
      if (k == children.size()) break;
      path_.push_back(children[k]);
    }
    total_ = 0, sample.vertices = print(here(), printer);
    printer.flush();
    sample.path = path_, sample.tally = tally();
    return sample;
  }

  void visit_top(size_t depth, const std::function<void(const Path&)>& visit) override {
    const Range all{{}, {INT_MAX}};
    seek(all);
    while (path_.size() < depth ? advance(all) : skip_subtree(all)) visit(path_);
  }

 private:
  // These three move to the range's first node, to the next node, and to the first one after the
  // current subtree. Each returns false if the range has no such node.
  bool seek(const Range& range) {
    path_.clear();
    if (range.start >= range.stop) return false;
    for (int row : range.start) {
      const std::vector<int>& children = here().children;
      if (!std::binary_search(children.begin(), children.end(), row))
        return advance_from(row, range);
      path_.push_back(row);
    }
    return true;
  }
  bool advance(const Range& range) { return advance_from(0, range); }
  bool skip_subtree(const Range& range) { return !path_.empty() && advance_from(leave(), range); }

  // Moves to the first child from this row on, or else to whatever follows the subtree.
  bool advance_from(int row, const Range& range) {
    for (;; row = leave()) {
      const std::vector<int>& children = here().children;
      if (const auto child = std::lower_bound(children.begin(), children.end(), row);
          child != children.end())
        return path_.push_back(*child), path_ < range.stop;
      if (path_.empty()) return false;
    }
  }

  // Goes up one step, and returns the row from which the later siblings start.
  int leave() {
    const int row = path_.back();
    return path_.pop_back(), row + 1;
  }

  // Returns the current node, expanded. The nodes along `made_` are used again where they can be.
  OrbitNode& here() {
    size_t depth =
        std::mismatch(path_.begin(), path_.end(), made_.begin(), made_.end()).first - path_.begin();
    for (; depth < path_.size(); ++depth) {
      made_.resize(depth);
      if (nodes_.size() == depth + 1) nodes_.emplace_back();
      family_.make_child(nodes_[depth], path_[depth], nodes_[depth + 1]);
      made_.push_back(path_[depth]);
    }
    family_.expand(nodes_[depth]);
    return nodes_[depth];
  }

  std::optional<double> mean_size(size_t depth) const {
    if (depth >= visits_.size() || visits_[depth] == 0) return {};
    return std::accumulate(visits_.begin() + depth, visits_.end(), 0.0) / visits_[depth];
  }

  // The cell is made from the walls alone, so that its point depends on nothing but the region.
  bool print(const OrbitNode& node, Printer& printer) {
    if (printer.prints() || tree_.subdivision.listing.only_bounded) {
      cell_ = *programs_.box;
      for (int wall : node.walls)
        programs_.narrow(cell_, tree_.input_sides[row_of(wall)] ^ (wall & 1), {});
      for (size_t i = 0; i < tree_.own_sides.size(); ++i)
        if (const int side = tree_.own_sides[i]; side >= 0)
          rows_.signs[i] = sign_of_side(side) * sign_in(node.key, row_of(side));
      printer.orbit_size = node.orbit_size;
      if (!programs_.print(cell_, {}, printer)) return false;
    }
    return total_ += node.orbit_size, true;
  }

  const OrbitTree& tree_;
  Family family_;
  PieceRows rows_;
  CellPrograms programs_;
  OpenCone cell_;
  Path path_, made_;
  std::deque<OrbitNode> nodes_;  // The root, and the node after each step of `made_`.
  std::vector<double> visits_;   // How many nodes `run` has met at each depth.
  double most_nodes_ = INFINITY;
  Big total_;  // The sum of the sizes of the orbits that the last run found.
};

std::unique_ptr<TreeWalker> OrbitTree::tree_walker(const Style&, Interrupts& interrupts) const {
  return std::make_unique<OrbitWalker>(*this, interrupts);
}

// Lists all elements of a small group, as OrbitSieve takes them. The identity comes first.
std::vector<std::vector<int>> all_elements(const SideGroup& group, Interrupts& interrupts) {
  std::vector<std::vector<int>> elements(1);
  for (size_t i = 0; i < group.sides.size(); ++i) elements[0].push_back(side_of(int(i), 1));
  std::set seen(elements.begin(), elements.end());
  for (size_t k = 0; k < elements.size(); ++k)
    for (const Permutation& generator : group.generators) {
      std::vector<int> product = elements[k];
      for (int& side : product) side = generator[side];
      if (seen.insert(product).second) elements.push_back(product);
      interrupts.tick(8 * product.size());
    }
  for (std::vector<int>& element : elements)
    for (int& side : element) side = group.sides[row_of(side)] ^ (side & 1);
  return elements;
}

}  // namespace

std::shared_ptr<Tree> region_orbit_tree(const Problem& problem, std::vector<Layer> layers,
                                        Listing listing, SideGroup group, bool sifts,
                                        i64 least_bits, Interrupts& interrupts) {
  if (sifts) {
    listing.symmetries = all_elements(group, interrupts);
    return subdivision_tree(problem, std::move(layers), listing, least_bits, interrupts);
  }
  listing.by_programs = true;
  auto tree = std::make_shared<OrbitTree>(problem, std::move(layers), listing, group, least_bits,
                                          interrupts);
  tree->bits = tree->cone_rows.bits;
  tree->legend.repeats = problem.repeats;
  tree->end = {int(tree->order.rows())};
  return tree;
}

}  // namespace zerove
