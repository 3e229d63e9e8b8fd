// The cells on the way from the box down to the current cell of the engine of linear programs.
//
// The way may have thousands of steps, and a cell's dictionary may take megabytes. So only the last
// few cells are kept, and earlier ones ever more sparsely. The others are made again when the walk
// returns to them. That gives the same dictionary, since a cell depends only on its steps.
#pragma once

#include "subdivision/cell_programs.hpp"

namespace zerove {

class CellPath {
 public:
  CellPath(const Subdivision& subdivision, CellPrograms& programs);

  // Returns the cell after this many steps. It stays valid until the path changes.
  const OpenCone& cell(size_t depth);

  // Says whether a row crosses the cell at `depth`, as CellPrograms::split does. If so, the next
  // step from there must be into one of that row's sides.
  bool split(size_t depth, int row);
  // Chooses the next step from the cell at `depth`, after a `split` there. Later steps are dropped.
  void enter_half(size_t depth, int side);
  // Does the same for a side that is known to meet the cell, and so needs no `split`.
  void enter_side(size_t depth, int side);

 private:
  struct Step {
    int side = 0;
    std::array<OpenCone, 2> halves;  // The positive half comes first.
    std::array<bool, 2> is_made{};

    size_t half() const { return sign_of_side(side) < 0; }
  };

  Step& step(size_t depth);
  void forget_behind(size_t depth);

  CellPrograms& programs_;
  const std::span<const int> loose_;
  // A cell whose depth is an odd multiple of 2^k is kept until the path is `reach_`·2^k steps
  // further down. So both the memory and the mean work for each step grow with log(depth).
  const size_t reach_;
  std::vector<std::unique_ptr<Step>> steps_;
};

}  // namespace zerove
