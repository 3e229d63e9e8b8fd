// One step of the double description method, in exact integers.
//
// A cell is the polyhedron of the rows taken so far. Cutting it by one more row has three stages:
// find the corners where the row is negative, make a new corner on each edge that the row crosses,
// and let the Skeleton update the edges. Cutter calls this once for each row. The method is
// described in docs/internals/polyhedra.md.
#pragma once

#include <memory>

#include "numbers/arithmetic.hpp"
#include "numbers/primitive.hpp"
#include "polyhedra/skeleton.hpp"
#include "polyhedra/sparse_forms.hpp"

namespace zerove {

// Any positive multiple of a corner's coordinates is the same corner. A cell scales each corner in
// one of two ways. A corner that "holds minors" has the minors of the rows through it as its
// coordinates, and these are made without a gcd. Any other corner has been divided by the gcd of
// its coordinates.
struct CornerScaling {
  // In machine words, a cut throws Overflow if a coordinate would need more bits than this.
  i64 bits;
  // Whether the first corners hold minors. If they do, `bits` must bound every minor.
  bool holds_minors;
};

enum class CutResult {
  misses,   // The row is positive at every corner.
  touches,  // The row is zero at some corner, and negative at none.
  cuts,     // The row has cut at least one corner off.
};

// `A` is one of the classes of numbers/arithmetic.hpp.
//
// Each corner is stored as its homogeneous coordinates, followed by its height. The height is the
// value of a fixed form that is positive on the whole cone. Dividing a row's values by the heights
// removes the arbitrary scale of each corner, so that the values at two corners can be compared.
template <class A>
class Cell {
 public:
  using Int = typename A::Int;

  // Starts as the simplex of the first rows, whose corners are given with their heights. `rows`
  // must outlive the cell.
  Cell(const SparseForms<Int>& rows, const Matrix& corners, CornerScaling scaling)
      : rows_(rows),
        scaling_(scaling),
        stride_(corners.size() + 1),
        skeleton_(int(corners.size())),
        states_(corners.size(), CornerState{.holds_minors = scaling.holds_minors}) {
    for (Index i = 0; i < corners.size(); ++i) {
      if (i % kCornersPerBlock == 0) add_block();
      for (size_t j = 0; j < stride_; ++j) assign(storage_of(i)[j], corners[i][j]);
    }
  }

  const Skeleton& skeleton() const { return skeleton_; }
  const Int* coordinates(Index corner) const { return storage_of(corner); }

  // Describes the last cut whose result was CutResult::cuts.
  const CutPlan& plan() const { return plan_; }
  // Has the next cut begin its search for negative corners at this one.
  void start_at(Index corner) { start_ = corner; }

  // Keeps the part of the cell where `row` is not negative. Rows must come in ascending order. A
  // row that cuts nothing off is not added to any corner's list of rows. With `is_last`, the edges
  // of the new facet are not worked out, so no further cut may follow.
  CutResult cut(Index row, bool is_last, Team& team) {
    if (skeleton_.size() == 0) return CutResult::misses;
    row_ = row;
    const Index lowest = descend(team.interrupts);
    if (const int side = sign(states_[lowest].value); side >= 0)
      return side ? CutResult::misses : CutResult::touches;
    plan_cut_from(lowest, team.interrupts);
    make_new_corners(team);
    skeleton_.cut(row, plan_, !is_last, team);
    if (!plan_.edges.empty())
      start_ = plan_.edges.back().new_corner;
    else if (!plan_.zero.empty())
      start_ = plan_.zero.back();
    return CutResult::cuts;
  }

  // Splits a corner's neighbours into those that a generic sweep meets before it, and after it. The
  // sweep takes the coordinates divided by the height, in lexicographic order.
  void split_neighbours(Index corner, std::vector<Index>& lower, std::vector<Index>& higher,
                        Interrupts& interrupts) const {
    A arithmetic(scaling_.bits, interrupts);
    lower.clear(), higher.clear();
    for (Index other : skeleton_[corner].neighbours) {
      interrupts.tick(stride_ + scaling_.bits / 4);
      int order = 0;
      for (size_t j = 0; !order; ++j)
        order = arithmetic.compare(coordinates(other)[j], height(corner), coordinates(corner)[j],
                                   height(other));
      (order < 0 ? lower : higher).push_back(other);
    }
  }

 private:
  static constexpr Index kCornersPerBlock = 128;

  struct CornerState {
    Int value{};
    Index evaluated_for = kNoIndex;  // The row whose value at this corner is in `value`.
    Index planned_for = kNoIndex;    // The last row whose CutPlan listed this corner.
    bool holds_minors = false;       // See CornerScaling.
  };

  Int* storage_of(Index corner) const {
    return &blocks_[corner / kCornersPerBlock][corner % kCornersPerBlock * stride_];
  }
  void add_block() {
    blocks_.push_back(std::unique_ptr<Int[]>(new Int[kCornersPerBlock * stride_]));
  }

  // Returns the value of the current row at a corner, and computes it only the first time.
  const Int& value(Index corner, Interrupts& interrupts) {
    CornerState& state = states_[corner];
    if (std::exchange(state.evaluated_for, row_) != row_) {
      interrupts.tick(stride_ * (4 + scaling_.bits / 16));
      rows_.evaluate(state.value, row_, coordinates(corner));
    }
    return state.value;
  }

