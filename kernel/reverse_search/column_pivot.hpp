// Bareiss's step, for one column of a dictionary at a time.
//
// Write p for the pivot, and σ for its sign. An entry x becomes σ·(x·p − y·c)/det, where y is the
// entry of its row in the pivot's column, and c is that of its column in the pivot's row. Then y
// becomes σ·y, c becomes −σ·c, and p becomes σ·det.
#pragma once

#include <optional>

#include "numbers/arithmetic.hpp"
#include "reverse_search/column.hpp"

namespace zerove {

class ColumnPivot {
 public:
  // The pivot is in `row` of `entering`, and the determinant is in `det_row` of `constants`.
  ColumnPivot(Column& entering, int row, Column& constants, int det_row, int rows, i64 least_bits,
              const Lanes* lanes, Interrupts& interrupts);

  // Says whether the step leaves a column other than the pivot's as it is.
  bool keeps(const Column& column) const { return keeps_det_ && column.rounded()[row_] == 0; }
  // Pivots any of the dictionary's columns into `out`.
  void operator()(Column& column, Column& out);

 private:
  i64 bits_needed(const Column& column) const;
  void in_doubles(const Column& column, Column& out) const;
  void in_words(Column& column, Column& out, i64 bits);
  void in_bigs(Column& column, Column& out);
  // Does all of the step on an array but the entries x, for which it calls `pivot_others`.
  template <class Int>
  void in_integers(const Int* from, const Int* entering, const Int& det, Int* to,
                   auto&& pivot_others) const;

  Column &entering_, &constants_;
  const int row_, det_row_, rows_;
  const i64 least_bits_;
  const Lanes* const lanes_;
  Interrupts& interrupts_;
  const double pivot_, det_;  // These are the columns' doubles.
  bool keeps_det_;
  // These are made for the first column that needs them.
  std::optional<Word128::Divisor> word_divisor_;
  std::optional<Gmp> gmp_;
  std::optional<Gmp::Divisor> big_divisor_;
};

}  // namespace zerove
