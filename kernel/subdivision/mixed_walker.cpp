#include "subdivision/mixed_walker.hpp"

#include "subdivision/cell_programs.hpp"
#include "subdivision/halving_walker.hpp"
#include "subdivision/leaves/leaves.hpp"

namespace zerove {
namespace {

struct MixedNode {
  const Piece* piece;
  std::vector<int> loose;     // The loose guards that cross the piece.
  std::vector<int> crossing;  // The rows that may cross its part within those. The last one does.
  bool is_split;              // Whether `pieces` have been made.
  std::array<Piece, 2> pieces;
  // These two mean nothing if `loose` is empty.
  const OpenCone* cell;
  std::array<OpenCone, 2> cells;

  bool is_leaf() const { return crossing.empty(); }
};

class MixedWalker : public HalvingWalker<MixedWalker, MixedNode> {
 public:
  MixedWalker(const Subdivision& subdivision, Interrupts& interrupts)
      : HalvingWalker(subdivision.orthant_walls().size()),
        subdivision_(subdivision),
        rows_(subdivision.layers, interrupts),
        splitter_(rows_, interrupts),
        leaves_(subdivision, splitter_, interrupts),
        programs_(subdivision, rows_, interrupts) {
    splitter_.cone_walls = subdivision.start.walls;
    is_empty_ = !programs_.box;
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
    u64 found = 0;
    visit_nodes(range, printer, allowance, [&](const MixedNode& node) {
      if (!node.is_leaf()) return Step::enter;
      found += node.loose.empty() ? leaves_.print(*node.piece, printer, {})
                                  : programs_.print(*node.cell, node.loose, printer);
      return Step::skip;
    });
    return found;
  }

 private:
  friend HalvingWalker;

  void make_root(MixedNode& node, std::span<const int> steps) {
    const auto walls = std::span(splitter_.cone_walls).last(steps.size());
    root_cell_ = *programs_.box;
    for (size_t i = 0; i < steps.size(); ++i) {
      walls[i].sign = rows_.signs[walls[i].row] = 1 - 2 * steps[i];
      programs_.narrow(root_cell_, side_of(walls[i].row, walls[i].sign), subdivision_.loose_guards);
    }
    splitter_.start(subdivision_.start, root_piece_);
    node.piece = &root_piece_, node.cell = &root_cell_;
    settle(node, programs_.cutting_order, subdivision_.loose_guards);
  }

  void make_half(MixedNode& parent, int half, MixedNode& node) {
    const int row = parent.crossing.back();
    if (!std::exchange(parent.is_split, true))
      splitter_.split(*parent.piece, {row, 1, false}, 0, parent.pieces);
    node.piece = &parent.pieces[half], node.cell = &parent.cells[half];
    rows_.signs[row] = 1 - 2 * half;
    settle(node, std::span(parent.crossing).first(parent.crossing.size() - 1), parent.loose);
  }

  // Fills the node's two lists from those of its parent, and settles the rows that it leaves out.
  void settle(MixedNode& node, std::span<const int> rows, std::span<const int> loose) {
    node.is_split = false, node.loose.clear(), node.crossing.clear();
    for (int side : loose)
      if (splitter_.sign_in(*node.piece, row_of(side)) == Splitter::kBothSigns)
        node.loose.push_back(side);
    for (int row : rows)
      if (const int sign = splitter_.sign_in(*node.piece, row); sign == Splitter::kBothSigns)
        node.crossing.push_back(row);
      else
        rows_.signs[row] = sign;
    while (!node.loose.empty() && !node.is_leaf() &&
           !programs_.split(*node.cell, node.crossing.back(), node.loose, node.cells))
      node.crossing.pop_back();
  }

  // The guess is the splitter's.
  double estimated_leaves(const MixedNode* node) const {
    const double dimension = std::max(subdivision_.layers.width - 1, 1);
    const double rows = double((node ? node->crossing : programs_.cutting_order).size());
    return std::pow(1 + rows / dimension, dimension);
  }

  const Subdivision& subdivision_;
  PieceRows rows_;
  Splitter splitter_;
  LeafPrinter leaves_;
  CellPrograms programs_;
  Piece root_piece_;
  OpenCone root_cell_;
};

}  // namespace

std::unique_ptr<TreeWalker> mixed_walker(const Subdivision& subdivision, Interrupts& interrupts) {
  return std::make_unique<MixedWalker>(subdivision, interrupts);
}

}  // namespace zerove
