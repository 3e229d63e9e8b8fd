#include "subdivision/cell_programs.hpp"

#include <map>

namespace zerove {

CellPrograms::CellPrograms(const Subdivision& subdivision, PieceRows& rows, Interrupts& interrupts)
    : subdivision_(subdivision),
      layers_(subdivision.layers),
      rows_(rows),
      solver_(*subdivision.sides, interrupts),
      whole_region_(subdivision, rows.signs, interrupts),
      grid_(rows, interrupts),
      points_(subdivision, interrupts) {
  if ((box = cut_out_the_box())) choose_the_cutting_rows();
}

std::optional<OpenCone> CellPrograms::cut_out_the_box() {
  OpenCone cone = solver_.whole_space();
  if (subdivision_.loose_guards.empty()) {
    for (int guard = layers_.infinity(); guard >= layers_.neurons(); --guard)
      if (!solver_.add(cone, side_of(guard, 1))) return {};
    return cone;
  }
  for (Wall wall : subdivision_.start.walls)  // These are independent, so none is refused.
    if (wall.row >= layers_.neurons()) solver_.add(cone, side_of(wall.row, 1));
  if (!solver_.meets(cone, subdivision_.loose_guards)) return {};
  return cone;
}

void CellPrograms::choose_the_cutting_rows() {
  std::array<OpenCone, 2> halves;
  const auto walls = subdivision_.orthant_walls();
  // A row that is a guard, or the opposite of one, has its sign without a program.
  std::map<std::vector<Big>, signed char> known_signs;
  for (std::vector<Big> guard : layers_.guards) {
    known_signs[guard] = 1;
    for (Big& x : guard) x = -x;
    known_signs[guard] = -1;
  }
  for (int row : layers_.cutting_order) {
    if (std::any_of(walls.begin(), walls.end(), [&](Wall wall) { return wall.row == row; }))
      continue;
    const auto& entries = layers_.layers[0].rows[row];
    if (std::all_of(entries.begin(), entries.end(), [](const Big& x) { return x == 0; }))
      rows_.signs[row] = 0;
    else if (const auto known = known_signs.find(entries); known != known_signs.end())
      rows_.signs[row] = known->second;
    else if (split(*box, row, subdivision_.loose_guards, halves))
      cutting_order.push_back(row);
  }
}

bool CellPrograms::split(const OpenCone& cell, int row, std::span<const int> loose,
                         std::array<OpenCone, 2>& halves) {
  // Mostly the dictionary's vertex is on one side already, and only the other side is in doubt.
  const int likely = solver_.likely_side(cell, row);
  for (int side : {opposite(likely), likely})
    if (!solver_.add_within(halves[sign_of_side(side) < 0] = cell, side, loose))
      return rows_.signs[row] = -sign_of_side(side), false;
  return true;
}

bool CellPrograms::print(const OpenCone& cell, std::span<const int> loose, Printer& printer) {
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
  auto keep_inside = [&](int side) {
    grid_.walls.push_back({row_of(side), static_cast<signed char>(sign_of_side(side)), false});
    return true;
  };
  cell.basis().all_enforced(keep_inside);
  for (int side : loose) keep_inside(side);
  points_.print_region(rows_, grid_, printer, [&] { return solver_.exact_point(cell, loose); });
  return true;
}

}  // namespace zerove
