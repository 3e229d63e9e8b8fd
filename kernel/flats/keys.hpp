// One word for each row of a plane, saying where it crosses a line. Rows that cross at one point
// get equal keys, so different keys prove different points. Equal keys prove nothing.
#pragma once

#include "flats/line.hpp"
#include "lanes/processor.hpp"
#include "numbers/residues.hpp"

namespace zerove {

// The key of exactly those rows whose slope is zero.
constexpr u64 kParallel = ~u64(0);

// level / slope as a double. Both are exact and division rounds correctly, so the key depends on
// the ratio alone.
class QuotientKeys {
 public:
  void prepare(const Flat<i64>& plane) {
    if (!lanes_) return;
    const size_t rows = plane.rows, stride = stride_ = rows + Crossings::kPadding;
    if (columns_.size() < 3 * stride) columns_.resize(3 * stride);
    const i64* row = plane.row(0);
    for (size_t h = 0; h < rows; ++h, row += 3)
      for (size_t j = 0; j < 3; ++j) columns_[j * stride + h] = row[j];
  }

  void fill(const Line<Narrow>& given, u64* keys) const {
    const Line<Narrow> line = given;  // a copy cannot alias `keys`, so it stays in registers
    if (const auto& level = line.to_level; lanes_ && level.q.fits)
      return lanes_->keys({column(0), column(line.staying), column(line.leaving), level.p, level.c,
                           line.to_slope.c, level.q.shift, line.plane.rows},
                          keys);
    const i64* row = line.plane.row(0);
    for (int h = 0, rows = line.plane.rows; h < rows; ++h, row += 3) {
      Form<i64> form;
      line.restrict(form, row);
      double t = double(form.level) / double(form.slope) + 0.0;  // −0 becomes +0
      keys[h] = form.slope ? std::bit_cast<u64>(t) : kParallel;
    }
  }

 private:
  const i64* column(int j) const { return &columns_[j * stride_]; }

  const Lanes* lanes_ = chosen_lanes();
  std::vector<i64> columns_;
  size_t stride_ = 0;
};

// level / slope modulo a prime, with one inversion for the whole line.
template <class A>
class ResidueKeys {
  using Int = typename A::Int;

 public:
  void prepare(const Flat<Int>& plane) {
    plane_.resize(3 * size_t(plane.rows));
    for (size_t i = 0; i < plane_.size(); ++i) plane_[i] = residues::of(plane.crossing[i]);
    slopes_.resize(plane.rows);
  }

  void fill(const Line<A>& line, u64* keys) {
    using namespace residues;
    const int rows = line.plane.rows, r = line.leaving, j = line.staying;
    const u64* entering = &plane_[3 * size_t(line.s)];
    u64 product = 1;
    for (int h = 0; h < rows; ++h) {
      const u64* row = &plane_[3 * size_t(h)];
      Form<u64> form{cross(row[0], entering[r], row[r], entering[0]),
                     cross(row[j], entering[r], row[r], entering[j])};
      if (form.slope == 0) form = h == line.s ? Form<u64>{kParallel, 0} : exactly(line, h);
      slopes_[h] = form.slope;
      keys[h] = form.slope ? times(form.level, product) : form.level;
      if (form.slope) product = times(product, form.slope);
    }
    u64 undo = inverse(product);
    for (int h = rows; h--;) {
      if (slopes_[h] == 0) continue;
      keys[h] = times(keys[h], undo);
      undo = times(undo, slopes_[h]);
    }
  }

 private:
  // The prime may divide both parts of the ratio, so take its residues in lowest terms.
  // Where the slope's is still zero, `level` is the finished key.
  Form<u64> exactly(const Line<A>& line, int h) {
    line.restrict(exact_, line.plane.row(h));
    if (exact_.slope == 0) return {kParallel, 0};
    Big level, slope;
    assign(level, exact_.level), assign(slope, exact_.slope);
    const Big common = gcd(level, slope);
    Form<u64> form{residues::of(Big(level / common)), residues::of(Big(slope / common))};
    return form.slope ? form : Form<u64>{residues::kPrime, 0};
  }

  std::vector<u64> plane_, slopes_;
  Form<Int> exact_;
};

template <class A>
using Keys = std::conditional_t<is_narrow<A>, QuotientKeys, ResidueKeys<A>>;

}  // namespace zerove
