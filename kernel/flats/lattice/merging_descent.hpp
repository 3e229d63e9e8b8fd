// A descent of the Zero tree that meets each flat once, and knows all the rows through it. It is
// what LocalDescent would be for the trivial group, but it tests nothing and takes any number of
// rows. Descent says what the public methods do.
#pragma once

#include "flats/descent.hpp"
#include "flats/symmetry/local_arrangement.hpp"
#include "flats/symmetry/members.hpp"

namespace zerove {

template <class A>
class MergingDescent : public Descent<typename A::Int> {
 public:
  using Int = typename A::Int;

  bool enter(size_t depth, int s) {
    return this->enter_by(depth, s, [&] {
      interrupts_.tick(8 * i64(stack_[depth].rows) * stack_[depth].width());
      restrict_(stack_[depth], members_[depth], s, stack_[depth + 1], members_[depth + 1]);
      return true;
    });
  }

  // The largest of the levels below the child stands for them all.
  double size(int depth, int s) const {
    return leaf_size_ * binomial(s, std::min(leaves_ - depth - 1, s / 2));
  }

  std::vector<double> odds(int depth) const {
    std::vector<double> odds;
    for (int s = stack_[depth].first; s < stack_[depth].bound; ++s) odds.push_back(size(depth, s));
    return odds;
  }

 protected:
  using Descent<Int>::stack_;

  // The root is projective, and the search stops at the depth `leaves`.
  MergingDescent(const Flat<Int>& root, const Symmetry& symmetry, int leaves, double leaf_size,
                 Interrupts& interrupts)
      : Descent<Int>(leaves + 1),
        interrupts_(interrupts),
        arithmetic_(arithmetic_for<A>(symmetry, interrupts)),
        restrict_(arithmetic_, symmetry.bits),
        local_(root, symmetry, arithmetic_, interrupts),
        members_(leaves + 1),
        leaves_(leaves),
        leaf_size_(leaf_size) {
    stack_[0] = root;
    if (leaves == 0) stack_[0].bound = 0;
    members_[0].assign(root);
  }

  Interrupts& interrupts_;
  A arithmetic_;
  MergingRestriction<A> restrict_;
  LocalArrangement<A> local_;
  std::vector<MembersOf<int>> members_;  // There is one for each flat on the stack.
  const int leaves_;

 private:
  const double leaf_size_;
};

}  // namespace zerove
