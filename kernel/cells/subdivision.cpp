#include <cmath>

#include "cells/leaves.hpp"

namespace zerove {
namespace {

// A path has 0 for each positive half, and 1 for each negative one. Without guards, its first steps
// choose an orthant, and have no pieces.
class Halving : public TreeWalker {
 public:
  Halving(const Subdivision& subdivision, Interrupts& interrupts)
      : subdivision_(subdivision),
        layers_(subdivision.layers),
        rows_(layers_, interrupts),
        splitter_(rows_, interrupts),
        leaves_(subdivision, rows_, splitter_, interrupts),
        top_(subdivision.box ? 0 : layers_.width - 1) {
    const Frame& frame = subdivision.box ? *subdivision.box : *subdivision.orthant;
    splitter_.start(frame, std::vector(layers_.width - 1, 1), root_);
    if (subdivision.box) cut_out_the_box();
    if (is_empty_) return;
    leaves_.aim_at(root_);
    root_extent_ = extent(root_) * (subdivision.box ? 1 : 2);
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
    const size_t layers = layers_.layers.size();
    counts_.assign(2 * layers, 0);
    u64 found = 0;
    walk(range, [&](const Path& path) {
      if (allowance.is_spent(printer) && path > range.start) return range.stop = path, Step::halt;
      if (path.size() < top_) return Step::enter;
      const Node& node = reach(path);
      for (size_t k = node.first_layer; k < node.layer + node.is_leaf(); ++k) ++counts_[k];
      if (node.is_leaf())
        found += leaves_.print(*node.piece, printer, std::span(counts_).subspan(layers));
      return Step::enter;
    });
    printer.flush();
    return found;
  }

  std::string tally() override {
    if (subdivision_.listing.what != Listed::vertices) return {};
    return tally_of(std::vector<Big>(counts_.begin(), counts_.end()));
  }

  Path task_end(const Range& range, double grain) override {
    Path end = range.stop;
    double total = 0;
    walk(range, [&](const Path& path) {
      const double most = size(path), more = most > grain ? 1 : most;
      if (total > 0 && total + more > grain) return end = path, Step::halt;
      total += more;
      return most > grain ? Step::enter : Step::skip;
    });
    return end;
  }

  Sample sample(std::mt19937_64& random, double grain, Printer& printer) override {
    Sample sample;
    Path& path = sample.path;
    while (!is_empty_ && !is_leaf(path) && size(path) > grain) {
      path.push_back(0);
      double odds[2];
      for (int half : {0, 1}) path.back() = half, odds[half] = size(path);
      path.back() = int(sample.pick(odds, random));
    }
    sample.search(*this, printer);
    return sample;
  }

  void visit_top(size_t depth, const std::function<void(const Path&)>& visit) override {
    walk({{}, {2}}, [&](const Path& path) {
      if (!path.empty()) visit(path);
      return path.size() < depth ? Step::enter : Step::skip;
    });
  }

 private:
  // A piece, in the first layer that has a row across it.
  struct Node {
    const Piece* piece;
    size_t first_layer, layer;
    std::vector<int> crossing;  // the last of them splits it
    std::vector<double> sums;   // see CellRows
    bool is_split;
    std::array<Piece, 2> halves;

    bool is_leaf() const { return crossing.empty(); }
  };

  void cut_out_the_box() {
    std::array<Piece, 2> halves;
    for (int row = layers_.neurons(); row < layers_.infinity() && !is_empty_; ++row) {
      const int sign = splitter_.sign_in(root_, row);
      is_empty_ = sign < 0;
      if (sign != Splitter::kBoth) continue;
      splitter_.split(root_, row, 0, halves);
      std::swap(root_, halves[0]);
    }
  }

  // Visits the nodes in `range`, in order. A loop, since the tree may be very deep.
  template <class Visit>
  void walk(const Range& range, Visit&& visit) {
    Path path;
    for (bool has_begun = false; !is_empty_ && path < range.stop;) {
      has_begun = has_begun || path >= range.start;
      const bool leads_to_start = !has_begun && path.size() < range.start.size() &&
                                  std::equal(path.begin(), path.end(), range.start.begin());
      const Step step = has_begun ? visit(path) : leads_to_start ? Step::enter : Step::skip;
      if (step == Step::halt) return;
      if (step == Step::enter && !is_leaf(path)) {
        path.push_back(0);
        continue;
      }
      while (!path.empty() && path.back() == 1) path.pop_back();
      if (path.empty()) return;
      path.back() = 1;
    }
  }

  bool is_leaf(const Path& path) { return path.size() >= top_ && reach(path).is_leaf(); }

  const Node& reach(const Path& path) {
    const size_t shared =
        std::mismatch(path.begin(), path.end(), path_.begin(), path_.end()).first - path.begin();
    const size_t depth = path.size() - top_;
    if (shared == path.size() && depth < made_) return *nodes_[depth];
    made_ = std::min(made_, shared < top_ ? 0 : shared - top_ + 1);
    path_ = path;
    while (nodes_.size() <= depth) nodes_.push_back(std::make_unique<Node>());
    for (; made_ <= depth; ++made_)
      made_ ? make_half(*nodes_[made_ - 1], path[top_ + made_ - 1], *nodes_[made_]) : make_root();
    return *nodes_[depth];
  }

