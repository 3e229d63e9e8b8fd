// A descent of the Zero tree that meets every flat once. It is what LocalDescent would be for the
// trivial group, but it tests nothing and takes any number of rows. Descent says what the public
// methods do.
#pragma once

#include "flats/symmetry/local_arrangement.hpp"
#include "flats/symmetry/merging_descent.hpp"

namespace zerove {

template <class A>
class PlainDescent : public MergingDescent<A, int> {
  using Base = MergingDescent<A, int>;

 public:
  bool enter(size_t depth, int s) {
    return this->enter_by(depth, s, [&] {
      this->make_child(depth, s);
      return true;
    });
  }

  // The largest of the levels below the child stands for them all.
  double size(int depth, int s) const {
    return this->leaf_size_ * binomial(s, std::min(this->leaves_ - depth - 1, s / 2));
  }

  std::vector<double> odds(int depth) const {
    std::vector<double> odds;
    for (int s = stack_[depth].first; s < stack_[depth].bound; ++s) odds.push_back(size(depth, s));
    return odds;
  }

 protected:
  using Base::stack_;

  PlainDescent(const Flat<typename A::Int>& root, const Symmetry& symmetry, int leaves,
               double leaf_size, Interrupts& interrupts)
      : Base(root, symmetry, leaves, leaf_size, interrupts),
        local_(root, symmetry, this->arithmetic_, interrupts) {}

  LocalArrangement<A> local_;
};

}  // namespace zerove
