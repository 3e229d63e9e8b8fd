// Finds the point where the rows of a path meet, in balls or in residues.
#pragma once

#include <span>
#include <stdexcept>

#include "interrupts.hpp"
#include "numbers/ball.hpp"
#include "numbers/integers.hpp"

namespace zerove {

struct BallArithmetic {
  using Number = Ball;

  void add_product(Ball& x, const Ball& a, const Ball& b) const {
    x = zerove::add_product(x, a, b);
  }
  Ball negated_quotient(const Ball& a, const Ball& b) const { return -quotient(a, b); }
  // The greatest pivot keeps the errors small.
  double merit(const Ball& x) const { return x.sign() ? std::abs(x.high) : 0; }
  i64 cost() const { return 16; }
};

struct ResidueArithmetic {
  using Number = Big;

  void add_product(Big& x, const Big& a, const Big& b) const {
    mpz_addmul(x.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
    x %= prime;
  }
  Big negated_quotient(const Big& a, const Big& b) const {
    Big inverse;
    if (!mpz_invert(inverse.get_mpz_t(), b.get_mpz_t(), prime.get_mpz_t()))
      throw std::invalid_argument("the modulus must be an odd prime");
    return -a * inverse % prime;
  }
  double merit(const Big& x) const { return x != 0; }
  i64 cost() const { return 16 * limbs(prime) * limbs(prime); }

  Big prime;
};

// Paths that share a start share the work on it, if they come one after another.
template <class A>
class PathSolver {
 public:
  using Number = typename A::Number;
  using Vector = std::vector<Number>;

  // `chart` is a basis of the homogeneous vectors among which the points lie.
  PathSolver(A arithmetic, std::vector<Vector> rows, std::vector<Vector> chart)
      : arithmetic_(std::move(arithmetic)), rows_(std::move(rows)), bases_(chart.size()) {
    bases_.at(0) = std::move(chart);
  }

  // Returns the point in homogeneous coordinates, times a factor that is not zero. Returns null if
  // the arithmetic cannot show that the path's rows are independent within the chart. Any rows
  // beyond those that leave one point are not used.
  const Vector* point(std::span<const int> path, Interrupts& interrupts) {
    if (path.size() + 1 < bases_.size()) throw std::invalid_argument("the path is too short");
    for (size_t k = 0; k + 1 < bases_.size(); ++k) {
      if (k < path_.size() && path_[k] == path[k]) continue;
      path_.resize(k);
      interrupts.tick(arithmetic_.cost() * bases_[k].size() * bases_[k][0].size());
      if (!cut(bases_[k], rows_.at(path[k]), bases_[k + 1])) return nullptr;
      path_.push_back(path[k]);
    }
    return &bases_.back()[0];
  }

  Number value(const Vector& row, const Vector& point) const {
    Number sum{};
    for (size_t j = 0; j < row.size(); ++j) arithmetic_.add_product(sum, row[j], point[j]);
    return sum;
  }

 private:
  // Makes `smaller` a basis of the vectors in the span of `basis` that the row sends to zero.
  // Returns false if it finds no pivot.
  bool cut(const std::vector<Vector>& basis, const Vector& row, std::vector<Vector>& smaller) {
    values_.resize(basis.size());
    size_t pivot = 0;
    for (size_t k = 0; k < basis.size(); ++k) {
      values_[k] = value(row, basis[k]);
      if (arithmetic_.merit(values_[k]) > arithmetic_.merit(values_[pivot])) pivot = k;
    }
    if (arithmetic_.merit(values_[pivot]) == 0) return false;
    smaller.resize(basis.size() - 1);
    for (size_t k = 0; k < basis.size(); ++k) {
      if (k == pivot) continue;
      const Number factor = arithmetic_.negated_quotient(values_[k], values_[pivot]);
      Vector& vector = smaller[k - (k > pivot)] = basis[k];
      for (size_t j = 0; j < vector.size(); ++j)
        arithmetic_.add_product(vector[j], factor, basis[pivot][j]);
    }
    return true;
  }

  const A arithmetic_;
  const std::vector<Vector> rows_;
  std::vector<int> path_;
  // Basis k spans the flat of the first k rows of `path_`.
  std::vector<std::vector<Vector>> bases_;
  Vector values_;
};

}  // namespace zerove
