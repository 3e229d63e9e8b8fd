// Bareiss's step in floats, for a vector of a tiny flat's rows at a time. "Tiny flats" in
// docs/internals/error-bounds.md shows that it is exact.
#pragma once

#include "lanes/floats.hpp"
#include "lanes/tiny_flat.hpp"

namespace zerove {
namespace {

// Says which of these sizes of rows are not tiny.
Int32s is_too_large(Floats size) { return size > float(TinyFlat::kMostSize); }

// The pivot that restricts a flat to the hyperplane of its row s. The last column in which that row
// is not zero leaves, and the others move up.
class TinyPivot {
 public:
  // `free` is flat.free, and may be a compile-time constant.
  [[gnu::always_inline]] TinyPivot(const TinyFlat& flat, int s, int free) : flat_(flat), s_(s) {
    for (int j = 2; j <= free; ++j) leaving_ = flat.columns[j][s] != 0 ? j : leaving_;
    pivot_ = all_of(flat.columns[leaving_][s]);
    reciprocal_ = with_sign_of(pivot_, all_of(1 / flat.det));
  }

  int leaving() const { return leaving_; }
  // Returns the parent's column that becomes column j of the child.
  int source(int j) const { return j + (j >= leaving_); }
  // Returns the child's determinant.
  float det() const { return __builtin_fabsf(pivot_[0]); }
  // Returns the factor that `cross` needs for column j of the child.
  Floats factor(int j) const { return all_of(-flat_.columns[source(j)][s_]); }

  // Takes entries x of a column, and the entries y of the same rows in the leaving column. Returns
  // the child's entries times the parent's determinant, up to a sign that all columns share.
  Floats cross(Floats x, Floats y, Floats factor) const {
    return plus_product(x * pivot_, y, factor);
  }

  // Returns the child's entries.
  Floats operator()(Floats x, Floats y, Floats factor) const {
    return nearest_integer(cross(x, y, factor), reciprocal_);
  }

 private:
  const TinyFlat& flat_;
  const int s_;
  int leaving_ = 1;
  Floats pivot_, reciprocal_;
};

}  // namespace
}  // namespace zerove
