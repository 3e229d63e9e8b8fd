// The integers modulo an odd prime p of any length, in which algebraic input is searched. p may
// also be a power of a prime. An inversion then throws if the residue is a multiple of that prime.
//
// A residue is an array of limbs() words, and is in Montgomery's form: x is kept as x·R mod p,
// where R = 2^(64·limbs). Each residue has one such form, so equal residues have equal words.
#pragma once

#include "interrupts.hpp"
#include "numbers/integers.hpp"

namespace zerove {

// Each thread needs an object of its own, because the operations share scratch space. The result of
// an operation may be written over one of its arguments.
class PrimeField {
 public:
  explicit PrimeField(const Big& prime);

  size_t limbs() const { return limbs_; }

  // Sets `out` to the residue of any integer.
  void assign(u64* out, const Big& x) const;

  bool is_zero(const u64* x) const {
    return x[0] == 0 && std::all_of(x + 1, x + limbs_, [](u64 word) { return word == 0; });
  }

  void copy(u64* out, const u64* x) const {
    for (size_t i = 0; i < limbs_; ++i) out[i] = x[i];
  }

  void multiply(u64* out, const u64* a, const u64* b) {
    if (limbs_ > 1) return multiply_long(out, a, b);
    // Subtracting this multiple of p clears the low word, so dropping that word divides by R.
    const u128 product = u128(*a) * *b, multiple = u128(u64(product) * inverse_) * words_[0];
    *out = difference(u64(product >> 64), u64(multiple >> 64));
  }

  // Sets out = x − a·b.
  void subtract_product(u64* out, const u64* x, const u64* a, const u64* b) {
    multiply(product_.data(), a, b);
    if (limbs_ > 1) return subtract_long(out, x, product_.data());
    *out = difference(*x, product_[0]);
  }

  // Replaces each of these residues by its inverse. None may be zero.
  void invert_all(std::vector<u64>& residues, Interrupts& interrupts);

 private:
  u64 difference(u64 a, u64 b) const { return a - b + (a < b ? words_[0] : 0); }
  void multiply_long(u64* out, const u64* a, const u64* b);
  void subtract_long(u64* out, const u64* a, const u64* b) const;
  void invert(u64* x);

  Big prime_;
  size_t limbs_;
  std::vector<u64> words_;    // The limbs of p.
  std::vector<u64> r_cubed_;  // The limbs of R^3 mod p.
  u64 inverse_;               // The inverse of p modulo 2^64.
  std::vector<u64> product_, wide_, prefixes_;
  Big scratch_;
};

}  // namespace zerove
