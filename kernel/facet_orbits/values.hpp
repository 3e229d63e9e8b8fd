// The arithmetic of linear forms that are given by their values at some points. Such a form counts
// only up to a positive factor. Each operation exists for GMP, and for words of at most kValueBits
// bits, so that a sum of two products fits. A longer result throws Overflow.
#pragma once

#include <numeric>

#include "numbers/primitive.hpp"

namespace zerove {

constexpr int kValueBits = 31;

inline void require_short(u64 magnitudes) {
  if (magnitudes >> kValueBits) throw Overflow();
}

// These copy a value from one type to the other, or to the same.
inline void take_over(auto& out, i64 x) { out = long(x); }
inline void take_over(Big& out, const Big& x) { out = x; }
inline void take_over(i64& out, const Big& x) {
  if (bit_length(x) > kValueBits) throw Overflow();
  out = x.get_si();
}

inline std::uint32_t residue_of(i64 x, std::uint32_t prime) {
  return std::uint32_t((x % prime + prime) % prime);
}
inline std::uint32_t residue_of(const Big& x, std::uint32_t prime) {
  return std::uint32_t(mpz_fdiv_ui(x.get_mpz_t(), prime));
}

// Sets `out` to a positive multiple of a·x + b·y. It may be the same array as x.
inline void combine(i64 a, const i64* x, i64 b, const i64* y, std::span<i64> out) {
  constexpr int kBitsWorthAGcd = 10;
  u64 magnitudes = 0;
  for (size_t i = 0; i < out.size(); ++i)
    out[i] = a * x[i] + b * y[i], magnitudes |= magnitude(out[i]);
  if (!(magnitudes >> kBitsWorthAGcd)) return;
  i64 common = 0;
  for (size_t i = 0; i < out.size() && common != 1; ++i)
    if (common == 0 || out[i] % common) common = std::gcd(common, out[i]);
  if (common > 1)
    for (i64& value : out) value /= common;
  require_short(magnitudes / common);
}

inline void combine(const Big& a, const Big* x, const Big& b, const Big* y, std::span<Big> out) {
  Big sum;
  for (size_t i = 0; i < out.size(); ++i) {
    multiply(sum, a, x[i]);
    mpz_addmul(sum.get_mpz_t(), b.get_mpz_t(), y[i].get_mpz_t());
    out[i].swap(sum);
  }
  make_primitive(out);
}

// Adds a·x to `sum`, exactly.
inline void add_multiple(i64 a, const i64* x, std::span<i64> sum) {
  u64 magnitudes = 0;
  for (size_t i = 0; i < sum.size(); ++i) sum[i] += a * x[i], magnitudes |= magnitude(sum[i]);
  require_short(magnitudes);
}

inline void add_multiple(const Big& a, const Big* x, std::span<Big> sum) {
  for (size_t i = 0; i < sum.size(); ++i)
    mpz_addmul(sum[i].get_mpz_t(), a.get_mpz_t(), x[i].get_mpz_t());
}

// Makes `form` zero in this column, by adding a multiple of `pivot` to a positive multiple of it.
template <class Int>
void eliminate(std::span<Int> form, const Int* pivot, size_t column) {
  if (sign(form[column]) == 0) return;
  const int side = sign(pivot[column]);
  combine(Int(side * pivot[column]), form.data(), Int(-side * form[column]), pivot, form);
}

// Returns the work of one step on such a number, in the units of Interrupts::tick.
inline i64 work_for(i64) { return 1; }
inline i64 work_for(const Big& x) { return 30 + limbs(x) * limbs(x); }

}  // namespace zerove
