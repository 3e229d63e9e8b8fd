// A polynomial that counts: its coefficients are not negative, and have a known most limbs.
#pragma once

#include "numbers/integers.hpp"

namespace zerove {

// No coefficient overflows into the next, so a sum of polynomials is one sum of long numbers.
class Polynomial {
 public:
  void reset(size_t terms, size_t limbs, u64 constant) {
    limbs_ = limbs;
    words_.assign(terms * limbs, 0);
    words_[0] = constant;
  }

  size_t terms() const { return words_.size() / limbs_; }

  void add(size_t power, u64 x) {
    mp_limb_t* at = &words_[power * limbs_];
    mpn_add_1(at, at, limbs_, x);
  }

  // Adds t times `other`, whose terms beyond ours must be zero.
  void add_times_t(const Polynomial& other) {
    mp_limb_t* at = &words_[limbs_];
    mpn_add_n(at, at, other.words_.data(), std::min(other.words_.size(), words_.size() - limbs_));
  }

  Big operator[](size_t power) const {
    Big x;
    mpz_import(x.get_mpz_t(), limbs_, -1, sizeof(mp_limb_t), 0, 0, &words_[power * limbs_]);
    return x;
  }

 private:
  size_t limbs_ = 1;
  std::vector<mp_limb_t> words_;
};

}  // namespace zerove
