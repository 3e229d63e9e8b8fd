// Chooses the order of cutting as Quickhull does, for input with very many rows.
//
// Each row that has not cut yet waits at one corner where it is negative, and the row that is most
// negative there cuts first. When a cut removes that corner, the other rows move to corners of the
// new facet. A row that is positive at all of those is redundant, and is never computed exactly.
// The signs come from doubles. docs/internals/error-bounds.md derives their error bound.
#pragma once

#include <deque>

#include "numbers/input_rows.hpp"
#include "polyhedra/skeleton.hpp"

namespace zerove {

class ConflictLists {
 public:
  // Writes a corner of the cell as to_unit_vector does.
  using RoundCorner = std::function<void(Index corner, std::span<double> out)>;

  struct Pick {
    Index row;
    // The row is negative at this corner. It is kNoIndex if doubles could not tell whether it cuts.
    Index corner;
  };

  // The cell must be the simplex of the rows `taken`, which are in ascending order.
  ConflictLists(const InputRows& rows, std::span<const int> taken, RoundCorner round_corner,
                Interrupts& interrupts);

  // Returns the number of rows that have been neither picked nor found to be redundant.
  size_t waiting() const { return waiting_; }
  // Returns the next row to cut with. One must be waiting. The rows without a corner come last.
  Pick pick();
  // Moves the rows away from the corners that a cut has removed.
  void update(const CutPlan& plan, Interrupts& interrupts);

 private:
  struct List {
    Index first = kNoIndex;  // This is the row that is most negative.
    double depth = 0;        // How negative that row is at the corner, after scaling.
  };

  void round_the_targets();
  void place(Index row);
  void add_to_list(Index corner, Index row, double depth);

  const size_t width_;
  const RoundCorner round_corner_;
  std::vector<double> rows_;
  std::vector<List> lists_;  // There is one for each corner.
  std::vector<Index> next_;  // For each row, the one after it in its list.
  std::deque<Index> queue_;  // The corners whose lists may have rows, the oldest first.
  std::vector<Index> doubtful_;
  size_t waiting_ = 0;
  // These are the corners among which `place` chooses, and their rounded coordinates.
  std::vector<Index> targets_;
  std::vector<double> rounded_targets_;
};

}  // namespace zerove
