// The entry to this folder, which finds the vertices and rays of one polyhedron by the double
// description method. The method is described in docs/internals/polyhedra.md.
//
// Cutter orders the rows, chooses an integer type, and cuts a simplex by one row after another:
//
//   simplex.hpp      the cone of the first independent rows, where cutting starts
//   conflict_lists.hpp  the order of cutting, if there are very many rows
//   cell.hpp         one cut: the signs of the corners, and the coordinates of the new ones
//   skeleton.hpp     the corners and edges, without coordinates
//   facet_edges.hpp  the edges within the facet that a cut has made
//   corner_list.hpp  the finished corners, in the order of printing
//   volume.hpp       the volume of a polytope whose corners and facets are known
//   narrow_cone.hpp  the rows that are not redundant, in low dimensions
//   f_vector.hpp     the numbers of faces of a finished cell
//
// This algorithm keeps one side of each cut, for a single cell that may have millions of corners.
// The one in subdivision/ keeps both sides, for very many small cells.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <optional>

#include "numbers/problem.hpp"
#include "polyhedra/conflict_lists.hpp"
#include "polyhedra/simplex.hpp"
#include "polyhedra/skeleton.hpp"
#include "run/task_tree.hpp"
#include "run/team.hpp"

namespace zerove {

// The corners of a finished cell, as a tree that a Run can print. The path {i} is the place just
// before the i-th corner.
class CornerList : public TaskTree {
 public:
  size_t size = 0;

  virtual const Skeleton& skeleton() const = 0;
  // Returns the number in the skeleton of the corner that is listed at this place.
  virtual Index corner(size_t place) const = 0;
  // These two give what would be printed for that corner: the values of the problem's outputs, and
  // the hyperplanes through it in ascending order.
  virtual void outputs_at(size_t place, std::vector<Big>& out) const = 0;
  virtual void hyperplanes_at(size_t place, std::vector<int>& out) const = 0;
};

// Finds the corners of the cone on which none of the problem's hyperplanes is negative. The
// hyperplanes must have full rank. A corner is a vertex if the problem's first output is positive
// there, and otherwise a ray. Corners at which a guard is negative are left out of the results.
class Cutter {
 public:
  enum class Kind { vertices, rays, all };

  enum class Order {
    lexicographic,  // This keeps the cells on the way small if the polyhedron is degenerate.
    deepest_first   // This is Quickhull's order, which drops most redundant rows unseen.
  };

  // In the order deepest_first, `doubles` may hold further rows, which are numbered before the
  // problem's hyperplanes, and the cutter finds the repeats by itself. The arithmetic is chosen as
  // if the numbers had at least `least_bits` bits. Tests use this to reach the wider types.
  Cutter(Problem problem, Order order, std::vector<double> doubles, i64 least_bits);
  ~Cutter();

  // Makes the last cut work out its edges too, as corner_graph needs. Call this before `advance`.
  void keep_edges() { keeps_edges_ = true; }

  // Cuts by further rows, and returns whether all rows are done. It pauses once the cell has more
  // than `most_corners` corners, so whether it finishes depends neither on the clock nor on the
  // number of threads. If `poll` throws, the cell is lost, and the next call starts again from the
  // first row.
  bool advance(int threads, size_t most_corners, std::function<void()> poll);

  // The methods from here to `split_neighbours` throw unless `advance` has returned true.
  size_t count(Kind kind, Interrupts& interrupts) const;
  // Lists the corners in the order in which the Zero tree would.
  std::shared_ptr<CornerList> list(Kind kind, Interrupts& interrupts) const;
  // Returns the outputs at all corners, in coprime integers and in lexicographic order.
  Matrix sorted_corners(Team& team) const;
  // Finds a few pairs of corners that are within `distance` of each other. For each pair, it
  // returns the hyperplanes that pass through either corner.
  std::vector<std::vector<int>> rows_at_close_corners(double distance,
                                                      Interrupts& interrupts) const;
  // Returns the name of the integer type in which the work was finished.
  const char* arithmetic() const;
  const Skeleton& skeleton() const;
  // These two say which corners are rays, and which rows start with 0, by the skeleton's numbers.
  std::vector<bool> rays(Interrupts& interrupts) const;
  std::vector<bool> rows_that_start_with_zero(Interrupts& interrupts);
  // Splits a corner's neighbours as Cell::split_neighbours does. Several threads may call this.
  void split_neighbours(Index corner, std::vector<Index>& lower, std::vector<Index>& higher,
                        Interrupts& interrupts) const;

  // These three report progress, and any thread may read them while `advance` runs.
  std::atomic<size_t> corners = 0, rows_done = 0, rows = 1;

  // A cell whose integer type is hidden behind virtual functions.
  class AnyCell;

 private:
  void prepare(Interrupts& interrupts);
  void sort_rows(Interrupts& interrupts);
  void find_simplex(Interrupts& interrupts);
  void start_cell();
  void cut_by_the_next_sorted_row(Team& team);
  void start_conflict_lists(Interrupts& interrupts);
  void cut_by_the_deepest_row(Team& team);
  bool note_if_repeated(Index row);
  void discard_cell();
  const AnyCell& finished_cell() const;

  Problem problem_;  // Its hyperplanes move to `rows_`.
  const Order order_;
  const i64 least_bits_;
  InputRows rows_;
  // The number that each row has in the input, in the order of cutting. In the order deepest_first,
  // this grows with each cut.
  std::vector<int> input_numbers_;
  std::optional<ConflictLists> conflicts_;
  // For each row that has cut, its position in `input_numbers_`. This is filled in only as far as
  // it is needed to recognise repeats.
  std::map<std::vector<Big>, size_t> positions_;
  Matrix simplex_rows_;
  std::vector<int> simplex_numbers_;  // The numbers that those rows have in the input.
  Matrix simplex_;                    // The first corners, with their heights.
  i64 minor_bits_ = 0;                // Every minor of the rows is below 2^minor_bits_.
  i64 growth_bits_ = 0;      // A form's value can be this much longer than a corner's coordinates.
  i64 word_bits_ = 0;        // The size of the machine words that were tried last.
  i64 overflowed_bits_ = 0;  // The size of the widest words that have overflowed.
  bool keeps_edges_ = false;
  std::shared_ptr<AnyCell> cell_;
};

}  // namespace zerove
