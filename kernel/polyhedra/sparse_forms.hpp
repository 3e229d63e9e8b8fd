// Linear forms in exact integers, stored without their zero entries.
//
// The cutter evaluates each row at many corners, and the rows of structured polyhedra are mostly
// zeros. The subdivision uses this class too, for the forms that it prints.
#pragma once

#include <span>

#include "numbers/integers.hpp"

namespace zerove {

template <class Int>
class SparseForms {
 public:
  explicit SparseForms(const Matrix& rows) : starts_{0} {
    for (const auto& row : rows) append(row);
  }

  void append(const std::vector<Big>& row) {
    for (size_t j = 0; j < row.size(); ++j)
      if (row[j] != 0) columns_.push_back(int(j)), assign(entries_.emplace_back(), row[j]);
    starts_.push_back(entries_.size());
  }

  size_t size() const { return starts_.size() - 1; }

  // Sets `out` to the row's value at the point. In machine words, the caller must know that the
  // value fits. Its terms need not fit, because the sum is taken modulo a power of two.
  void evaluate(Int& out, size_t row, const Int* point) const {
    if constexpr (std::is_same_v<Int, Big>) {
      out = 0;
      for (size_t k = starts_[row]; k < starts_[row + 1]; ++k)
        mpz_addmul(out.get_mpz_t(), point[columns_[k]].get_mpz_t(), entries_[k].get_mpz_t());
    } else {
      using Unsigned = decltype(magnitude(out));
      Unsigned sum = 0;
      for (size_t k = starts_[row]; k < starts_[row + 1]; ++k)
        sum += Unsigned(point[columns_[k]]) * Unsigned(entries_[k]);
      out = Int(sum);
    }
  }

  // Sets `out` to the values of all forms at a point.
  void evaluate_all(std::vector<Big>& out, const Int* point) const {
    out.resize(size());
    for (size_t j = 0; j < out.size(); ++j)
      if constexpr (std::is_same_v<Int, Big>) {
        evaluate(out[j], j, point);
      } else {
        Int value;
        evaluate(value, j, point), assign(out[j], value);
      }
  }

 private:
  std::vector<size_t> starts_;  // Where each row begins in `columns_` and `entries_`.
  std::vector<int> columns_;
  std::vector<Int> entries_;
};

}  // namespace zerove
