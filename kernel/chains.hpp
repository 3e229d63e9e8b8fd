// A hash table from keys to rows that is emptied in constant time.
#pragma once

#include <algorithm>

#include "integers.hpp"

namespace zerove {

class Chains {
 public:
  // Empties the table, and makes room for rows 0…rows−1.
  void reset(int rows) {
    if (size_t(rows) > next_.size() || base_ > 1 << 30) {
      next_.resize(std::max<size_t>(rows, next_.size()));
      heads_.assign(std::bit_ceil(std::max<size_t>(4096, kSlotsPerRow * next_.size())), -1);
      shift_ = 64 - std::countr_zero(heads_.size());
      base_ = 0;
    } else {
      base_ += int(next_.size());  // all older entries now read as negative
    }
  }

  // Returns the row that was first in the chain before, or a negative number.
  int insert(u64 key, int row) {
    int& head = heads_[slot(key)];
    const int base = base_, former = head - base;
    head = base + row;
    return next_[row] = former;
  }

  int first(u64 key) const { return heads_[slot(key)] - base_; }
  int next(int row) const { return next_[row]; }

 private:
  // Sparse, since each collision costs a mispredicted branch.
  static constexpr size_t kSlotsPerRow = 16;

  size_t slot(u64 key) const { return key * 0x9e3779b97f4a7c15 >> shift_; }

  std::vector<int> heads_, next_;
  int base_ = 0;
  u64 shift_ = 0;
};

}  // namespace zerove
