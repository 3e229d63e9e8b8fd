#include "subdivision/program_walker.hpp"

#include "subdivision/halving_walker.hpp"
#include "subdivision/point_printer.hpp"
#include "subdivision/whole_region.hpp"

namespace zerove {
namespace {

struct ProgramNode {
  const OpenCone* cell;
  // The first this many rows of the cutting order are not settled. The last of them splits the
  // cell.
  size_t unsettled;
  std::array<OpenCone, 2> halves;

  bool is_leaf() const { return unsettled == 0; }
};

class ProgramWalker : public HalvingWalker<ProgramWalker, ProgramNode> {
 public:
  ProgramWalker(const Subdivision& subdivision, Interrupts& interrupts)
      : HalvingWalker(subdivision.orthant_walls().size()),
        subdivision_(subdivision),
        layers_(subdivision.layers),
        rows_(layers_, interrupts),
        solver_(*subdivision.sides, interrupts),
        whole_region_(subdivision, rows_.signs, interrupts),
        grid_(rows_, interrupts),
        points_(subdivision, interrupts),
        orthants_(root_depth_ + 1, solver_.whole_space()),
        orthant_steps_(root_depth_, -1) {
    for (int guard = layers_.infinity(); guard >= layers_.neurons() && !is_empty_; --guard)
      is_empty_ = !solver_.add(orthants_[0], side_of(guard, 1));
    if (!is_empty_) choose_the_cutting_rows();
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
    u64 found = 0;
    visit_nodes(range, printer, allowance, [&](const ProgramNode& node) {
      if (!node.is_leaf()) return Step::enter;
      found += print(*node.cell, printer);
      return Step::skip;
    });
    return found;
  }

 private:
  friend HalvingWalker;

  // Keeps the rows that cross the box and are no walls of the orthants, and settles the others.
  void choose_the_cutting_rows() {
    std::array<OpenCone, 2> halves;
    const auto walls = subdivision_.orthant_walls();
    for (int row : layers_.cutting_order) {
      if (std::any_of(walls.begin(), walls.end(), [&](Wall wall) { return wall.row == row; }))
        continue;
      const auto& entries = layers_.layers[0].rows[row];
      if (std::all_of(entries.begin(), entries.end(), [](const Big& x) { return x == 0; }))
        rows_.signs[row] = 0;
      else if (split(orthants_[0], row, halves))
        cutting_order_.push_back(row);
    }
  }

  // Makes the two halves of a cell, if the row crosses it. Otherwise it settles the row, which the
  // cell then implies, so that no dictionary needs it.
  bool split(const OpenCone& cell, int row, std::array<OpenCone, 2>& halves) {
    // Mostly the dictionary's vertex is on one side already, and only the other side is in doubt.
    const int likely = solver_.likely_side(cell, row);
    for (int side : {opposite(likely), likely})
      if (!solver_.add(halves[sign_of_side(side) < 0] = cell, side))
        return rows_.signs[row] = -sign_of_side(side), false;
    return true;
  }

  void settle_until_a_split(ProgramNode& node) {
    while (node.unsettled && !split(*node.cell, cutting_order_[node.unsettled - 1], node.halves))
      --node.unsettled;
  }

  // Consecutive orthants share their first steps, and so the cones of those steps are kept.
  void make_root(ProgramNode& node, std::span<const int> steps) {
    const auto walls = subdivision_.orthant_walls();
    size_t i =
        std::mismatch(steps.begin(), steps.end(), orthant_steps_.begin(), orthant_steps_.end())
            .first -
        steps.begin();
    for (; i < steps.size(); ++i) {
      const int sign = rows_.signs[walls[i].row] = 1 - 2 * (orthant_steps_[i] = steps[i]);
      solver_.add(orthants_[i + 1] = orthants_[i], side_of(walls[i].row, sign));
    }
    node.cell = &orthants_.back(), node.unsettled = cutting_order_.size();
    settle_until_a_split(node);
  }

  void make_half(const ProgramNode& parent, int half, ProgramNode& node) {
    node.cell = &parent.halves[half], node.unsettled = parent.unsettled - 1;
    rows_.signs[cutting_order_[node.unsettled]] = 1 - 2 * half;
    settle_until_a_split(node);
  }

  // The guess is as the other engine's, as if all rows that are not settled crossed the cell.
  double estimated_leaves(const ProgramNode* node) const {
    const double dimension = std::max(layers_.width - 1, 1);
    const double rows = double(node ? node->unsettled : cutting_order_.size());
    return std::pow(1 + rows / dimension, dimension);
  }

  // Prints a region, and returns whether it is one that was asked for.
  bool print(const OpenCone& cell, Printer& printer) {
    const bool only_bounded = subdivision_.listing.only_bounded;
    if (only_bounded || printer.prints()) printer.is_bounded = whole_region_.is_bounded(cell);
    if (only_bounded && !printer.is_bounded) return false;
    if (!printer.prints()) return true;
    if (printer.lists_incidence()) {
      whole_region_.list_walls(printer.incidence, &cell);
      for (int& row : printer.incidence) row = subdivision_.originals[row];
    }
    solver_.rounded_point(cell, grid_.centre);
    // The loop runs backwards, so that centre[0] changes last.
    for (size_t j = grid_.centre.size(); j--;) grid_.centre[j] /= grid_.centre[0];
    grid_.walls.clear();
    cell.basis().all_enforced([&](int side) {
      grid_.walls.push_back({row_of(side), static_cast<signed char>(sign_of_side(side)), false});
      return true;
    });
    points_.print_region(rows_.signs, grid_, printer, [&] { return solver_.exact_point(cell); });
    return true;
  }

  const Subdivision& subdivision_;
  const Layers& layers_;
  PieceRows rows_;
  ConeSolver solver_;
  WholeRegion whole_region_;
  GridPoints grid_;
  PointPrinter points_;
  std::vector<int> cutting_order_;  // The last in this list cuts first.
  // orthants_[i] is the part of the box that the first i of `orthant_steps_` have chosen.
  std::vector<OpenCone> orthants_;
  std::vector<int> orthant_steps_;
};

}  // namespace

std::unique_ptr<TreeWalker> program_walker(const Subdivision& subdivision, Interrupts& interrupts) {
  return std::make_unique<ProgramWalker>(subdivision, interrupts);
}

}  // namespace zerove
