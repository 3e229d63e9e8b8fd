// One column of a dictionary, in exact integers. Every entry is also kept as a double, so that most
// comparisons need no exact arithmetic.
//
// A bound on the input's minors would be far too large for most polyhedra. So each column is held
// in the fastest type that its own numbers allow: doubles, 128-bit words or GMP's integers.
#pragma once

#include "lanes/lanes.hpp"
#include "numbers/integers.hpp"

namespace zerove {

class Column {
 public:
  explicit Column(int rows);

  // These doubles have the entries' signs, and are padded with zeros to a multiple of kPadding.
  const double* rounded() const { return rounded_.data(); }
  // Says whether the doubles are near the entries, up to one power of two.
  bool is_rounded_well() const { return is_rounded_well_; }
  // Returns about the greatest magnitude of an entry, or infinity if the doubles are scaled.
  double largest() const { return largest_; }
  // Returns about the length of the longest entry.
  i64 bits() const;
  void get(Big& out, int row) const;
  // Returns an entry, which must fit.
  i128 word(int row) const;

  // These return the entries in a type that must hold them, and convert them if need be.
  const i128* words();
  const Big* bigs();

  // To give the column new entries, write them to the array that one of these returns, and then
  // call the matching function below. Doubles are only for short numbers.
  double* new_doubles() { return rounded_.data(); }
  i128* new_words() { return words_.resize(rows_), words_.data(); }
  Big* new_bigs() { return bigs_.resize(rows_), bigs_.data(); }
  void finish_doubles(double largest);
  void finish_words();
  void finish_bigs();

 private:
  // The doubles are trusted only if those that are not zero lie within this power of two of 1. See
  // "Reverse search" in docs/internals/error-bounds.md.
  static constexpr int kMostExponent = 400;

  const int rows_;
  // If neither of the exact copies is current, the doubles are exact.
  std::vector<double> rounded_;
  std::vector<i128> words_;
  std::vector<Big> bigs_;
  bool has_words_ = false, has_bigs_ = false, is_rounded_well_ = true;
  double largest_ = 0;
  i64 scale_ = 0;  // The doubles are the entries over 2 to this power.
};

}  // namespace zerove
