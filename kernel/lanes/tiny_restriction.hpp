// One step down the Zero tree from a tiny flat: the pivot, and the merging of rows that coincide.
//
// A row is divided by its size, which is the sum of its entries' magnitudes, and by the sign of its
// last entry that is not zero. The slots of the resulting fractions are its key. So two rows have
// the same key just if they coincide, and no exact check is needed. A hash table then gives each
// row the last one with a like hash. If that one has another key, the row stays, which costs only
// time.
#pragma once

#include <type_traits>

#include "lanes/tiny_pivot.hpp"

namespace zerove {
namespace {

// A fraction between −1 and 1 has a slot: the integer nearest to 2^15 times its value, modulo 2^16.
// Different fractions have different slots if their denominators are at most kMostSlotSize, except
// that −1 and 1 share one.
constexpr float kSlotsPerUnit = 0x1p15f, kMostSlotSize = 180;

// Returns the slot of x·scale/kSlotsPerUnit.
Keys slot(Floats x, Floats scale) {
  return Keys(plus_product(all_of(kFloatShift), x, scale)) & 0xffff;
}

// `Free` is the type of the child's dimension: an int, or a constant that unrolls the loops over
// the columns.
template <class Free>
class TinyRestriction {
 public:
  TinyRestriction(Free free, TinyFlat& child, TinyWorkspace& space)
      : free_(free), child_(child), space_(space) {}

  // See TinyLoops::restrict.
  int operator()(const TinyFlat& parent, int s, int rows) {
    const int last_containing = pivot_and_hash(parent, s, rows);
    if (last_containing == TinyLoops::kTooLarge) return last_containing;
    for (int h = 0; h < rows; ++h) space_.last_of_hash[space_.places[h]] = space_.marks[h];
    if (keep_last_rows(parent, s, rows))
      find_first_child();
    else
      child_.first = child_.bound = 0;
    return last_containing;
  }

 private:
  // A row's mark holds its position in the low bits. Above that is the part of its hash that is not
  // its place in the table. The highest bit is kCrosses, and the next is kMerges.
  static constexpr int kPositionBits = 8, kRestBits = 32 - TinyWorkspace::kHashBits;
  static constexpr std::uint32_t kPositionMask = (1 << kPositionBits) - 1;
  static constexpr std::uint32_t kCrosses = 1u << 31, kMerges = 1u << 30;
  static_assert(TinyFlat::kMostRows <= 1 << kPositionBits && kPositionBits + kRestBits <= 30);
  // It is odd, so the hash and all but one word of a key determine the remaining word.
  static constexpr std::uint32_t kHashFactor = 0x9e3779b1;

  // Two slots make a word. The last column needs none, since the magnitudes add up to 1.
  int words() const { return (free_ + 1) / 2; }

  // Writes all rows into the child, and gives each its key, its place in the table and its mark.
  [[gnu::always_inline]] int pivot_and_hash(const TinyFlat& parent, int s, int rows) {
    const TinyPivot pivot(parent, s, free_ + 1);
    child_.free = free_, child_.det = pivot.det();
    const float* leaving = parent.columns[pivot.leaving()];
    const float* sources[TinyFlat::kMostFree];
    Floats factors[TinyFlat::kMostFree];
    for (int j = 0; j <= free_; ++j)
      sources[j] = parent.columns[pivot.source(j)], factors[j] = pivot.factor(j);

    Int32s too_large = {};
    int last_containing = -1;
    for (int h = 0; h < rows; h += kFloats) {
      const Floats y = load(leaving + h);
      Floats entries[TinyFlat::kMostFree], size = {}, lead = {};
      for (int j = 0; j <= free_; ++j) {
        const Floats x = entries[j] = pivot(load(sources[j] + h), y, factors[j]);
        store(x, child_.columns[j] + h);
        size = j ? size + absolute(x) : absolute(x);
        if (j) lead = x != 0 ? x : lead;
      }
      const Int32s position = positions_from(h), is_row = position < rows;
      too_large |= is_too_large(size);
      const unsigned containing = bits_of((size == 0) & is_row);
      last_containing = containing ? h + 31 - __builtin_clz(containing) : last_containing;

      const Floats scale = kSlotsPerUnit / with_sign_of(lead, size);
      Keys hash = {};
      for (int w = 0; w < words(); ++w) {
        const Keys word = slot(entries[2 * w], scale) | slot(entries[2 * w + 1], scale) << 16;
        if (w) store(word, space_.keys[w] + h);
        hash = (hash + word) * kHashFactor;
      }
      const Keys crosses = Keys((lead != 0) & is_row), merges = Keys(size <= kMostSlotSize);
      const Keys rest = hash << TinyWorkspace::kHashBits >> TinyWorkspace::kHashBits;
      store(hash >> kRestBits, space_.places + h);
      store((crosses & (kCrosses | (merges & kMerges))) | rest << kPositionBits |
                (Keys(position) & kPositionMask),
            space_.marks + h);
    }
    return bits_of(too_large) ? TinyLoops::kTooLarge : last_containing;
  }

