#include <cmath>

#include "subdivision/halving_walker.hpp"
#include "subdivision/mixed_walker.hpp"
#include "subdivision/output_bounds.hpp"
#include "subdivision/program_walker.hpp"
#include "subdivision/surface.hpp"

namespace zerove {
namespace {

struct PieceNode {
  const Piece* piece;
  size_t first_layer;  // The layer in which the parent was split.
  size_t layer;        // The first layer with a row that crosses the piece, or the last layer.
  std::vector<int> crossing;  // The rows of `layer` that cross the piece. The last one splits it.
  PartialSums sums;           // The unfinished forms of the layer after `layer`.
  bool is_split;              // Whether `halves` have been made.
  std::array<Piece, 2> halves;
  OutputEnclosure enclosure;  // Only the search for a surface uses this.

  bool is_leaf() const { return crossing.empty(); }
};

// The engine that holds the corners of each piece, and lets the Splitter find those of its halves.
class PieceWalker : public HalvingWalker<PieceWalker, PieceNode> {
 public:
  PieceWalker(const Subdivision& subdivision, Interrupts& interrupts)
      : HalvingWalker(subdivision.orthant_walls().size()),
        subdivision_(subdivision),
        layers_(subdivision.layers),
        rows_(layers_, interrupts),
        splitter_(rows_, interrupts),
        leaves_(subdivision, splitter_, interrupts) {
    splitter_.cone_walls = subdivision.start.walls;
    cut_out_the_root();
    if (subdivision.listing.what == Listed::surface) {
      if (layers_.width != 4 || layers_.layers.back().rows.size() != 1)
        throw std::invalid_argument("a surface needs three inputs and one output");
      surface_.emplace(splitter_, leaves_, interrupts), output_bounds_.emplace(rows_, interrupts);
    }
    if (is_empty_) return;
    leaves_.choose_reference_point(root_);
    root_extent_ = extent(root_) * (subdivision.has_guards() ? 1 : 2);
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
    const size_t layers = layers_.layers.size();
    counts_.assign(2 * layers, 0);
    if (surface_) surface_->zero_leaves = 0;
    u64 found = 0;
    visit_nodes(range, printer, allowance, [&](const PieceNode& here) {
      // The piece is a region of each layer whose last crossing row was settled at this node.
      for (size_t k = here.first_layer; k < here.layer + here.is_leaf(); ++k) ++counts_[k];
      if (!here.is_leaf()) return Step::enter;
      if (!surface_)
        found += leaves_.print(*here.piece, printer, std::span(counts_).subspan(layers));
      else if (here.layer + 1 == layers)  // A leaf in an earlier layer misses the surface.
        found += surface_->print(*here.piece, printer);
      return Step::skip;
    });
    return found;
  }

  std::string tally() override {
    if (surface_) return std::to_string(surface_->zero_leaves);
    if (subdivision_.listing.what != Listed::vertices) return {};
    return tally_of(std::vector<Big>(counts_.begin(), counts_.end()));
  }

 private:
  friend HalvingWalker;

  // Makes `root_` the part of the splitter's cone where no guard is negative, or finds that this
  // part has no interior.
  void cut_out_the_root() {
    splitter_.start(subdivision_.start, root_);
    std::array<Piece, 2> halves;
    for (int row = layers_.neurons(); row < layers_.infinity() && !is_empty_; ++row) {
      const int sign = splitter_.sign_in(root_, row);
      is_empty_ = sign < 0;
      if (sign != Splitter::kBothSigns) continue;
      splitter_.split(root_, {row, 1, false}, 0, halves);
      std::swap(root_, halves[0]);
    }
  }

  void make_root(PieceNode& node, std::span<const int> steps) {
    const auto walls = std::span(splitter_.cone_walls).last(steps.size());
    for (size_t i = 0; i < steps.size(); ++i)
      walls[i] = leaves_.make_wall(walls[i].row, 1 - 2 * steps[i]);
    if (!steps.empty()) cut_out_the_root();
    node.piece = &root_, node.layer = 0, node.sums.numbers = nullptr, node.enclosure = {};
    find_crossing_rows(node, layers_.cutting_order);
  }

  void make_half(PieceNode& parent, int half, PieceNode& node) {
    const int row = parent.crossing.back();
    if (!std::exchange(parent.is_split, true))
      splitter_.split(*parent.piece, leaves_.make_wall(row, 1), int(parent.layer), parent.halves);
    node.piece = &parent.halves[half], node.layer = parent.layer;
    node.sums.numbers = parent.sums.numbers;
    if (surface_) node.enclosure = parent.enclosure;
    rows_.settle(node.layer, row, 1 - 2 * half);
    find_crossing_rows(node, std::span(parent.crossing).first(parent.crossing.size() - 1));
  }

