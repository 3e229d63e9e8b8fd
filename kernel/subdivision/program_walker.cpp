#include "subdivision/program_walker.hpp"

#include "subdivision/cell_path.hpp"
#include "subdivision/halving_walker.hpp"
#include "subdivision/leaves/orbit_sieve.hpp"

namespace zerove {
namespace {

struct ProgramNode {
  size_t depth;  // The number of steps that lead to the cell, with those that choose the orthant.
  // The first this many rows of the cutting order are not settled. The last of them splits the
  // cell.
  size_t unsettled;

  bool is_leaf() const { return unsettled == 0; }
};

class ProgramWalker : public HalvingWalker<ProgramWalker, ProgramNode> {
 public:
  ProgramWalker(const Subdivision& subdivision, Interrupts& interrupts)
      : HalvingWalker(subdivision.orthant_walls().size()),
        subdivision_(subdivision),
        rows_(subdivision.layers, interrupts),
        programs_(subdivision, rows_, interrupts),
        cells_(subdivision, programs_),
        sieve_(subdivision.listing),
        orthant_steps_(root_depth_, -1) {
    is_empty_ = !programs_.box;
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
    u64 found = 0;
    visit_nodes(range, printer, allowance, [&](const ProgramNode& node) {
      if (!node.is_leaf()) return Step::enter;
      found += sieve_.pass(rows_.signs, printer, [&] {
        return programs_.print(cells_.cell(node.depth), subdivision_.loose_guards, printer);
      });
      return Step::skip;
    });
    return found;
  }

  std::string tally() override { return sieve_.tally(); }

 private:
  friend HalvingWalker;

  void settle_until_a_split(ProgramNode& node) {
    while (node.unsettled && !cells_.split(node.depth, programs_.cutting_order[node.unsettled - 1]))
      --node.unsettled;
  }

  // Consecutive orthants share their first steps, and so the cells of those steps are kept.
  void make_root(ProgramNode& node, std::span<const int> steps) {
    const auto walls = subdivision_.orthant_walls();
    size_t i =
        std::mismatch(steps.begin(), steps.end(), orthant_steps_.begin(), orthant_steps_.end())
            .first -
        steps.begin();
    for (; i < steps.size(); ++i) {
      const int sign = rows_.signs[walls[i].row] = 1 - 2 * (orthant_steps_[i] = steps[i]);
      cells_.enter_side(i, side_of(walls[i].row, sign));
    }
    node = {steps.size(), programs_.cutting_order.size()};
    settle_until_a_split(node);
  }

  void make_half(const ProgramNode& parent, int half, ProgramNode& node) {
    node = {parent.depth + 1, parent.unsettled - 1};
    const int row = programs_.cutting_order[node.unsettled];
    cells_.enter_half(parent.depth, side_of(row, rows_.signs[row] = 1 - 2 * half));
    settle_until_a_split(node);
  }

  // The guess for all cells together is that k rows in d dimensions make (1 + k/d)^d of them. So
  // each cell of the settled rows gets its share of that, for all rows.
  double estimated_leaves(const ProgramNode* node) const {
    const double dimension = std::max(subdivision_.layers.width - 1, 1);
    const double rows = double(programs_.cutting_order.size());
    const double settled = node ? rows - double(node->unsettled) : 0;
    return std::pow((dimension + rows) / (dimension + settled), dimension);
  }

  const Subdivision& subdivision_;
  PieceRows rows_;
  CellPrograms programs_;
  CellPath cells_;
  OrbitSieve sieve_;
  std::vector<int> orthant_steps_;  // The first steps of `cells_`, as halves.
};

}  // namespace

std::unique_ptr<TreeWalker> program_walker(const Subdivision& subdivision, Interrupts& interrupts) {
  return std::make_unique<ProgramWalker>(subdivision, interrupts);
}

}  // namespace zerove
