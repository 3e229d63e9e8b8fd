// Finds the point at which d rounded affine forms are zero, to about twice the precision of a
// double, with a proven error bound. The subdivision of a network uses it to get the doubles of a
// corner without its exact coordinates. It needs fused multiply-adds, but no vectors.
//
// Write the forms as b + A·y. A rough inverse R of A gives a starting point, and one step of
// Newton's method corrects it. Nothing is assumed about R: the bound measures how good it is.
// "Solving for a corner" in docs/internals/error-bounds.md derives the bound.
#pragma once

#include "lanes/solve_few_forms.hpp"

namespace zerove {
namespace {

// Sets `out` to a rough inverse of the d×d matrix a, by Gauss–Jordan elimination, and overwrites a.
// Each row pivots on its largest entry.
template <int kMost>
[[gnu::always_inline]] inline void invert_by_elimination(double (&a)[kMost][kMost], int d,
                                                         double (&out)[kMost][kMost]) {
  double right[kMost][kMost];  // This starts as the identity, and gets the same row operations.
  int pivot_column[kMost];
  for (int i = 0; i < d; ++i)
    for (int j = 0; j < d; ++j) {
      right[i][j] = i == j;
      out[i][j] = 0;
    }
  for (int i = 0; i < d; ++i) {
    int& column = pivot_column[i] = 0;
    for (int j = 1; j < d; ++j)
      if (__builtin_fabs(a[i][j]) > __builtin_fabs(a[i][column])) column = j;
    const double scale = 1 / a[i][column];
    for (int j = 0; j < d; ++j) {
      a[i][j] *= scale;
      right[i][j] *= scale;
    }
    for (int k = 0; k < d; ++k) {
      const double factor = k == i ? 0 : a[k][column];
      for (int j = 0; j < d; ++j) {
        a[k][j] -= factor * a[i][j];
        right[k][j] -= factor * right[i][j];
      }
    }
  }
  for (int i = 0; i < d; ++i)
    for (int k = 0; k < d; ++k) out[pivot_column[i]][k] = right[i][k];
}

// The steps of one solution, in any dimension.
class FormSolver {
 public:
  // See FormLoops::solve.
  static double solve(const double* const* forms, int dimension, double* out, double* rest) {
    FormSolver solver(forms, dimension);
    solver.invert_normals();
    solver.find_start();
    solver.find_residuals();
    const double bound = solver.find_step();
    solver.add_step(out, rest);
    return bound;
  }

 private:
  static constexpr int kMost = FormSums::kMostDimension;

  FormSolver(const double* const* forms, int dimension) : forms_(forms), dimension_(dimension) {}

  int dimension() const { return dimension_; }
  int width() const { return dimension() + 1; }
  static double abs(double x) { return __builtin_fabs(x); }

  // Entry j of form i is about high(i, j) + low(i, j). Entry 0 is the constant.
  double high(int i, int j) const { return forms_[i][j * FormBlock::kRows]; }
  double low(int i, int j) const { return high(i, width() + j); }
  // FormBlock describes these three bounds.
  double entry_error(int i) const { return forms_[i][FormBlock::entry_error_at(width())]; }
  double value_error(int i) const { return forms_[i][FormBlock::value_error_at(width())]; }
  double norm(int i) const { return forms_[i][FormBlock::norm_at(width())]; }

  // Sets inverse_ to R.
  [[gnu::always_inline]] void invert_normals() {
    const int d = dimension();
    double normals[kMost][kMost];
    for (int i = 0; i < d; ++i)
      for (int j = 0; j < d; ++j) normals[i][j] = high(i, 1 + j);
    invert_by_elimination(normals, d, inverse_);
  }

  // Sets start_ to −R·b, and length_ to 1 plus the sum of its magnitudes.
  [[gnu::always_inline]] void find_start() {
    const int d = dimension();
    length_ = 1;
    for (int j = 0; j < d; ++j) {
      double sum = 0;
      for (int i = 0; i < d; ++i) sum = __builtin_fma(-inverse_[j][i], high(i, 0), sum);
      start_[j] = sum;
      length_ += abs(sum);
    }
  }

