// The primal simplex method, on a Dictionary that it keeps feasible.
//
// One loop does all the work: it pivots to raise a form. That finds the form's maximum, and it also
// enforces one more row, by stopping as soon as that row reaches 0. So no first phase is needed,
// and every call starts from the vertex at which the last one ended.
#pragma once

#include <cmath>

#include "lp/dictionary.hpp"
#include "numbers/arithmetic.hpp"

namespace zerove {

// Arithmetic in doubles. Its results are guesses, which callers must prove.
struct RoundedArithmetic {
  using Int = double;
  // Smaller numbers are taken for rounding errors. This affects only which pivots are proposed.
  static constexpr double kNegligible = 0x1p-36;

  RoundedArithmetic(i64 /*bits*/, Interrupts&) {}
  static int compare(double a, double b, double c, double d) {
    return (a * b > c * d) - (a * b < c * d);
  }
};

// These three set `out` to the dot product of two padded vectors. In words, the terms may wrap
// around, because the sum is a minor and so fits.
inline void padded_dot(double& out, const double* a, const double* b, size_t size) {
  double sums[4] = {};
  for (size_t j = 0; j < size; j += 4)
    for (size_t k = 0; k < 4; ++k) sums[k] += a[j + k] * b[j + k];
  out = (sums[0] + sums[2]) + (sums[1] + sums[3]);
}
inline void padded_dot(i64& out, const i64* a, const i64* b, size_t size) {
  u64 sum = 0;
  for (size_t j = 0; j < size; j += 4)
    for (size_t k = 0; k < 4; ++k) sum += u64(a[j + k]) * u64(b[j + k]);
  out = i64(sum);
}
inline void padded_dot(Big& out, const Big* a, const Big* b, size_t size) {
  out = 0;
  for (size_t j = 0; j < size; ++j)
    if (sgn(a[j])) mpz_addmul(out.get_mpz_t(), a[j].get_mpz_t(), b[j].get_mpz_t());
}

// Subtracts a multiple of one padded vector from another.
inline void subtract_multiple(double* __restrict from, double factor,
                              const double* __restrict vector, size_t size) {
  for (size_t i = 0; i < size; i += 4)
    for (size_t k = 0; k < 4; ++k) from[i + k] -= factor * vector[i + k];
}

enum class Outcome {
  enforced,   // The row has reached 0, and is now enforced.
  optimal,    // The form can rise no further.
  unbounded,  // The form rises without end.
  stalled     // Doubles have taken too many pivots. Exact arithmetic never stalls.
};

// `A` is RoundedArithmetic, GradedArithmetic, or one of the classes of numbers/arithmetic.hpp. Each
// thread needs its own.
template <class A>
class SimplexMethod {
 public:
  using Number = typename A::Int;

  // `rows` must outlive this object. In words, every minor of the rows must be below 2^bits.
  SimplexMethod(const ProgramRows<Number>& rows, i64 bits, Interrupts& interrupts)
      : rows_(rows),
        width_(rows.width()),
        interrupts_(interrupts),
        arithmetic_(bits, interrupts),
        work_of_a_dot_(width_ * (std::is_same_v<Number, Big> ? 8 + bits / 64 : 1)),
        costs_(width_),
        pivot_row_(width_) {}

  // Makes the dictionary that enforces no row. Its vertex is the origin.
  void reset(Dictionary<Number>& dictionary) const {
    dictionary.stride = rows_.stride();
    dictionary.entries.assign(rows_[rows_.unit(0)], rows_[rows_.unit(0)] + width_ * rows_.stride());
    dictionary.cobasis.resize(width_);
    for (size_t j = 0; j < width_; ++j) dictionary.cobasis[j] = rows_.unit(j);
    dictionary.freedom.assign(width_, Freedom::both_ways);
    dictionary.basic.clear();
  }

  // Returns the value of a form on one column. It stays valid until the next call.
  const Number& value(const Number* form, const Dictionary<Number>& dictionary, size_t column = 0) {
    evaluate(value_, form, dictionary.column(column));
    return value_;
  }

  // Enforces one more row, if the vertex can be moved to where it is not negative. The outcome
  // `optimal` means that there is no such vertex, and `costs` then proves that.
  Outcome enforce(Dictionary<Number>& dictionary, int row) {
    pivots_ = 0;
    if (value(rows_[row], dictionary) < 0) return raise(dictionary, rows_[row], row);
    dictionary.basic.push_back(row);
    interrupts_.tick(work_of_a_dot_);
    return Outcome::enforced;
  }

  // Moves to a vertex at which the padded form is greatest, or to one that has an endless edge on
  // which the form rises. That edge is the column `entering`, times the sign of its cost.
  Outcome maximize(Dictionary<Number>& dictionary, const Number* form) {
    return raise(dictionary, form, kNoRow);
  }

