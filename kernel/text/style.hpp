// How a point is written. The file formats themselves are defined in Python.
#pragma once

#include <string>
#include <vector>

namespace zerove {

enum class Numbers {
  none,     // only count
  exact,    // p/q in lowest terms
  decimal,  // the shortest text of the nearest double
  binary,   // the nearest double's eight bytes
  hex,      // the denominator and the numerators as they are, for Python to read back
};

// [before_signs +-0 before_bounded true] open y1 between y2 … [before_rows i1 between_rows i2 …]
// [before_size 12] close
struct Style {
  Numbers numbers = Numbers::none;
  std::string open, between, close;
  std::string before_rows, between_rows;     // empty for no incidence
  std::vector<std::string> row_names;        // empty for their numbers
  std::string before_size;                   // empty for no orbit's size
  std::string before_signs, before_bounded;  // the second is empty unless the point is a region's

  bool lists_incidence() const { return !before_rows.empty(); }
  bool has_only_coordinates() const {
    return before_rows.empty() && before_size.empty() && before_bounded.empty();
  }
};

}  // namespace zerove
