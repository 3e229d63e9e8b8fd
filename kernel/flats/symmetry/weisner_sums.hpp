// The last step of counting regions with symmetry. The search stops at a plane X, and this class
// adds the lines and points of X to the polynomial without testing whether they are canonical.
//
// By Weisner's theorem, the Möbius value of a flat is a weighted sum of the values of the flats
// that contain it and have one dimension more. So each plane passes a share of its own value on to
// its lines and points. docs/internals/proofs.md gives the formula.
#pragma once

#include "flats/symmetry/members.hpp"
#include "flats/symmetry/symmetry.hpp"
#include "lanes/point_slots.hpp"
#include "lanes/processor.hpp"

namespace zerove {

// Let m(F) be the number of rows through a flat F. A line Z of the plane X adds (m(Z) − m(X))/m(Z)
// to the sum for lines. Each point Y of Z adds (m(Z) − m(X))·(1/m(Z) − 1/m(Y)) to that for points.
template <class A>
class WeisnerSums {
  using Int = typename A::Int;

 public:
  // These are the two sums of fractions. Entry m is the numerator that stands over m. The caller
  // multiplies them by the plane's own value, and sets them back to zero.
  std::vector<i64> lines, points;

  WeisnerSums(A& arithmetic, i64 bits, size_t rows, Interrupts& interrupts)
      : lines(rows + 1),
        points(rows + 1),
        interrupts_(interrupts),
        restrict_(arithmetic, bits),
        sums_(1 << 16),
        counts_(kCopies * (rows + 1)) {}

  // Adds one plane to both sums. `through` is m(X).
  void add(const Flat<Int>& plane, const Members& members, size_t through) {
    bool is_small = false;
    if constexpr (!has_residues<A>) is_small = copy_as_floats(plane, members);
    for (int s = 0; s < plane.rows; ++s) {
      interrupts_.tick(4 * plane.rows);
      const i64 weight = members.size(s);
      const size_t on_line = through + weight;
      lines[on_line] += weight;
      if constexpr (!has_residues<A>)
        if (is_small && add_by_slots(plane, s, on_line)) continue;
      restrict_(plane, members, s, line_, line_members_);
      points[on_line] += weight * line_.rows;
      for (int h = 0; h < line_.rows; ++h) points[on_line + line_members_.size(h)] -= weight;
    }
    for (size_t i = 0; is_small && i < counts_.size(); ++i)
      points[i / kCopies] -= std::exchange(counts_[i], 0);
  }

 private:
  // Neighbouring rows mostly add to the same denominator. They use different copies of its count,
  // so that one addition does not have to wait for the one before.
  static constexpr int kCopies = 4;

  static bool fits(i64 x) { return magnitude(x) < FloatLine::kMost; }
  static bool fits(const Big& x) { return mpz_cmpabs_ui(x.get_mpz_t(), FloatLine::kMost) < 0; }
  static float to_float(i64 x) { return float(x); }
  static float to_float(const Big& x) { return float(x.get_si()); }

  // Copies the plane into columns of floats. Returns false if a number is too large for that.
  bool copy_as_floats(const Flat<Int>& plane, const Members& members) {
    if (!fits(plane.det)) return false;
    rows_ = (plane.rows + FloatLine::kBlock - 1) / FloatLine::kBlock * FloatLine::kBlock;
    columns_.assign(3 * rows_, 0), weights_.assign(rows_, 0), slots_.resize(rows_);
    for (int h = 0; h < plane.rows; ++h) {
      weights_[h] = RowNumber(members.size(h));
      for (int j = 0; j < 3; ++j) {
        if (!fits(plane.row(h)[j])) return false;
        columns_[j * rows_ + h] = to_float(plane.row(h)[j]);
      }
    }
    return true;
  }

  // Adds the points of line s by a perfect hash, which gives each point a slot. Returns false if
  // the numbers are too large for the hash.
  //
  // A row's weight is its number of members. The first pass sums, in each slot, the weights of the
  // rows through its point, which gives m(Y) − m(Z). In the second pass, the first row of a slot
  // takes that sum and leaves zero. The other rows then count as points with m(Y) = m(Z), which add
  // nothing. So neither pass needs a branch.
  bool add_by_slots(const Flat<Int>& plane, int s, size_t on_line) {
    const int r = leaving_column(plane.row(s), 3);
    const int rows = (plane.rows + kCopies - 1) / kCopies * kCopies;
    auto column = [&](int j) { return &columns_[j % 3 * rows_]; };
    const FloatLine line{column(r + 1), column(r + 2), column(r), to_float(plane.det), rows_, s};
    if (!(lanes_ ? lanes_->point_slots : point_slots)(line, slots_.data())) return false;

    const RowNumber weight = std::exchange(weights_[s], 0);
    const RowNumber *slots = slots_.data(), *weights = weights_.data();
    RowNumber* sums = sums_.data();
    i64* counts = &counts_[kCopies * on_line];
    for (int h = 0; h < rows; h += kCopies)
      for (int k = 0; k < kCopies; ++k) sums[slots[h + k]] += weights[h + k];
    for (int h = 0; h < rows; h += kCopies)
      for (int k = 0; k < kCopies; ++k)
        counts[kCopies * size_t(std::exchange(sums[slots[h + k]], 0)) + k] += weight;
    points[on_line] += i64(weight) * rows;
    weights_[s] = weight;
    return true;
  }

  Interrupts& interrupts_;
  const Lanes* lanes_ = chosen_lanes();
  MergingRestriction<A> restrict_;
  Flat<Int> line_;
  Members line_members_;
  int rows_ = 0;  // The length of a column of floats, with its padding.
  std::vector<float> columns_;
  std::vector<RowNumber> weights_, slots_, sums_;
  // add_by_slots collects here what `add` then subtracts from `points`. Each denominator has
  // kCopies entries.
  std::vector<i64> counts_;
};

}  // namespace zerove
