#include "reverse_search/column.hpp"

#include <cmath>

#include "numbers/rounding.hpp"

namespace zerove {

Column::Column(int rows) : rows_(rows), rounded_((rows + kPadding - 1) / kPadding * kPadding) {}

i64 Column::bits() const { return scale_ ? scale_ + kMostExponent : std::ilogb(largest_ + 1) + 1; }

void Column::get(Big& out, int row) const {
  if (has_bigs_)
    out = bigs_[row];
  else if (has_words_)
    assign(out, words_[row]);
  else
    assign(out, i64(rounded_[row]));
}

i128 Column::word(int row) const {
  if (has_words_) return words_[row];
  if (!has_bigs_) return i64(rounded_[row]);
  i128 word;
  assign(word, bigs_[row]);
  return word;
}

const i128* Column::words() {
  if (has_words_) return words_.data();
  i128* const words = new_words();
  for (int i = 0; i < rows_; ++i) words[i] = word(i);
  has_words_ = true;
  return words;
}

const Big* Column::bigs() {
  if (has_bigs_) return bigs_.data();
  Big* const bigs = new_bigs();
  for (int i = 0; i < rows_; ++i) get(bigs[i], i);
  has_bigs_ = true;
  return bigs;
}

void Column::finish_doubles(double largest) {
  has_words_ = has_bigs_ = false, is_rounded_well_ = true;
  largest_ = largest, scale_ = 0;
}

void Column::finish_words() {
  const i128* const words = words_.data();
  double *const rounded = rounded_.data(), largest = 0;
  for (int i = 0, rows = rows_; i < rows; ++i) {
    // The low word is taken with a sign, so that the two parts cannot nearly cancel.
    const i64 low = i64(words[i]);
    rounded[i] = double(i64(words[i] >> 64) + (low < 0)) * 0x1p64 + double(low);
    largest = std::max(largest, std::abs(rounded[i]));
  }
  finish_doubles(largest);
  has_words_ = true;
}

void Column::finish_bigs() {
  i64 longest = 0;
  for (const Big& x : bigs_) longest = std::max(longest, bit_length(x));
  finish_doubles(0);
  has_bigs_ = true, scale_ = std::max<i64>(longest - kMostExponent, 0);
  for (int i = 0; i < rows_; ++i) {
    const LeadingBits x = leading_bits(bigs_[i]);
    is_rounded_well_ &= x.length == 0 || x.length - scale_ > -kMostExponent;
    rounded_[i] = x.high * power_of_two(std::max<i64>(x.length - scale_, -kMostExponent));
    largest_ = std::max(largest_, std::abs(rounded_[i]));
  }
  if (scale_) largest_ = INFINITY;
}

}  // namespace zerove
