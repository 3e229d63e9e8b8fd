// A hash table from keys to rows that is emptied in constant time.
#pragma once

#include <algorithm>

#include "numbers/integers.hpp"

namespace zerove {

// A view of a KeyTableStore, small enough to live in registers. A negative row ends a chain.
class KeyTable {
 public:
  KeyTable() = default;
  KeyTable(int* heads, int* next, int base, int shift)
      : heads_(heads), next_(next), base_(base), shift_(shift) {}

  // Returns the row that was first in the chain before.
  int insert(u64 key, int row) const {
    int& head = heads_[slot(key)];
    const int former = head - base_;
    head = base_ + row;
    return next_[row] = former;
  }

  int first(u64 key) const { return heads_[slot(key)] - base_; }
  int next(int row) const { return next_[row]; }

 private:
  size_t slot(u64 key) const { return key * 0x9e3779b97f4a7c15 >> shift_; }

  int *heads_ = nullptr, *next_ = nullptr;
  int base_ = 0, shift_ = 0;
};

class KeyTableStore {
 public:
  // An empty table for rows 0…rows−1, in place of the one before.
  KeyTable fresh(int rows) {
    if (size_t(rows) > next_.size() || base_ > 1 << 30) {
      next_.resize(std::max<size_t>(rows, next_.size()));
      heads_.assign(std::bit_ceil(std::max<size_t>(1024, kSlotsPerRow * next_.size())), -1);
      base_ = 0;
    } else {
      base_ += int(next_.size());  // all older entries now read as negative
    }
    return {heads_.data(), next_.data(), base_, 64 - std::countr_zero(heads_.size())};
  }

 private:
  // Sparse, since each collision costs a mispredicted branch.
  static constexpr size_t kSlotsPerRow = 16;

  std::vector<int> heads_, next_;
  int base_ = 0;
};

}  // namespace zerove