  // Moves the rows that stay to the front of the child. Returns false as soon as it is clear that
  // there are rows after s, but too few before it for a vertex.
  [[gnu::always_inline]] bool keep_last_rows(const TinyFlat& parent, int s, int rows) {
    int kept = 0, bound = 0;
    Int32s has_constant = {};
    for (int h = 0; h < rows; h += kFloats) {
      if (h >= s && bound < free_) return false;
      const Keys mark = load(space_.marks + h);
      Keys last = {};
      for (int i = 0; i < kFloats; ++i) last[i] = space_.last_of_hash[space_.places[h + i]];
      // The marks of rows with one hash differ just in their positions.
      Int32s is_copy = ((last ^ mark) - 1 < kPositionMask) & ((mark & kMerges) != 0);
      for (int w = 1; w < words(); ++w) {
        Keys other = {};
        for (int i = 0; i < kFloats; ++i) other[i] = space_.keys[w][last[i] & kPositionMask];
        is_copy &= other == load(space_.keys[w] + h);
      }
      const Int32s stays = (Int32s(mark) < 0) & ~is_copy;
      const unsigned bits = bits_of(stays);
      const Keys order = packing_order(bits);
      has_constant |= stays & (load(child_.columns[0] + h) != 0);
      for (int j = 0; j <= free_; ++j)
        store(permuted(load(child_.columns[j] + h), order), child_.columns[j] + kept);
      store(Int32s(permuted(vector_at<Floats>(parent.index + h), order)), child_.index + kept);
      kept += __builtin_popcount(bits);
      bound += __builtin_popcount(bits_of(stays & (positions_from(h) < s)));
    }
    for (int j = 0; j <= free_; ++j) store(Floats{}, child_.columns[j] + kept);
    child_.rows = kept, child_.bound = bound, child_.is_central = !bits_of(has_constant);
    return true;
  }

  // A vertex needs rows of full rank up to the next one entered. So there must be as many of them
  // as there are free columns, and each of those columns must be used by one of them.
  [[gnu::always_inline]] void find_first_child() {
    int first = free_ - 1;
    bool is_staircase = true;
    for (int j = 1; j <= free_; ++j) {
      const int start = first_used(j);
      first = start > first ? start : first;
      is_staircase &= start == j - 1;
    }
    child_.first = first;
    child_.starts_with_cobasis = is_staircase & (first_used(0) >= free_);
  }

  // Returns the first row that is not zero in column j, or a position from the bound on.
  int first_used(int j) const {
    for (int h = 0;; h += kFloats) {
      const unsigned used = bits_of(load(child_.columns[j] + h) != 0);
      if (used || h + kFloats >= child_.bound) return h + __builtin_ctz(used | 1 << kFloats);
    }
  }

  const Free free_;
  TinyFlat& child_;
  TinyWorkspace& space_;
};

int restrict_tiny(const TinyFlat& parent, int s, int rows, TinyFlat& child, TinyWorkspace& space) {
  auto into = [&](auto free) { return TinyRestriction(free, child, space)(parent, s, rows); };
  switch (parent.free - 1) {
    case 2:
      return into(std::integral_constant<int, 2>{});
    case 3:
      return into(std::integral_constant<int, 3>{});
    case 4:
      return into(std::integral_constant<int, 4>{});
    default:
      return into(parent.free - 1);
  }
}

// See TinyLoops::restrict_outputs.
bool restrict_tiny_outputs(const TinyFlat& parent, int s, TinyFlat& child) {
  const TinyPivot pivot(parent, s, parent.free);
  Int32s too_large = {};
  child.outputs = parent.outputs;
  for (int i = 0; i < parent.outputs; i += kFloats) {
    const Floats y = load(parent.output_columns[pivot.leaving()] + i);
    Floats size = {};
    for (int j = 0; j < parent.free; ++j) {
      const Floats x = pivot(load(parent.output_columns[pivot.source(j)] + i), y, pivot.factor(j));
      store(x, child.output_columns[j] + i);
      size += absolute(x);
    }
    too_large |= is_too_large(size);
  }
  return !bits_of(too_large);
}

}  // namespace
}  // namespace zerove
