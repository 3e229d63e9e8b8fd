// The entry to this folder, which solves linear programs exactly. docs/internals/linear-programs.md
// describes the method.
//
//   dictionary.hpp      the rows of a program, and its dictionary
//   rounded_program.hpp the same rows in doubles
//   simplex_method.hpp  the simplex method, in exact integers or in doubles
//   graded_rows.hpp     doubles for rows whose entries span many orders
//   open_cone.hpp       strict homogeneous inequalities: is there a point, and which one?
//   redundancy.hpp      which of those inequalities are needed?
//   linear_program.hpp  closed inequalities: where is a form greatest?
//
// A program's rows are affine forms (b, a1, …, am), and some of them are enforced: they may not be
// negative. The dictionary is kept in the revised form. It stores only the inverse of its cobasis,
// so it is cheap to copy, and a row costs nothing until it is enforced.
#pragma once

#include <span>

#include "numbers/integers.hpp"

namespace zerove {

// The rows of a program, as doubles, machine words or GMP integers. The `width` unit vectors follow
// them, and are the cobasis of the first dictionary.
template <class Number>
class ProgramRows {
 public:
  // Vectors are padded with zeros to a multiple of this length, which suits vector registers.
  static constexpr size_t kPadding = 4;

  ProgramRows() = default;
  // All rows start as zero.
  ProgramRows(size_t count, size_t width)
      : count_(count),
        width_(width),
        stride_((width + kPadding - 1) / kPadding * kPadding),
        entries_((count + width) * stride_) {
    for (size_t j = 0; j < width; ++j) (*this)[unit(j)][j] = 1;
  }
  ProgramRows(const Matrix& rows, size_t width) : ProgramRows(rows.size(), width) {
    for (size_t i = 0; i < rows.size(); ++i)
      for (size_t j = 0; j < width; ++j) assign((*this)[i][j], rows[i][j]);
  }

  size_t count() const { return count_; }
  size_t width() const { return width_; }
  size_t stride() const { return stride_; }
  int unit(size_t j) const { return int(count_ + j); }
  Number* operator[](size_t row) { return &entries_[row * stride_]; }
  const Number* operator[](size_t row) const { return &entries_[row * stride_]; }

 private:
  size_t count_ = 0, width_ = 0, stride_ = 0;
  std::vector<Number> entries_;
};

// Says how the simplex method may change the value of a row in the cobasis, which is 0.
enum class Freedom : char {
  none,      // It must stay 0.
  upwards,   // The row is enforced, so it may only rise.
  both_ways  // The row is not enforced. It stays in the cobasis only until another replaces it.
};

// The part of a dictionary that holds no numbers. Doubles pass this on to exact arithmetic.
struct Basis {
  // These independent rows are 0 at the dictionary's vertex. The exception is cobasis[0], which is
  // always the constant 1.
  std::vector<int> cobasis;
  std::vector<Freedom> freedom;  // It has one entry for each row of the cobasis.
  std::vector<int> basic;        // The other enforced rows.

  // Says whether `test` holds for every enforced row, and stops at the first that fails.
  template <class Test>
  bool all_enforced(Test&& test) const {
    for (size_t j = 1; j < cobasis.size(); ++j)
      if (freedom[j] != Freedom::both_ways && !test(cobasis[j])) return false;
    return std::all_of(basic.begin(), basic.end(), test);
  }

  // Stops enforcing a row. This does nothing if the row is not enforced.
  void relax(int row) {
    std::erase(basic, row);
    for (size_t j = 1; j < cobasis.size(); ++j)
      if (cobasis[j] == row) freedom[j] = Freedom::both_ways;
  }
};

// A vertex of the enforced rows, and the edges that leave it.
//
// Row cobasis[j] is positive on column j, and zero on the other columns. So column 0 is the vertex
// in homogeneous coordinates, and column j is the direction in which only row cobasis[j] rises. All
// those positive values are the same. In doubles they are 1. In integers they are the size of the
// cobasis's determinant, which makes every entry a minor of the rows.
template <class Number>
struct Dictionary : Basis {
  size_t stride = 0;
  std::vector<Number> entries;

  Number* column(size_t j) { return &entries[j * stride]; }
  const Number* column(size_t j) const { return &entries[j * stride]; }
  const Number* vertex() const { return column(0); }
};

}  // namespace zerove
