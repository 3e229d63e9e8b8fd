// Puts the rows through a flat in an order in which their regions are counted quickly.
//
// The count need not search a subtree that repeats an earlier one, and it meets most of those if
// the rank grows slowly along the rows. So this order starts with any row, and then always takes
// the most rows that raise the rank by just one. For the flats of a braid arrangement, for example,
// the count then takes polynomial time, in whatever order the input has its rows.
#pragma once

#include "flats/symmetry/members.hpp"

namespace zerove {

template <class A>
class DenseOrder {
  using Int = typename A::Int;

 public:
  // `root` is projective. Both arguments must outlive this object.
  DenseOrder(const Flat<Int>& root, MergingRestriction<A>& restrict)
      : root_(root), restrict_(restrict) {}

  // Returns a projective flat that has the root's rows with these indices, in the new order and
  // numbered from 0. It is valid until the next call.
  const Flat<Int>& operator()(std::span<const int> indices, Interrupts& interrupts) {
    gather(indices);
    members_.assign(flat_);
    order_.clear();
    for (;;) {
      int largest = 0;
      for (int h = 1; h < flat_.rows; ++h)
        if (members_.size(h) > members_.size(largest)) largest = h;
      for (int k : members_[largest]) order_.push_back(indices[k]);
      if (flat_.rows == 1) return gather(order_);
      interrupts.tick(8 * i64(flat_.rows) * flat_.width());
      restrict_(flat_, members_, largest, child_, of_child_);
      std::swap(flat_, child_), std::swap(members_, of_child_);
    }
  }

 private:
  const Flat<Int>& gather(std::span<const int> indices) {
    const size_t stride = root_.crossing.size() / root_.rows;  // A residue may take several words.
    flat_.free = root_.free, flat_.det = root_.det, flat_.cobasis = root_.cobasis;
    flat_.rows = int(indices.size());
    flat_.index.resize(flat_.rows), flat_.crossing.resize(flat_.rows * stride);
    for (int h = 0; h < flat_.rows; ++h) {
      flat_.index[h] = h;
      std::copy_n(&root_.crossing[root_.position(indices[h]) * stride], stride,
                  &flat_.crossing[h * stride]);
    }
    return flat_;
  }

  const Flat<Int>& root_;
  MergingRestriction<A>& restrict_;
  Flat<Int> flat_, child_;
  MembersOf<int> members_, of_child_;
  std::vector<int> order_;
};

}  // namespace zerove
