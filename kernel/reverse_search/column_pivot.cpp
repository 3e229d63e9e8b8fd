#include "reverse_search/column_pivot.hpp"

#include <climits>
#include <cmath>

namespace zerove {

ColumnPivot::ColumnPivot(Column& entering, int row, Column& constants, int det_row, int rows,
                         i64 least_bits, const Lanes* lanes, Interrupts& interrupts)
    : entering_(entering),
      constants_(constants),
      row_(row),
      det_row_(det_row),
      rows_(rows),
      least_bits_(least_bits),
      lanes_(lanes),
      interrupts_(interrupts),
      pivot_(entering.rounded()[row]),
      det_(constants.rounded()[det_row]),
      // Only the doubles of short numbers can show that. Missing it costs only time.
      keeps_det_(std::abs(pivot_) == det_ && det_ < 0x1p50 &&
                 std::isfinite(entering.largest() + constants.largest())) {}

void ColumnPivot::operator()(Column& column, Column& out) {
  const i64 bits = std::max(bits_needed(column), least_bits_);
  if (bits <= Word50::kBits && lanes_)
    in_doubles(column, out);
  else if (bits < Word128::kBits)
    in_words(column, out, bits);
  else
    in_bigs(column, out);
}

// Returns b such that the step on this column meets only numbers below 2^b, apart from its
// products.
i64 ColumnPivot::bits_needed(const Column& column) const {
  // This covers the roundings of the entries and of the formula.
  constexpr double kRoom = 1 + 0x1p-47;
  const double x = column.largest(), y = entering_.largest();
  if (!std::isfinite(x + y + constants_.largest())) return INT_MAX;
  const double result = (x * std::abs(pivot_) + y * std::abs(column.rounded()[row_])) / det_;
  const double most = std::max({&column == &entering_ ? 0 : result, x, y, det_}) * kRoom;
  return (std::bit_cast<i64>(most) >> 52) - 1022;
}

void ColumnPivot::in_doubles(const Column& column, Column& out) const {
  const double *from = column.rounded(), sign = pivot_ < 0 ? -1 : 1;
  double *const to = out.new_doubles(), largest = column.largest();
  if (&column == &entering_) {
    for (int i = 0, rows = rows_; i < rows; ++i) to[i] = sign * from[i];
    to[row_] = sign * det_;
  } else {
    largest = lanes_->dictionary.pivot_column(from, entering_.rounded(), rows_, row_, 1 / det_, to);
    to[row_] = -sign * from[row_];
  }
  out.finish_doubles(std::max(largest, std::abs(to[row_])));
}

template <class Int>
void ColumnPivot::in_integers(const Int* from, const Int* entering, const Int& det, Int* to,
                              auto&& pivot_others) const {
  auto set = [](Int& entry, const Int& value, bool negates) {
    negates ? entry = -value : entry = value;
  };
  if (from == entering) {
    for (int i = 0; i < rows_; ++i) set(to[i], from[i], pivot_ < 0);
    set(to[row_], det, pivot_ < 0);
  } else {
    pivot_others();
    set(to[row_], from[row_], pivot_ > 0);
  }
}

void ColumnPivot::in_words(Column& column, Column& out, i64 bits) {
  const i128 *from = column.words(), *entering = entering_.words();
  const i128 det = constants_.word(det_row_);
  i128* const to = out.new_words();
  in_integers(from, entering, det, to, [&, rows = rows_] {
    const Word128 arithmetic(bits, interrupts_);
    if (!word_divisor_) word_divisor_ = arithmetic.divisor(det);
    word_divisor_->fits = word_divisor_->shift <= Word128::kBits - bits;
    const Word128::Pivot step = arithmetic.pivot(*word_divisor_, entering[row_], from[row_]);
    // Knowing that the shift stays within one word makes it several times cheaper.
    if (step.q.fits && step.q.shift < 64)
      for (int i = 0; i < rows; ++i)
        to[i] = i128(u128(from[i]) * step.p - u128(entering[i]) * step.c) >> (step.q.shift & 63);
    else
      for (int i = 0; i < rows; ++i) step(to[i], from[i], entering[i]);
  });
  out.finish_words();
}

void ColumnPivot::in_bigs(Column& column, Column& out) {
  const Big *from = column.bigs(), *entering = entering_.bigs(), &det = constants_.bigs()[det_row_];
  Big* const to = out.new_bigs();
  if (!gmp_) big_divisor_ = gmp_.emplace(0, interrupts_).divisor(det);
  in_integers(from, entering, det, to, [&] {
    const Gmp::Pivot step = gmp_->pivot(*big_divisor_, entering[row_], from[row_]);
    for (int i = 0; i < rows_; ++i) step(to[i], from[i], entering[i]);
  });
  out.finish_bigs();
}

}  // namespace zerove