  void make_root() {
    if (!subdivision_.box) {
      std::vector<int> signs;
      for (size_t i = 0; i < top_; ++i) {
        signs.push_back(1 - 2 * path_[i]);
        leaves_.note_wall(subdivision_.orthant->rows[1 + i]);
      }
      splitter_.start(*subdivision_.orthant, signs, root_);
    }
    Node& node = *nodes_[0];
    node.piece = &root_, node.layer = 0;
    rows_.begin(0, node.sums);
    settle(node, layers_.order[0]);
  }

  void make_half(Node& parent, int half, Node& node) {
    const int row = parent.crossing.back();
    if (!parent.is_split) {
      leaves_.note_wall(row);
      splitter_.split(*parent.piece, row, int(parent.layer), parent.halves);
      parent.is_split = true;
    }
    node.piece = &parent.halves[half], node.layer = parent.layer, node.sums = parent.sums;
    rows_.settle(node.layer, row, 1 - 2 * half, node.sums);
    settle(node, std::span(parent.crossing).first(parent.crossing.size() - 1));
  }

  // Keeps those of the rows that cross the piece. While none does, it takes the next layer's.
  void settle(Node& node, std::span<const int> rows) {
    node.first_layer = node.layer, node.is_split = false;
    node.crossing.clear();
    while (true) {
      for (int row : rows)
        if (const int sign = splitter_.sign_in(*node.piece, row); sign == Splitter::kBoth)
          node.crossing.push_back(row);
        else
          rows_.settle(node.layer, row, sign, node.sums);
      if (!node.is_leaf() || node.layer + 1 == layers_.layers.size()) return;
      rows_.open(++node.layer, node.sums);
      rows_.begin(node.layer, node.sums);
      rows = layers_.order[node.layer];
    }
  }

  double extent(const Piece& piece) const {
    double sum = 0;
    for (int j = 0; j < layers_.width; ++j) {
      double low = piece.point(0)[j], high = low;
      for (Index i = 1; i < piece.size; ++i)
        low = std::min(low, piece.point(i)[j]), high = std::max(high, piece.point(i)[j]);
      sum += high - low;
    }
    return sum;
  }

  // Roughly how many leaves a node has. Later layers cross a piece in proportion to its extent.
  double size(const Path& path) {
    const double dimension = std::max(layers_.width - 1, 1);
    double rows = layers_.neurons(), orthants = 1;
    if (path.size() < top_) {
      orthants = std::exp2(top_ - path.size());
    } else {
      const Node& node = reach(path);
      const int later = layers_.neurons() - layers_.starts[node.layer + 1];
      const double share = later && root_extent_ > 0 ? extent(*node.piece) / root_extent_ : 1;
      rows = node.crossing.size() + later * share;
    }
    return std::min(orthants * std::pow(1 + rows / dimension, dimension), 1e290);
  }

  const Subdivision& subdivision_;
  const Layers& layers_;
  CellRows rows_;
  Splitter splitter_;
  Leaves leaves_;
  const size_t top_;  // the depth of the first pieces
  Piece root_;
  double root_extent_ = 0;
  bool is_empty_ = false;

  Path path_;
  std::vector<std::unique_ptr<Node>> nodes_;  // along it, of which `made_` are current
  size_t made_ = 0;
  std::vector<u64> counts_;
};

struct SubdivisionTree : Tree {
  explicit SubdivisionTree(Subdivision subdivision) : subdivision(std::move(subdivision)) {}

  std::unique_ptr<TreeWalker> tree_walker(const Style&, Interrupts& interrupts) const override {
    return std::make_unique<Halving>(subdivision, interrupts);
  }

  const Subdivision subdivision;
};

bool is_identity(const Matrix& rows) {
  for (size_t i = 0; i < rows.size(); ++i)
    for (size_t j = 0; j < rows[i].size(); ++j)
      if (rows[i][j] != int(i == j)) return false;
  return rows.size() == rows[0].size();
}

}  // namespace

std::shared_ptr<Tree> subdivision_tree(const Problem& problem, std::vector<Layer> given,
                                       Listing listing, i64 least_bits, Interrupts& interrupts) {
  Subdivision subdivision{
      Layers(std::move(given), problem.guards, problem.dimension + 1, least_bits),
      listing,
      {},
      {},
      {}};
  const Layers& layers = subdivision.layers;
  if (!problem.guards.empty())
    subdivision.box.emplace(layers, problem.guards, layers.neurons(), interrupts);
  if (problem.guards.empty() || listing.is_pointed)
    subdivision.orthant.emplace(layers, layers.layers[0].rows, 0, interrupts);
  if (!is_identity(problem.outputs)) subdivision.outputs.emplace(problem.outputs);

  // A determinant of the last layer's forms, to size tasks by.
  i64 bits = 0;
  for (const Layer& layer : layers.layers) {
    i64 longest = 0;
    for (const auto& row : layer.rows)
      for (const Big& x : row) longest = std::max(longest, bit_length(x));
    bits += longest * problem.dimension;
  }
  auto tree = std::make_shared<SubdivisionTree>(std::move(subdivision));
  tree->bits = bits;
  tree->end = {2};
  return tree;
}

}  // namespace zerove
