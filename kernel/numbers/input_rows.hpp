// The rows of an input, of which the first may be held as the doubles that the user gave.
//
// A double is an exact binary fraction, so such a row stands for the coprime integers that are a
// positive multiple of it. A large cloud of points needs those integers for very few of its rows.
#pragma once

#include <span>

#include "numbers/integers.hpp"

namespace zerove {

// Sets `out` to the coprime integers that are a positive multiple of these finite doubles.
void to_integers(std::span<const double> row, std::vector<Big>& out);

class InputRows {
 public:
  // `doubles` holds the first rows, one after another. Those of `integers` follow them.
  InputRows(size_t width, std::vector<double> doubles, Matrix integers)
      : width_(width),
        first_exact_(doubles.size() / width),
        doubles_(std::move(doubles)),
        integers_(std::move(integers)) {}

  size_t width() const { return width_; }
  size_t size() const { return first_exact_ + integers_.size(); }
  const Matrix& integer_rows() const { return integers_; }

  // Returns a row in integers. It stays valid until the next call.
  const std::vector<Big>& operator[](size_t row);
  // Writes a positive multiple of a row, as accurately as to_unit_vector does.
  void round(size_t row, std::span<double> out) const;
  // Returns a bound on the length in bits of every entry of every row in integers.
  i64 longest_bits() const;

 private:
  std::span<const double> doubles_of(size_t row) const {
    return std::span(doubles_).subspan(row * width_, width_);
  }

  size_t width_, first_exact_;
  std::vector<double> doubles_;
  Matrix integers_;
  std::vector<Big> converted_;
};

}  // namespace zerove
