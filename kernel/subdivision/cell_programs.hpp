// Splits and prints the cells of a subdivision by linear programs. A cell is held as an OpenCone.
//
// The argument `loose` lists those of Subdivision::loose_guards that may cross the cell. The cell
// is the part of its cone that is inside them.
#pragma once

#include "subdivision/leaves/point_printer.hpp"
#include "subdivision/leaves/whole_region.hpp"

namespace zerove {

class CellPrograms {
 public:
  CellPrograms(const Subdivision& subdivision, PieceRows& rows, Interrupts& interrupts);

  // The cell of the whole box. It is absent if the box has no interior.
  std::optional<OpenCone> box;
  // The rows that cross the box and are no walls of the orthants. The last in this list cuts first.
  // The constructor has settled the rows that miss the box.
  std::vector<int> cutting_order;

  // Adds a side that is known to meet the cell.
  void narrow(OpenCone& cell, int side, std::span<const int> loose) {
    solver_.add_within(cell, side, loose);
  }
  // Makes the two halves of a cell, if the row crosses it. Otherwise it settles the row, which the
  // cell then implies, so that no dictionary needs it.
  bool split(const OpenCone& cell, int row, std::span<const int> loose,
             std::array<OpenCone, 2>& halves);
  // Prints a cell that no row crosses, and returns whether its region is one that was asked for.
  bool print(const OpenCone& cell, std::span<const int> loose, Printer& printer);

 private:
  std::optional<OpenCone> cut_out_the_box();
  void choose_the_cutting_rows();

  const Subdivision& subdivision_;
  const Layers& layers_;
  PieceRows& rows_;
  ConeSolver solver_;
  WholeRegion whole_region_;
  GridPoints grid_;
  PointPrinter points_;
};

}  // namespace zerove
