#include "subdivision/subdivision.hpp"

#include <cmath>

#include "subdivision/halving_walker.hpp"
#include "subdivision/leaves/class_parts.hpp"
#include "subdivision/leaves/orbit_sieve.hpp"
#include "subdivision/leaves/surface.hpp"
#include "subdivision/mixed_walker.hpp"
#include "subdivision/pieces/piece_nodes.hpp"
#include "subdivision/program_walker.hpp"
#include "subdivision/ranges/output_bounds.hpp"

namespace zerove {
namespace {

constexpr int kMostSurfaceSymbols = 44;  // See OutputBounds. It affects only the speed.

struct WalkedNode : PieceNode {
  OutputEnclosure enclosure;  // Only the search for a surface uses this.
};

// The engine that holds the corners of each piece, and lets the Splitter find those of its halves.
class PieceWalker : public HalvingWalker<PieceWalker, WalkedNode> {
 public:
  PieceWalker(const Subdivision& subdivision, const Style& style, Interrupts& interrupts)
      : HalvingWalker(subdivision.orthant_walls().size()),
        subdivision_(subdivision),
        layers_(subdivision.layers),
        pieces_(subdivision, interrupts),
        leaves_(subdivision, pieces_.splitter, interrupts),
        sieve_(subdivision.listing) {
    is_empty_ = !pieces_.cut_out_the_root();
    if (subdivision.listing.what == Listed::surface) {
      if (layers_.width != 4 || layers_.layers.back().rows.size() != 1)
        throw std::invalid_argument("a surface needs three inputs and one output");
      surface_.emplace(pieces_.splitter, leaves_, interrupts);
      output_bounds_.emplace(pieces_.rows, kMostSurfaceSymbols, interrupts);
    }
    if (subdivision.listing.by_classes) class_parts_.emplace(pieces_.splitter, leaves_);
    if (const auto& make_fields = subdivision.listing.more_fields)
      more_fields_ = make_fields(pieces_.splitter, style, interrupts);
    if (is_empty_) return;
    leaves_.choose_reference_point(pieces_.root);
    root_extent_ = extent(pieces_.root) * (subdivision.has_guards() ? 1 : 2);
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
    const size_t layers = layers_.layers.size();
    counts_.assign(2 * layers, 0);
    if (surface_) surface_->zero_leaves = 0;
    u64 found = 0;
    auto print = [&](const Piece& region) {
      ++counts_[layers - 1];
      found += sieve_.pass(pieces_.rows.signs, printer, [&] {
        return leaves_.print(region, printer, std::span(counts_).subspan(layers));
      });
      if (more_fields_ && printer.prints())
        printer.flush(), more_fields_->print(region, printer.text);
    };
    visit_nodes(range, printer, allowance, [&](const PieceNode& here) {
      // The piece is a region of each layer whose last crossing row was settled at this node.
      for (size_t k = here.first_layer; k < here.layer; ++k) ++counts_[k];
      if (!here.is_leaf()) return Step::enter;
      if (class_parts_)
        class_parts_->for_each(*here.piece, print);
      else if (!surface_)
        print(*here.piece);
      else if (here.layer + 1 == layers)  // A leaf in an earlier layer misses the surface.
        found += surface_->print(*here.piece, printer);
      return Step::skip;
    });
    return found;
  }

  std::string tally() override {
    if (surface_) return std::to_string(surface_->zero_leaves);
    if (subdivision_.listing.what != Listed::vertices) return sieve_.tally();
    return tally_of(std::vector<Big>(counts_.begin(), counts_.end()));
  }

 private:
  friend HalvingWalker;

  void make_root(WalkedNode& node, std::span<const int> steps) {
    const size_t first = subdivision_.orthant_walls().data() - subdivision_.start.walls.data();
    const auto walls = std::span(pieces_.splitter.cone_walls).subspan(first);
    for (size_t i = 0; i < steps.size(); ++i)
      walls[i] = leaves_.make_wall(walls[i].row, 1 - 2 * steps[i]);
    if (!steps.empty()) is_empty_ = !pieces_.cut_out_the_root();
    pieces_.make_root(node);
    if (surface_) prune(node, {});
  }

  void make_half(WalkedNode& parent, int half, WalkedNode& node) {
    if (!parent.is_split) pieces_.split(parent, leaves_.make_wall(parent.crossing.back(), 1));
    pieces_.make_half(parent, half, node);
    if (surface_) prune(node, parent.enclosure);
  }

  // Makes a node a leaf if the output is never zero on its piece. `known` holds on that piece.
  void prune(WalkedNode& node, const OutputEnclosure& known) {
    if (output_bounds_->excludes_zero(pieces_.corners(*node.piece), node.layer, node.crossing,
                                      node.enclosure = known))
      node.crossing.clear();
  }

  // Returns a rough measure of a piece's size: the sum of the sides of the bounding box of its
  // rounded corners.
  double extent(const Piece& piece) const {
    double sum = 0;
    for (int j = 0; j < layers_.width; ++j) {
      double low = INFINITY, high = -INFINITY;
      for (Index i : piece.corners) {
        const double x = pieces_.splitter.stack.point(i)[j];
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
  PieceNodes pieces_;
  LeafPrinter leaves_;
  std::optional<ClassParts> class_parts_;
  std::unique_ptr<RegionFields> more_fields_;
  OrbitSieve sieve_;
  // These two exist only for Listed::surface.
  std::optional<SurfacePrinter> surface_;
  std::optional<OutputBounds> output_bounds_;
  double root_extent_ = 0;
  std::vector<u64> counts_;  // The tally of the last run. See Listed::vertices.
};

struct SubdivisionTree : Tree {
  SubdivisionTree(const Problem& problem, std::vector<Layer> layers, Listing listing,
                  i64 least_bits, Interrupts& interrupts)
      : subdivision(problem, std::move(layers), listing, least_bits, interrupts) {}

  std::unique_ptr<TreeWalker> tree_walker(const Style& style,
                                          Interrupts& interrupts) const override {
    if (subdivision.listing.by_programs) return program_walker(subdivision, interrupts);
    if (!subdivision.loose_guards.empty()) return mixed_walker(subdivision, interrupts);
    return std::make_unique<PieceWalker>(subdivision, style, interrupts);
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