  // Keeps those of `rows` that cross the node's piece, and settles the others. If none crosses, it
  // opens the next layer and does the same there, until a row crosses or the layers end. For a
  // surface, a piece on which the output is never zero becomes a leaf at once.
  //
  // The order of the crossing rows gives the tree its shape, on which checkpoints and shards rely.
  // So it must not depend on which rows the error bounds have left unsure.
  void find_crossing_rows(PieceNode& node, std::span<const int> rows) {
    const Piece& piece = *node.piece;
    node.first_layer = node.layer, node.is_split = false;
    node.crossing.clear();
    const RoundedCorners corners{splitter_.stack.points.data(), piece.corners.begin(),
                                 Index(piece.corners.size), layers_.width, piece.error};
    while (true) {
      for (int row : rows)
        if (const int sign = splitter_.sign_in(piece, row); sign == Splitter::kBothSigns)
          node.crossing.push_back(row);
        else
          rows_.settle(node.layer, row, sign);
      if (node.layer > node.first_layer && !rows.empty())
        std::sort(node.crossing.begin(), node.crossing.end());
      rows_.add_settled(node.layer, node.sums);
      if (!node.is_leaf() || node.layer + 1 == layers_.layers.size()) break;
      unsure_.clear();
      rows_.open(++node.layer, node.sums, corners, node.crossing, unsure_);
      rows = unsure_;
    }
    if (output_bounds_ &&
        output_bounds_->excludes_zero(corners, node.layer, node.crossing, node.enclosure))
      node.crossing.clear();
  }

  // Returns a rough measure of a piece's size: the sum of the sides of the bounding box of its
  // rounded corners.
  double extent(const Piece& piece) const {
    double sum = 0;
    for (int j = 0; j < layers_.width; ++j) {
      double low = INFINITY, high = -INFINITY;
      for (Index i : piece.corners) {
        const double x = splitter_.stack.point(i)[j];
        low = std::min(low, x), high = std::max(high, x);
      }
      sum += high - low;
    }
    return sum;
  }

  // If n rows cross a piece in d dimensions, the guess is (1 + n/d)^d. The rows of later layers are
  // assumed to cross a piece in proportion to its extent.
  double estimated_leaves(const PieceNode* node) const {
    const double dimension = std::max(layers_.width - 1, 1);
    double rows = layers_.neurons();
    if (node) {
      const int later = layers_.neurons() - layers_.starts[node->layer + 1];
      const double share = later && root_extent_ > 0 ? extent(*node->piece) / root_extent_ : 1;
      rows = node->crossing.size() + later * share;
    }
    return std::pow(1 + rows / dimension, dimension);
  }

  const Subdivision& subdivision_;
  const Layers& layers_;
  PieceRows rows_;
  Splitter splitter_;
  LeafPrinter leaves_;
  // These two exist only for Listed::surface.
  std::optional<SurfacePrinter> surface_;
  std::optional<OutputBounds> output_bounds_;
  Piece root_;
  double root_extent_ = 0;
  std::vector<u64> counts_;  // The tally of the last run. See Listed::vertices.
  std::vector<int> unsure_;  // Scratch space for PieceRows::open.
};

struct SubdivisionTree : Tree {
  SubdivisionTree(const Problem& problem, std::vector<Layer> layers, Listing listing,
                  i64 least_bits, Interrupts& interrupts)
      : subdivision(problem, std::move(layers), listing, least_bits, interrupts) {}

  std::unique_ptr<TreeWalker> tree_walker(const Style&, Interrupts& interrupts) const override {
    if (subdivision.listing.by_programs) return program_walker(subdivision, interrupts);
    if (!subdivision.loose_guards.empty()) return mixed_walker(subdivision, interrupts);
    return std::make_unique<PieceWalker>(subdivision, interrupts);
  }

  const Subdivision subdivision;
};

}  // namespace

std::shared_ptr<Tree> subdivision_tree(const Problem& problem, std::vector<Layer> layers,
                                       Listing listing, i64 least_bits, Interrupts& interrupts) {
  auto tree = std::make_shared<SubdivisionTree>(problem, std::move(layers), listing, least_bits,
                                                interrupts);
  // An exact vertex is a determinant of the last layer's forms, and so has about this many bits.
  // The estimate serves only to size tasks.
  for (const Layer& layer : tree->subdivision.layers.layers)
    tree->bits += longest_entry_bits(layer.rows) * problem.dimension;
  tree->legend.repeats = problem.repeats;
  tree->end = {2};
  return tree;
}

}  // namespace zerove
