// Doubles for graded rows, whose entries differ in size by many orders even after scaling.
//
// One error bound for a whole dictionary would drown its small entries, and their signs matter. So
// here each value has a bound of its own, from the sizes of its terms. A pivot would cancel large
// entries where small ones should be left, so the dictionary is computed afresh after each. The
// bounds are derived in docs/internals/linear-programs.md.
#pragma once

#include "lp/simplex_method.hpp"

namespace zerove {

// Says whether a good share of the entries of these rounded rows are far smaller than the first of
// their row. Zeros do not count.
bool are_graded(const ProgramRows<double>& rows);

// With this arithmetic, SimplexMethod calls `invert` for each pivot. A number is taken for zero not
// if it is small, but if its terms have cancelled. This affects only which pivots are proposed.
class GradedArithmetic : public RoundedArithmetic {
 public:
  static constexpr double kNegligible = 0;

  GradedArithmetic(i64 bits, Interrupts& interrupts)
      : RoundedArithmetic(bits, interrupts), interrupts_(interrupts) {}

  // Returns the dot product of two padded vectors.
  static double value(const double* a, const double* b, size_t size) {
    double sums[2] = {}, sizes[2] = {};
    for (size_t j = 0; j < size; j += 2)
      for (size_t k = 0; k < 2; ++k)
        sums[k] += a[j + k] * b[j + k], sizes[k] += std::abs(a[j + k] * b[j + k]);
    return unless_cancelled(sums[0] + sums[1], sizes[0] + sizes[1]);
  }

  // Computes the dictionary's entries from its cobasis. If that is dependent, they are of no use.
  void invert(const ProgramRows<double>& rows, Dictionary<double>& dictionary);

 private:
  static double unless_cancelled(double sum, double size) {
    constexpr double kRoundingShare = 0x1p-42;
    return std::abs(sum) < kRoundingShare * size ? 0 : sum;
  }
  void choose_pivots(const ProgramRows<double>& rows, const Basis& basis);

  Interrupts& interrupts_;
  std::vector<size_t> pivots_;  // For each coordinate, the place in the cobasis of its pivot's row.
  // The rest is scratch space.
  std::vector<double> matrix_;
  std::vector<i64> row_prices_, column_prices_, distances_;
  std::vector<size_t> previous_;
  std::vector<char> is_reached_;
};

// The functions below take the rows of an open cone's program, and a dictionary from `invert`.

// Moves from the vertex a little way into the cone, and writes that point to `point`. True proves
// that it is on every enforced side.
bool find_inner_point(const ProgramRows<double>& rows, const Dictionary<double>& dictionary,
                      std::vector<double>& point, Interrupts& interrupts);

// True proves that the row is a combination of the cobasis with negative coefficients only.
bool has_negative_coefficients(const ProgramRows<double>& rows,
                               const Dictionary<double>& dictionary, int row,
                               Interrupts& interrupts);

// Says whether the row's value on one column is negative by far more than its rounding error.
bool seems_negative(const ProgramRows<double>& rows, const Dictionary<double>& dictionary, int row,
                    size_t column);

}  // namespace zerove
