#include "numbers/problem.hpp"

#include <algorithm>
#include <span>

namespace zerove {
namespace {

// mantissa·2^exponent, always rounded up, so that huge input costs no huge products.
struct Bound {
  Big mantissa = 1;
  i64 exponent = 0;

  i64 bits() const { return bit_length(mantissa) + exponent; }
};

// Sizes are compared and squared on their leading bits alone.
constexpr i64 kKept = 160;

Bound squared_norm(std::span<const Big> row) {
  i64 longest = 0;
  for (const Big& x : row) longest = std::max(longest, bit_length(x));
  i64 shift = std::max<i64>(0, longest - kKept);
  Bound norm{0, 2 * shift};
  Big size;
  for (const Big& x : row) {
    if (sgn(x) == 0) continue;
    mpz_abs(size.get_mpz_t(), x.get_mpz_t());
    mpz_cdiv_q_2exp(size.get_mpz_t(), size.get_mpz_t(), shift);
    mpz_addmul(norm.mantissa.get_mpz_t(), size.get_mpz_t(), size.get_mpz_t());
  }
  if (norm.mantissa == 0) norm.mantissa = 1;
  return norm;
}

bool larger(const Bound& a, const Bound& b) {
  if (a.exponent == b.exponent) return a.mantissa > b.mantissa;
  if (a.bits() != b.bits()) return a.bits() > b.bits();
  i64 least = std::min(a.exponent, b.exponent);
  return Big(a.mantissa << (a.exponent - least)) > Big(b.mantissa << (b.exponent - least));
}

// A minor of `size` rows is at most the product of the `size` largest norms.
i64 product_bits(std::vector<Bound> squares, size_t size) {
  size = std::min(size, squares.size());
  std::partial_sort(squares.begin(), squares.begin() + size, squares.end(), larger);
  Bound product;
  for (size_t i = 0; i < size; ++i) {
    product.mantissa *= squares[i].mantissa;
    product.exponent += squares[i].exponent;
  }
  return (product.bits() + 1) / 2;
}

// The squared norms of the rows that can be in one minor, without their first `skipped` entries.
std::vector<Bound> row_norms(const Problem& problem, size_t skipped) {
  std::vector<Bound> norms;
  for (const auto& row : problem.hyperplanes)
    norms.push_back(squared_norm(std::span(row).subspan(skipped)));
  Bound extra;  // a minor has at most one row that is no hyperplane
  for (const Matrix* matrix : {&problem.guards, &problem.outputs})
    for (const auto& row : *matrix)
      if (Bound norm = squared_norm(std::span(row).subspan(skipped)); larger(norm, extra))
        extra = std::move(norm);
  norms.push_back(extra);
  return norms;
}

// The largest entry in size of each of the first `count` columns.
std::vector<Big> largest_entries(const Problem& problem, size_t count) {
  std::vector<Big> largest(count);
  for (const Matrix* matrix : {&problem.hyperplanes, &problem.guards, &problem.outputs})
    for (const auto& row : *matrix)
      for (size_t j = 0; j < count; ++j)
        if (mpz_cmpabs(row[j].get_mpz_t(), largest[j].get_mpz_t()) > 0) largest[j] = abs(row[j]);
  return largest;
}

}  // namespace

i64 hadamard_bits(const Problem& problem) {
  const size_t width = problem.dimension + 1;
  std::vector<Bound> columns;
  for (const Big& x : largest_entries(problem, width)) {
    columns.push_back(squared_norm({&x, 1}));
    columns.back().mantissa *= long(width);
  }
  return std::min(product_bits(row_norms(problem, 0), width),
                  product_bits(std::move(columns), width));
}

i64 minor_bits(const Problem& problem) {
  const Big constants = largest_entries(problem, 1)[0] * (problem.dimension + 1);
  return std::min(hadamard_bits(problem),
                  bit_length(constants) + product_bits(row_norms(problem, 1), problem.dimension));
}

void pad_with_axes(Problem& problem, int axes) {
  for (; axes > 0; --axes) {
    ++problem.dimension;
    for (Matrix* matrix : {&problem.hyperplanes, &problem.guards, &problem.outputs})
      for (auto& row : *matrix) row.emplace_back(0);
    problem.hyperplanes.emplace_back(problem.dimension + 1).back() = 1;
  }
}

}  // namespace zerove