  // Sets residuals_ to the values of the forms at start_, and bounds their errors.
  //
  // Each sum starts from a large offset, so the difference of two successive sums is exact. One
  // more fused multiply-add then gives what a step rounded away, and `lost` collects that.
  [[gnu::always_inline]] void find_residuals() {
    const int d = dimension();
    for (int i = 0; i < d; ++i) {
      const double offset = FormSums::kOffsetFactor * norm(i) * length_;
      double sum = offset + high(i, 0), lost = (offset - sum + high(i, 0)) + low(i, 0);
      for (int j = 0; j < d; ++j) {
        const double next = __builtin_fma(high(i, 1 + j), start_[j], sum);
        lost += __builtin_fma(high(i, 1 + j), start_[j], sum - next);
        lost = __builtin_fma(low(i, 1 + j), start_[j], lost);
        sum = next;
      }
      residuals_[i] = (sum - offset) + lost;
      residual_errors_[i] = entry_error(i) * length_ +
                            NewtonBound::residual_rounding(d) * abs(residuals_[i]) +
                            FormSums::error_per_offset(width()) * offset;
    }
  }

  // Returns entry (j, i) of R·A − I, from the high parts of A.
  [[gnu::always_inline]] double inverse_defect(int j, int i) const {
    const int d = dimension();
    double entry = -double(i == j);
    for (int k = 0; k < d; ++k) entry = __builtin_fma(inverse_[j][k], high(k, 1 + i), entry);
    return entry;
  }

  // Sets step_ to −R·residuals_, and returns a bound on the error of each coordinate of
  // start_ + step_.
  [[gnu::always_inline]] double find_step() {
    const int d = dimension();
    // These are the norms of I − R·A, of the step, and of |R|·residual_errors_. Each is a sum over
    // the rows, because a maximum could drop a NaN.
    double contraction = 0, step_norm = 0, error_norm = 0;
    for (int j = 0; j < d; ++j) {
      // Each row has sums of its own, so that the processor can work on several rows at once.
      double step = 0, row_contraction = 0, row_error = 0;
      for (int i = 0; i < d; ++i) {
        const double weight = abs(inverse_[j][i]);
        step = __builtin_fma(-inverse_[j][i], residuals_[i], step);
        row_error = __builtin_fma(weight, residual_errors_[i], row_error);
        row_contraction += __builtin_fma(weight, value_error(i), abs(inverse_defect(j, i)));
      }
      step_[j] = step;
      step_norm += abs(step);
      contraction += row_contraction;
      error_norm += row_error;
    }
    return NewtonBound::of(d, contraction, step_norm, error_norm);
  }

  // Sets `out` to start_ + step_, and `rest` to the magnitude of what that rounds away.
  [[gnu::always_inline]] void add_step(double* out, double* rest) const {
    const int d = dimension();
    for (int j = 0; j < d; ++j) {
      const double sum = start_[j] + step_[j];
      out[j] = sum;
      rest[j] = abs(start_[j] - sum + step_[j]);
    }
  }

  const double* const* const forms_;
  const int dimension_;
  double inverse_[kMost][kMost];
  double start_[kMost], length_;
  double residuals_[kMost], residual_errors_[kMost];
  double step_[kMost];
};

// See FormLoops::solve. The usual dimensions have code of their own, in vectors.
double solve_forms(const double* const* forms, int d, double* out, double* rest) {
  return d == 2   ? solve_few_forms<2>(forms, out, rest)
         : d == 3 ? solve_few_forms<3>(forms, out, rest)
         : d == 4 ? solve_few_forms<4>(forms, out, rest)
                  : FormSolver::solve(forms, d, out, rest);
}

}  // namespace
}  // namespace zerove