  // These describe the last call of the two functions above. `costs` writes its form in terms of
  // the final cobasis, up to a positive factor.
  std::span<const Number> costs() const { return costs_; }
  size_t entering() const { return entering_; }
  int target() const { return target_; }  // The row that `enforce` has had to raise.
  size_t pivots() const { return pivots_; }

  // Pivots to the cobasis of `wanted`, as far as its rows are independent, and takes over its
  // enforced rows. The dictionary may then be infeasible.
  void move_to(Dictionary<Number>& dictionary, const Basis& wanted) {
    dictionary.basic = wanted.basic;
    std::fill(costs_.begin(), costs_.end(), 0);  // No form is being raised.
    // Columns are marked Freedom::none until they hold a wanted row.
    dictionary.freedom.assign(width_, Freedom::none);
    std::vector<size_t> absent;
    for (size_t k = 1; k < wanted.cobasis.size(); ++k) {
      const auto found =
          std::find(dictionary.cobasis.begin(), dictionary.cobasis.end(), wanted.cobasis[k]);
      if (found == dictionary.cobasis.end())
        absent.push_back(k);
      else
        dictionary.freedom[found - dictionary.cobasis.begin()] = wanted.freedom[k];
    }
    for (size_t k : absent) {
      const int row = wanted.cobasis[k];
      express(rows_[row], dictionary, pivot_row_);
      if (const size_t j = largest(pivot_row_, dictionary, Freedom::none))
        pivot(dictionary, row, j), dictionary.freedom[j] = wanted.freedom[k];
      else if (wanted.freedom[k] == Freedom::upwards)
        dictionary.basic.push_back(row);
    }
    std::replace(dictionary.freedom.begin(), dictionary.freedom.end(), Freedom::none,
                 Freedom::both_ways);
  }

  // Computes the dictionary's entries afresh from its cobasis. Only GradedArithmetic can do this.
  void invert(Dictionary<Number>& dictionary) { arithmetic_.invert(rows_, dictionary); }

  // Makes the dictionary feasible after `move_to`, and returns false if its rows have no point.
  bool repair(Dictionary<Number>& dictionary) {
    std::vector<int> violated;
    std::erase_if(dictionary.basic, [&](int row) {
      interrupts_.tick(work_of_a_dot_);
      if (value(rows_[row], dictionary) >= 0) return false;
      return violated.push_back(row), true;
    });
    return std::all_of(violated.begin(), violated.end(),
                       [&](int row) { return enforce(dictionary, row) == Outcome::enforced; });
  }

 private:
  static constexpr bool kIsRounded = std::is_same_v<Number, double>;
  static constexpr bool kInverts = requires { &A::invert; };
  static constexpr int kNoRow = -1;
  // Doubles give up after this many pivots for each column. They seldom need more than two.
  static constexpr size_t kMostPivotsPerColumn = 50;

  static int sign_of(const Number& x) {
    if constexpr (kIsRounded)
      return (x > A::kNegligible) - (x < -A::kNegligible);
    else
      return sign(x);
  }

  static bool is_larger_in_size(const Number& a, const Number& b) {
    if constexpr (std::is_same_v<Number, Big>)
      return mpz_cmpabs(a.get_mpz_t(), b.get_mpz_t()) > 0;
    else
      return std::abs(a) > std::abs(b);
  }

  // Raises the form. If it is the row `target`, this ends when that row reaches 0.
  //
  // The entering column is chosen by Dantzig's rule, except after a pivot that did not move the
  // vertex. Then it is chosen by Bland's rule. A cycle would consist only of such pivots, and under
  // Bland's rule there is no cycle.
  Outcome raise(Dictionary<Number>& dictionary, const Number* form, int target) {
    express(form, dictionary, costs_);
    target_ = target;
    bool has_moved = true;
    for (pivots_ = 0;;) {
      const size_t j = entering_ = choose_column(dictionary, has_moved);
      if (j == 0) return Outcome::optimal;
      int* const blocking = ratio_test(dictionary, j, target != kNoRow);
      if (!blocking && target == kNoRow) return Outcome::unbounded;
      if (kIsRounded && pivots_ > kMostPivotsPerColumn * width_) return Outcome::stalled;

      const int row = blocking ? *blocking : target;
      if (blocking) {
        express(rows_[row], dictionary, pivot_row_);
        *blocking = dictionary.basic.back(), dictionary.basic.pop_back();
      } else {
        pivot_row_ = costs_;
      }
      if (dictionary.freedom[j] == Freedom::upwards)
        dictionary.basic.push_back(dictionary.cobasis[j]);
      has_moved = sign_of(pivot_row_[0]) != 0;
      if constexpr (kInverts)
        dictionary.cobasis[j] = row, invert(dictionary), express(form, dictionary, costs_);
      else
        pivot(dictionary, row, j);
      ++pivots_;
      dictionary.freedom[j] = Freedom::upwards;
      if (!blocking) return Outcome::enforced;
    }
  }

  void evaluate(Number& out, const Number* form, const Number* column) const {
    if constexpr (kInverts)
      out = A::value(form, column, rows_.stride());
    else
      padded_dot(out, form, column, rows_.stride());
  }

