// The line in which one row meets a plane.
#pragma once

#include "flats/flat.hpp"
#include "numbers/arithmetic.hpp"

namespace zerove {

// A form on a line: level + slope·t.
template <class Int>
struct Form {
  Int level, slope;
};

// The line's dictionary is never stored: its rows are worked out from the plane's when wanted.
template <class A>
struct Line {
  using Int = typename A::Int;

  const Flat<Int>& plane;
  int s, rows, leaving, staying;  // only the first `rows` matter
  typename A::Pivot to_level, to_slope;

  Line(A& arithmetic, const Flat<Int>& plane, const typename A::Divisor& det, int s, int rows)
      : plane(plane),
        s(s),
        rows(rows),
        leaving(leaving_column(plane.row(s), 2)),
        staying(3 - leaving),
        to_level(arithmetic.pivot(det, plane.row(s)[leaving], plane.row(s)[0])),
        to_slope(arithmetic.pivot(det, plane.row(s)[leaving], plane.row(s)[staying])) {}

  [[gnu::always_inline]] void restrict(Form<Int>& form, const Int* row) const {
    to_level(form.level, row[0], row[leaving]);
    to_slope(form.slope, row[staying], row[leaving]);
  }
};

}  // namespace zerove