  const Int& height(Index corner) const { return coordinates(corner)[stride_ - 1]; }

  // Walks down the edges as the simplex method does. Returns the first corner it meets where the
  // row is negative. If there is none, it returns a corner where value/height is least.
  Index descend(Interrupts& interrupts) {
    A arithmetic(scaling_.bits, interrupts);
    for (Index at = kNoIndex, best = start_; true;) {
      if (best == at || value(best, interrupts) < 0) return best;
      for (Index other : skeleton_[at = best].neighbours) {
        // A corner that this walk has evaluated before is no lower than `best`.
        if (states_[other].evaluated_for == row_) continue;
        if (value(other, interrupts) < 0) return other;
        if (arithmetic.compare(states_[other].value, height(best), states_[best].value,
                               height(other)) < 0)
          best = other;
      }
    }
  }

  // Fills `plan_` by a breadth-first search from one negative corner. This finds all negative and
  // zero corners, because the negative corners are connected by edges, and each zero corner has an
  // edge to one of them.
  void plan_cut_from(Index first, Interrupts& interrupts) {
    auto& [negative, zero, positive, edges, has_positive] = plan_;
    negative.assign(1, first), zero.clear(), positive.clear(), edges.clear();
    states_[first].planned_for = row_;
    for (size_t i = 0; i < negative.size(); ++i) {
      const Index from = negative[i];
      interrupts.tick(4 * skeleton_[from].neighbours.size());
      for (Index other : skeleton_[from].neighbours) {
        const int side = sign(value(other, interrupts));
        if (side > 0) edges.push_back({other, from, kNoIndex});
        if (std::exchange(states_[other].planned_for, row_) != row_)
          (side < 0 ? negative : side > 0 ? positive : zero).push_back(other);
      }
    }
    has_positive = !edges.empty();
    if (has_positive || zero.empty()) return;
    // If there are positive corners, each zero corner has an edge to one, so testing one is enough.
    for (Index other : skeleton_[zero[0]].neighbours) has_positive |= value(other, interrupts) > 0;
  }

  // Numbers the new corners of `plan_`, and computes their coordinates on all threads.
  void make_new_corners(Team& team) {
    skeleton_.number_new_corners(plan_);
    while (blocks_.size() * kCornersPerBlock < skeleton_.index_limit())
      team.interrupts.tick(8 * kCornersPerBlock * stride_), add_block();
    states_.resize(skeleton_.index_limit());
    const double work = stride_ * (std::is_same_v<Int, Big> ? 100 + scaling_.bits / 2 : 20);
    team.for_each(plan_.edges.size(), work, [&](size_t first, size_t stop, Interrupts& interrupts) {
      A arithmetic(scaling_.bits, interrupts);
      Int scratch{};
      for (size_t i = first; i < stop; ++i)
        interrupts.tick(i64(work)), make_corner(plan_.edges[i], arithmetic, scratch);
    });
  }

  // The new corner is the combination of the edge's two ends at which the row is zero. Its
  // coordinates have a common factor, which in general takes a gcd to find. But if both ends are
  // simple and hold minors, Plücker's relation gives a divisor that leaves minors again. It is the
  // value at the positive end of the one row that passes only through the negative end.
  void make_corner(const CrossedEdge& edge, A& arithmetic, Int& scratch) {
    const Int *above = coordinates(edge.positive), *below = coordinates(edge.negative);
    const CornerState &high = states_[edge.positive], &low = states_[edge.negative];
    const std::span<Int> out(storage_of(edge.new_corner), stride_);
    const bool by_minors = high.holds_minors && low.holds_minors && skeleton_.equations().empty() &&
                           skeleton_.is_simple(edge.positive) && skeleton_.is_simple(edge.negative);
    states_[edge.new_corner].holds_minors = by_minors;
    if (!by_minors) {
      scratch = -low.value;
      return primitive_sum(high.value, below, scratch, above, out, scaling_.bits);
    }
    rows_.evaluate(scratch, row_only_through_negative_end(edge), above);
    const auto divisor = arithmetic.divisor(scratch);
    const auto pivot = arithmetic.pivot(divisor, high.value, low.value);
    for (size_t j = 0; j < stride_; ++j) pivot(out[j], below[j], above[j]);
  }

  Index row_only_through_negative_end(const CrossedEdge& edge) const {
    const auto &own = skeleton_[edge.negative].rows, &others = skeleton_[edge.positive].rows;
    return *std::find_if(own.begin(), own.end(), [&, other = others.begin()](Index row) mutable {
      while (other != others.end() && *other < row) ++other;
      return other == others.end() || *other != row;
    });
  }

  const SparseForms<Int>& rows_;
  const CornerScaling scaling_;
  const size_t stride_;  // The numbers stored for each corner, with its height.
  Skeleton skeleton_;
  // The coordinates are kept in blocks, because one long vector would be copied whenever it grew.
  std::vector<std::unique_ptr<Int[]>> blocks_;
  std::vector<CornerState> states_;
  Index row_ = 0;    // The row that is cutting now.
  Index start_ = 0;  // A corner that survived the last cut. The next descent starts there.
  CutPlan plan_;
};

}  // namespace zerove
