// Keys for the wider arithmetics: the first 28 bits of the double nearest to level / slope, in the
// scale of a RoundedFlat. The vector code finds nearly all, and exact arithmetic the rest.
#pragma once

#include "flats/line.hpp"
#include "flats/rounded_flat.hpp"

namespace zerove {

template <class A>
class RoundedKeys {
 public:
  // Returns false if too many keys would need exact arithmetic.
  bool fill(const Lanes& lanes, const RoundedFlat& plane, const Line<A>& line, u64* keys) {
    RoundedRows first_rows = plane.rows();
    const int rows = first_rows.hyperplanes = line.rows;
    // Row s is always among those that are not certain.
    const int unsure = lanes.rounded_keys(first_rows, line.s, line.leaving, kDropped, keys) - 1;
    if (unsure > 1 + rows / 32) return false;
    const i64 shift = plane.column_bits(line.staying) - plane.column_bits(0);
    for (int h = 0; unsure && h < rows; ++h)
      if (keys[h] == kParallel && h != line.s) keys[h] = exactly(line, h, shift);
    return true;
  }

 private:
  static constexpr int kDropped = 24;

  [[gnu::noinline]] u64 exactly(const Line<A>& line, int h, i64 shift) {
    line.restrict(form_, line.plane.row(h));
    if (form_.slope == 0) return kParallel;
    assign(level_, form_.level), assign(slope_, form_.slope);
    if (slope_ < 0) level_ = -level_, slope_ = -slope_;
    (shift > 0 ? level_ : slope_) <<= std::abs(shift);
    if ((abs(level_) >> 1000) >= slope_) return kParallel - 1;  // all beyond a double's range
    const double t = nearest_double(level_, slope_) + 0.0;
    return (std::bit_cast<u64>(t) + RoundedRows::kKeyOffset) >> kDropped;
  }

  Form<typename A::Int> form_{};
  Big level_, slope_;
};

}  // namespace zerove
