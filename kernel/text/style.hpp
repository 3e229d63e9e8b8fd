// How a vertex is written. The file formats themselves are defined in Python.
#pragma once

#include <string>

namespace zerove {

enum class Numbers {
  none,     // only count
  exact,    // p/q in lowest terms
  decimal,  // the shortest text of the nearest double
  binary,   // the nearest double's eight bytes
  hex,      // the denominator and the numerators as they are, for Python to read back
};

// open y1 between y2 … [before_rows i1 between_rows i2 …] close
struct Style {
  Numbers numbers = Numbers::none;
  std::string open, between, close;
  std::string before_rows, between_rows;  // empty for no incidence

  bool lists_incidence() const { return !before_rows.empty(); }
};

}  // namespace zerove
