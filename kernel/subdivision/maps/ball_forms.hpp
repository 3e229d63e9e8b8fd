// A constant linear map, which takes a corner or an output's form to the user's coordinates.
#pragma once

#include "numbers/ball.hpp"
#include "numbers/rounding.hpp"
#include "polyhedra/sparse_forms.hpp"

namespace zerove {

// Returns x·2^exponent.
inline mpq_class times_power_of_two(const mpq_class& x, i64 exponent) {
  return exponent < 0 ? mpq_class(x >> -exponent) : mpq_class(x << exponent);
}

// Returns a ball around x. The low part is at most u·|high| and is rounded once, so the pair is
// within u²·|high| of x. The ball proves nothing if x is near the limits of a double.
inline Ball ball_of(const mpq_class& x) {
  constexpr i64 kMostExponent = 800;
  if (x == 0) return {};
  if (std::abs(bit_length(x.get_num()) - bit_length(x.get_den())) > kMostExponent)
    return {0, 0, INFINITY};
  const double high = nearest_double(x.get_num(), x.get_den());
  const mpq_class rest = x - high;
  Ball ball = Ball::sum(high, nearest_double(rest.get_num(), rest.get_den()));
  ball.radius = std::abs(high) * Ball::kRounding;
  return ball;
}

class BallForms {
 public:
  // `exact` takes exact vectors. `nearest_doubles` takes rounded ones, whose entry j is measured in
  // units[j].
  BallForms(const Matrix& rows, const std::vector<mpq_class>& units) : exact(rows) {
    for (const auto& row : rows) {
      Form& form = forms_.emplace_back();
      for (size_t j = 0; j < row.size(); ++j) {
        if (row[j] == 0) continue;
        const mpq_class factor = row[j] * units[j];
        form.terms.push_back({j, ball_of(factor)});
        form.only_scales = form.terms.size() == 1 && is_a_power_of_two(factor.get_num()) &&
                           is_a_power_of_two(factor.get_den());
      }
    }
  }

  const SparseForms<Big> exact;

  // Tries to write the double nearest to each row's product with the vector. Returns false if it
  // cannot prove them nearest.
  bool nearest_doubles(const Ball* vector, double* out) const {
    for (const auto& [terms, only_scales] : forms_) {
      // A power of two commutes with rounding, as long as both numbers are well within the normal
      // range.
      if (only_scales) {
        const Ball& entry = vector[terms[0].first];
        const double scaled = entry.high * terms[0].second.high;
        if (entry.rounds_to_high() && is_moderate(entry.high) && is_moderate(scaled)) {
          *out++ = scaled;
          continue;
        }
      }
      Ball sum;
      for (const auto& [column, factor] : terms) sum = add_product(sum, factor, vector[column]);
      if (!sum.rounds_to_high() && !sum.is_zero()) return false;
      *out++ = sum.high;
    }
    return true;
  }

 private:
  struct Form {
    std::vector<std::pair<size_t, Ball>> terms;
    bool only_scales = false;  // Whether it is one column times a power of two, as most forms are.
  };

  static bool is_a_power_of_two(const Big& x) { return mpz_popcount(x.get_mpz_t()) == 1; }
  static bool is_moderate(double x) { return std::abs(x) > 0x1p-900 && std::abs(x) < 0x1p900; }

  std::vector<Form> forms_;
};

}  // namespace zerove
