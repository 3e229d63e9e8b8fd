// A flat of long numbers, rounded to pairs of doubles for the vector code.
#pragma once

#include <limits>
#include <memory>

#include "flats/flat.hpp"
#include "lanes/lanes.hpp"
#include "numbers/rounding.hpp"
#include "text/printer.hpp"

namespace zerove {

// Rows and columns are scaled by powers of two, so that the length of the numbers does not matter.
class RoundedFlat {
 public:
  const RoundedRows& rows() const { return rows_; }

  // The power of two that a column was divided by.
  i64 column_bits(int j) const { return column_bits_[j]; }

  // A plane, or a flat of dimension three.
  template <class Int>
  void round(const Flat<Int>& flat) {
    const size_t width = flat.width(), cells = flat.rows * width;
    leading_.resize(cells + flat.outputs.size());
    for (size_t i = 0; i < cells; ++i) leading_[i] = leading_bits(flat.crossing[i]);
    for (size_t i = cells; i < leading_.size(); ++i)
      leading_[i] = leading_bits(flat.outputs[i - cells]);
    scale(flat.rows, int(flat.outputs.size() / width), int(width));
  }

  // The plane of row s in a rounded flat of dimension three, where column r leaves.
  // The rows keep their positions.
  void restrict(const Lanes& lanes, const RoundedFlat& parent, int s, int r);

  // Prints the points where a plane's row s meets `rows`, up to the first whose nearest doubles are
  // not all certain, and returns how many. After `start_line`, the rows must ascend, up to `last`.
  void start_line() { first_ = end_ = 0; }
  size_t print_points(const Lanes& lanes, int s, std::span<const int> rows, int last,
                      Printer& printer);

 private:
  void make_room(int hyperplanes, int outputs, int width);
  void scale(int hyperplanes, int outputs, int width);

  RoundedRows rows_{};
  i64 column_bits_[RoundedRows::kMostColumns] = {};
  std::vector<LeadingBits> leading_;
  std::vector<double> cells_, scales_;
  std::unique_ptr<RoundedRows::Block[]> points_;
  int first_ = 0, end_ = 0;  // the rows whose points those are
};

}  // namespace zerove
