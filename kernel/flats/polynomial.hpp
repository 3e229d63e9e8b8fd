// The polynomials in t in which the searches for regions and for faces count. Their coefficients
// are never negative, and each fits a number of limbs that is known beforehand.
#pragma once

#include "numbers/integers.hpp"

namespace zerove {

// The coefficients lie one after another, and none overflows into the next. So two polynomials are
// added by a single addition of long numbers.
class Polynomial {
 public:
  struct Shape {
    size_t terms = 0, limbs = 0;  // There is room for `terms` coefficients of `limbs` limbs each.
  };

  void clear(Shape shape) { limbs_ = shape.limbs, words_.assign(shape.terms * limbs_, 0); }
  void set_to_constant(Shape shape, u64 constant) { clear(shape), words_[0] = constant; }

  size_t terms() const { return words_.size() / limbs_; }

  // Adds times·t^power.
  void add_term(size_t power, u64 times) {
    if (times) mpn_add_1(&words_[power * limbs_], &words_[power * limbs_], limbs_, times);
  }

  // Adds times·t^power·other, which must have the same shape. Any term of that for which there is
  // no room must be zero.
  void add(const Polynomial& other, size_t power = 0, u64 times = 1) {
    const size_t skipped = power * limbs_;
    if (times && skipped < words_.size())
      mpn_addmul_1(&words_[skipped], other.words_.data(), words_.size() - skipped, times);
  }

  // Adds t times `other`, which may have any number of terms. Those with no room must be zero.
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
