// A constant linear map, which takes a corner or an output's form to the user's coordinates.
#pragma once

#include "numbers/ball.hpp"
#include "numbers/rounding.hpp"
#include "polyhedra/sparse_forms.hpp"

namespace zerove {

// Returns a ball around x·2^exponent. It proves nothing if that is near the limits of a double.
inline Ball ball_of(mpq_class x, i64 exponent = 0) {
  constexpr i64 kMostExponent = 800;
  if (x == 0) return {};
  x.canonicalize();
  if (std::abs(bit_length(x.get_num()) - bit_length(x.get_den()) + exponent) > kMostExponent)
    return {0, 0, INFINITY};
  exponent < 0 ? x >>= -exponent : x <<= exponent;
  const double high = nearest_double(x.get_num(), x.get_den());
  x -= high;
  Ball ball = Ball::sum(high, nearest_double(x.get_num(), x.get_den()));
  ball.radius = std::abs(high) * Ball::kRounding;
  return ball;
}

class BallForms {
 public:
  // In balls, column j of `rows` is multiplied by units[j].
  BallForms(const Matrix& rows, const std::vector<Ball>& units) : exact(rows) {
    for (const auto& row : rows) {
      terms_.emplace_back();
      for (size_t j = 0; j < row.size(); ++j)
        if (row[j] != 0) terms_.back().push_back({j, add_product({}, ball_of(row[j]), units[j])});
    }
  }

  const SparseForms<Big> exact;

  // Tries to write the double nearest to each row's product with the vector. Returns false if it
  // cannot prove them nearest.
  bool nearest_doubles(const Ball* vector, double* out) const {
    for (const auto& terms : terms_) {
      Ball sum;
      for (const auto& [column, factor] : terms) sum = add_product(sum, factor, vector[column]);
      if (!sum.rounds_to_high() && !sum.is_zero()) return false;
      *out++ = sum.high;
    }
    return true;
  }

 private:
  std::vector<std::vector<std::pair<size_t, Ball>>> terms_;
};

}  // namespace zerove
