// The base of the descents that know all the input rows through each flat: CanonicalDescent, and
// PlainDescent of flats/lattice/.
#pragma once

#include "flats/descent.hpp"
#include "flats/symmetry/members.hpp"
#include "flats/symmetry/symmetry.hpp"

namespace zerove {

// The flats here are projective (see make_projective). They keep the rows after their bound too.
// Those have no children, but may still pass through a deeper flat. `Index` numbers the input rows.
template <class A, class Index>
class MergingDescent : public Descent<typename A::Int> {
 public:
  using Int = typename A::Int;

 protected:
  using Descent<Int>::stack_;

  // The search stops at the depth `leaves`. A flat there costs about as much as `leaf_size`
  // vertices of a plain search.
  MergingDescent(const Flat<Int>& root, const Symmetry& symmetry, int leaves, double leaf_size,
                 Interrupts& interrupts)
      : Descent<Int>(leaves + 1),
        interrupts_(interrupts),
        arithmetic_(arithmetic_for<A>(symmetry, interrupts)),
        restrict_(arithmetic_, symmetry.bits),
        members_(leaves + 1),
        leaves_(leaves),
        leaf_size_(leaf_size) {
    stack_[0] = root;
    if (leaves == 0) stack_[0].bound = 0;
    members_[0].assign(root);
  }

  // Makes child s the flat at depth + 1, with its coinciding rows merged.
  void make_child(size_t depth, int s) {
    interrupts_.tick(8 * i64(stack_[depth].rows) * stack_[depth].width());
    restrict_(stack_[depth], members_[depth], s, stack_[depth + 1], members_[depth + 1]);
  }

  Interrupts& interrupts_;
  A arithmetic_;
  MergingRestriction<A> restrict_;
  std::vector<MembersOf<Index>> members_;  // There is one for each flat on the stack.
  const int leaves_;
  const double leaf_size_;
};

}  // namespace zerove
