// What the searches with symmetry share: a descent of the Zero tree that enters only canonical
// flats, and so meets one flat of each orbit. CanonicalPath decides which flats those are.
#pragma once

#include <cmath>

#include "flats/symmetry/canonical.hpp"
#include "flats/symmetry/merging_descent.hpp"

namespace zerove {

// Descent says what the public methods do.
template <class A>
class CanonicalDescent : public MergingDescent<A, RowNumber> {
  using Base = MergingDescent<A, RowNumber>;

 public:
  bool enter(size_t depth, int s) {
    return this->enter_by(depth, s, [&] {
      if (!path_test_.extend(depth, members_[depth][s])) return false;
      orbit_sizes_[depth + 1] = path_test_.orbit_size();
      this->make_child(depth, s);
      if (!is_leaf(depth, s)) path_test_.descend();
      return true;
    });
  }

  bool is_leaf(int depth, int) const { return depth + 1 >= leaves_; }

  // This estimate counts the paths that go on from the child through rows that the group cannot
  // take beyond row s. It divides their number by the order of the child's G_j, because only about
  // one in that many is canonical.
  double size(int depth, int s) {
    if (!is_candidate(depth, s)) return 0;
    const Orbits& orbits = path_test_.orbits(depth);
    const int index = stack_[depth].index[s];
    int allowed = 0;
    for (int h = 0; h < s && !is_leaf(depth, s); ++h)
      allowed += orbits.greatest(stack_[depth].index[h]) <= index;
    long exponent;
    const double order = mpz_get_d_2exp(&exponent, orbits.group().order().get_mpz_t());
    const double paths = binomial(allowed, std::min(leaves_ - depth - 1, allowed / 2));
    return this->leaf_size_ *
           (1 + std::ldexp(paths * orbits.length(index) / order, -int(exponent)));
  }

  std::vector<double> odds(int depth) {
    std::vector<double> odds;
    for (int s = stack_[depth].first; s < stack_[depth].bound; ++s)
      odds.push_back(is_canonical(depth, s) ? std::sqrt(size(depth, s)) : 0);
    return odds;
  }

 protected:
  using Base::leaves_;
  using Base::members_;
  using Base::stack_;

  CanonicalDescent(const Flat<typename A::Int>& root, const Symmetry& symmetry, int leaves,
                   double leaf_size, Interrupts& interrupts)
      : Base(root, symmetry, leaves, leaf_size, interrupts),
        path_test_(symmetry.group, interrupts),
        orbit_sizes_(leaves + 1, 1) {}

  // Tests child s without entering it. The flats below `depth` are then no longer current.
  bool is_canonical(int depth, int s) {
    this->entered_ = std::min<size_t>(this->entered_, depth);
    return path_test_.extend(depth, members_[depth][s]);
  }

  CanonicalPath path_test_;
  std::vector<Big> orbit_sizes_;  // There is one for each flat on the stack.

 private:
  // A quick test that every canonical child passes.
  bool is_candidate(int depth, int s) const {
    const int index = stack_[depth].index[s];
    return path_test_.orbits(depth).greatest(index) == index && path_test_.allows(depth, index);
  }
};

}  // namespace zerove
