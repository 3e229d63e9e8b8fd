// Writes the rows of a list of flats. A flat has no coordinates, so it uses a Style in its own way:
//
//   open 2 before_rows i1 between_rows i2 … between -3 [before_size 12] close
//
// These are its rank, the input rows through it, its Möbius value and the size of its orbit.
#pragma once

#include "text/printer.hpp"

namespace zerove {

class FlatWriter {
 public:
  // `containing` are the rows that pass through every flat.
  FlatWriter(Style style, const Legend& legend, std::vector<int> containing)
      : style_(std::move(style)), legend_(legend), containing_(std::move(containing)) {}

  // `rows` may be in any order. `moebius` is |μ|, and the rank gives its sign.
  void write(int rank, std::span<const int> rows, const Big& moebius, const Big& orbit_size,
             Buffer& text);

 private:
  const Style style_;
  const Legend& legend_;
  const std::vector<int> containing_;
  std::vector<int> listed_;
};

}  // namespace zerove