  // Sets `out` to the values of a form on all columns.
  void express(const Number* form, const Dictionary<Number>& dictionary, std::vector<Number>& out) {
    interrupts_.tick(width_ * work_of_a_dot_);
    for (size_t j = 0; j < width_; ++j) evaluate(out[j], form, dictionary.column(j));
  }

  // Among the columns with this freedom, returns the one whose value is largest in size. Returns 0
  // if all those values are zero.
  size_t largest(const std::vector<Number>& values, const Basis& basis, Freedom freedom) const {
    size_t best = 0;
    for (size_t j = 1; j < width_; ++j)
      if (basis.freedom[j] == freedom && sign_of(values[j]) &&
          (!best || is_larger_in_size(values[j], values[best])))
        best = j;
    return best;
  }

  // Returns a column along which the form can rise, or 0 if there is none.
  size_t choose_column(const Basis& basis, bool by_dantzig) const {
    if (const size_t j = largest(costs_, basis, Freedom::both_ways)) return j;
    size_t best = 0;
    for (size_t j = 1; j < width_; ++j)
      if (basis.freedom[j] == Freedom::upwards && sign_of(costs_[j]) > 0 &&
          (!best ||
           (by_dantzig ? costs_[j] > costs_[best] : basis.cobasis[j] < basis.cobasis[best])))
        best = j;
    return best;
  }

  // Follows column j in the direction in which the form rises, and returns the basic row that falls
  // to 0 first. Of rows that tie, it is the lowest. Returns null if no row falls. If `has_target`,
  // it also returns null if the form reaches 0 no later than any row does.
  int* ratio_test(Dictionary<Number>& dictionary, size_t j, bool has_target) {
    const int direction = sign_of(costs_[j]);
    interrupts_.tick(2 * dictionary.basic.size() * work_of_a_dot_);
    // The shortest step so far is height/fall. While there is none, it is 1/0.
    Number &height = ratio_[0], &fall = ratio_[1], &own_height = ratio_[2], &own_fall = ratio_[3];
    height = 1, fall = 0;
    if (has_target) height = -costs_[0], fall = costs_[j] * direction;
    int* blocking = nullptr;
    for (int& row : dictionary.basic) {
      evaluate(own_fall, rows_[row], dictionary.column(j));
      if (sign_of(own_fall) != -direction) continue;
      own_fall *= -direction;
      evaluate(own_height, rows_[row], dictionary.vertex());
      const int order = arithmetic_.compare(own_height, fall, height, own_fall);
      if (order < 0 || (order == 0 && blocking && row < *blocking))
        blocking = &row, std::swap(height, own_height), std::swap(fall, own_fall);
    }
    return blocking;
  }

  // Puts a row into the cobasis at position j, and keeps `costs_` up to date. `pivot_row_` must
  // hold the row's values on all columns.
  void pivot(Dictionary<Number>& dictionary, int row, size_t j) {
    interrupts_.tick(2 * width_ * work_of_a_dot_);
    dictionary.cobasis[j] = row;
    Number* const along = dictionary.column(j);
    if constexpr (kIsRounded) {
      const double scale = 1 / pivot_row_[j];
      const size_t stride = rows_.stride();
      for (size_t i = 0; i < stride; ++i) along[i] *= scale;
      costs_[j] *= scale;
      for (size_t k = 0; k < width_; ++k) {
        if (k == j) continue;
        subtract_multiple(dictionary.column(k), pivot_row_[k], along, stride);
        costs_[k] -= pivot_row_[k] * costs_[j];
      }
    } else {
      determinant_ = dictionary.vertex()[0];
      const auto divisor = arithmetic_.divisor(determinant_);
      for (size_t k = 0; k < width_; ++k) {
        if (k == j) continue;
        const auto eliminate = arithmetic_.pivot(divisor, pivot_row_[j], pivot_row_[k]);
        Number* const column = dictionary.column(k);
        for (size_t i = 0, end = width_; i < end; ++i)
          // In GMP even a zero is costly, and the dictionary of sparse rows has many that stay.
          if (!std::is_same_v<Number, Big> || column[i] != 0 || along[i] != 0)
            eliminate(column[i], column[i], along[i]);
        eliminate(costs_[k], costs_[k], costs_[j]);
      }
      if (pivot_row_[j] > 0) return;
      for (size_t i = 0; i < width_; ++i) along[i] = -along[i];
      costs_[j] = -costs_[j];
    }
  }

  const ProgramRows<Number>& rows_;
  const size_t width_;
  Interrupts& interrupts_;
  A arithmetic_;
  const i64 work_of_a_dot_;
  std::vector<Number> costs_;
  size_t entering_ = 0, pivots_ = 0;
  int target_ = kNoRow;

  // The rest is scratch space.
  std::vector<Number> pivot_row_;
  Number value_{}, determinant_{}, ratio_[4] = {};
};

}  // namespace zerove
