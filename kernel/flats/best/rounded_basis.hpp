// The rows of a flat in doubles, from which ConeBound gets the rows of any child without an exact
// pivot. The columns are made nearly orthogonal, so that the rows cross cones of equal size about
// equally often, whatever the units of the input. docs/internals/best-region.md derives the errors.
#pragma once

#include <cmath>
#include <span>

#include "flats/best/cone_bound.hpp"
#include "flats/flat.hpp"
#include "numbers/rounding.hpp"

namespace zerove {

class RoundedBasis {
 public:
  // Rounds the flat's rows. One with a negative weight is turned round.
  template <class Int>
  void assign(const Flat<Int>& flat, std::span<const i64> weights, Interrupts& interrupts) {
    rows_ = flat.rows, width_ = flat.width();
    entries_.resize(rows_ * width_), lengths_.resize(rows_ * width_), weights_.resize(rows_);
    for (size_t h = 0; h < rows_; ++h) {
      weights_[h] = ConeBound::Weight(magnitude(weights[h]));
      for (size_t j = 0; j < width_; ++j) {
        const LeadingBits bits = leading_bits(flat.row(h)[j]);
        column(j)[h] = weights[h] < 0 ? -bits.high : bits.high;
        lengths_[j * rows_ + h] = bits.length;
      }
    }
    scale();
    orthogonalise(interrupts);
  }

  // Gives `cones` the rows within the hyperplane of row s. Returns false if they are too uncertain.
  bool restrict(int s, ConeBound& cones) const;

 private:
  double* column(size_t j) { return entries_.data() + j * rows_; }
  const double* column(size_t j) const { return entries_.data() + j * rows_; }
  void scale();
  void orthogonalise(Interrupts& interrupts);

  size_t rows_ = 0, width_ = 0;
  // In some basis of the flat, a positive multiple of each row is within `error_` of these entries.
  // They stand column by column, and none is above 1 in magnitude.
  std::vector<double> entries_;
  double error_ = 0;
  std::vector<ConeBound::Weight> weights_;
  std::vector<i64> lengths_;  // Before `scale`, each entry stands for itself times 2^length.
};

}  // namespace zerove
