#include "numbers/prime_field.hpp"

#include <stdexcept>

#include "numbers/limbs.hpp"

namespace zerove {
namespace {

mp_limb_t* as_limbs(u64* x) { return reinterpret_cast<mp_limb_t*>(x); }
const mp_limb_t* as_limbs(const u64* x) { return reinterpret_cast<const mp_limb_t*>(x); }

void store(u64* out, size_t limbs, const Big& x) {
  for (size_t i = 0; i < limbs; ++i) out[i] = limb(x, i);
}

}  // namespace

PrimeField::PrimeField(const Big& prime)
    : prime_(prime),
      limbs_(zerove::limbs(prime)),
      words_(limbs_),
      r_cubed_(limbs_),
      inverse_(odd_inverse(limb(prime, 0))),
      product_(limbs_),
      wide_(2 * limbs_) {
  if (prime < 3 || limb(prime, 0) % 2 == 0)
    throw std::invalid_argument("the modulus must be an odd prime");
  store(words_.data(), limbs_, prime);
  assign(r_cubed_.data(), Big(1) << 128 * limbs_);
}

void PrimeField::assign(u64* out, const Big& x) const {
  Big residue = x << 64 * limbs_;
  mpz_mod(residue.get_mpz_t(), residue.get_mpz_t(), prime_.get_mpz_t());
  store(out, limbs_, residue);
}

// This is Montgomery's reduction. Each step adds the multiple of p that clears one low limb, and
// keeps its carry in that limb.
void PrimeField::multiply_long(u64* out, const u64* a, const u64* b) {
  mp_limb_t *const wide = as_limbs(wide_.data()), *const result = as_limbs(out);
  const mp_limb_t* const p = as_limbs(words_.data());
  mpn_mul_n(wide, as_limbs(a), as_limbs(b), limbs_);
  for (size_t i = 0; i < limbs_; ++i)
    wide[i] = mpn_addmul_1(wide + i, p, limbs_, -wide[i] * inverse_);
  if (mpn_add_n(result, wide + limbs_, wide, limbs_) || mpn_cmp(result, p, limbs_) >= 0)
    mpn_sub_n(result, result, p, limbs_);
}

void PrimeField::subtract_long(u64* out, const u64* a, const u64* b) const {
  if (mpn_sub_n(as_limbs(out), as_limbs(a), as_limbs(b), limbs_))
    mpn_add_n(as_limbs(out), as_limbs(out), as_limbs(words_.data()), limbs_);
}

// The plain inverse of x·R lacks a factor R^2, and a product with R^3 supplies it.
void PrimeField::invert(u64* x) {
  mpz_import(scratch_.get_mpz_t(), limbs_, -1, sizeof(u64), 0, 0, x);
  if (!mpz_invert(scratch_.get_mpz_t(), scratch_.get_mpz_t(), prime_.get_mpz_t()))
    throw std::invalid_argument("the modulus must be an odd prime");
  store(x, limbs_, scratch_);
  multiply(x, x, r_cubed_.data());
}

// Only the product of all residues is inverted. Each single inverse then costs three products.
void PrimeField::invert_all(std::vector<u64>& residues, Interrupts& interrupts) {
  if (residues.empty()) return;
  prefixes_ = residues;
  u64 *const x = residues.data(), *const prefixes = prefixes_.data();
  const size_t last = residues.size() - limbs_;
  for (size_t at = limbs_; at <= last; at += limbs_) {
    interrupts.tick(limbs_ * limbs_);
    multiply(prefixes + at, prefixes + at - limbs_, x + at);
  }
  u64* const inverse = prefixes + last;  // It inverts the product of the residues up to `at`.
  invert(inverse);
  for (size_t at = last; at > 0; at -= limbs_) {
    interrupts.tick(2 * limbs_ * limbs_);
    multiply(product_.data(), inverse, prefixes + at - limbs_);
    multiply(inverse, inverse, x + at);
    copy(x + at, product_.data());
  }
  copy(x, inverse);
}

}  // namespace zerove
