// Proves that every point of a space has a high cost, by covering the space with cones. A row that
// is negative at all corners of a cone is negative throughout it. So the weights of such rows add
// up to a lower bound there, and a cone whose bound is too low is cut in two.
#pragma once

#include <array>

#include "interrupts.hpp"
#include "numbers/integers.hpp"

namespace zerove {

class ConeBound {
 public:
  // A number that is at least a row's value at a corner, and below 2^30 in magnitude.
  using Value = std::int32_t;
  // Sums of weights may wrap around, since that only lowers a lower bound.
  using Weight = std::uint32_t;

  static constexpr int kMostWidth = 16;

  explicit ConeBound(Interrupts& interrupts) : interrupts_(interrupts) {}

  // Makes room for the rows of a space of this width. The caller then fills in `weights()`, and
  // `axis(j, sign)` with the rows' values at that sign times the j-th unit vector.
  void reset(int rows, int width);
  Weight* weights() { return weights_.data(); }
  Value* axis(int j, int sign) { return axes_.data() + size_t(2 * j + (sign < 0)) * rows_; }

  // True proves that every point costs at least `need`. False means that some point may cost less,
  // or that `most_cuts` cuts were not enough to tell.
  bool proves(i64 need, i64 most_cuts);
  i64 cuts() const { return cuts_; }  // How many it made.

 private:
  using Corners = std::array<const Value*, kMostWidth>;

  // What the cones at one depth keep.
  struct Level {
    std::vector<Value> middle;  // The values at the corner that the cut makes.
    std::vector<Value> values;  // If rows were dropped here, the others' values at each corner.
    std::vector<Weight> weights;
  };

  // The current cone's rows. Their number is a multiple of a vector's length.
  struct Rows {
    size_t count;
    const Weight* weights;
    i64 need;  // What they must still cost, besides the negative rows that have been dropped.
  };

  i64 bound(const Rows& rows, int first_corner, int corners) const;
  bool cover(int depth, const Rows& rows);
  bool cut(int depth, const Rows& rows);
  Rows crossing(Level& level, const Rows& rows);
  std::pair<int, int> longest_edge() const;

  Interrupts& interrupts_;
  size_t rows_ = 0;
  int width_ = 0;
  i64 cuts_ = 0, most_cuts_ = 0;
  std::vector<Value> axes_;
  std::vector<Weight> weights_;
  std::vector<Level> levels_;
  std::vector<int> kept_;
  // The current cone: the values at its corners, and the squares of their distances.
  Corners corners_{};
  std::array<std::array<float, kMostWidth>, kMostWidth> distances_{};
};

}  // namespace zerove
