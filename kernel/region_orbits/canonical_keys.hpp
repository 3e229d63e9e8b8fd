// Finds the greatest key in a region's orbit, and the symmetries that take the region to itself.
//
// The search goes down the chain of stabilisers. At each level it brings a side with the greatest
// entry to the level's first row, and it branches only where several sides tie.
// CanonicalSets cannot serve here: its images have no order that crossing a wall would raise.
#pragma once

#include "flats/symmetry/automorphisms.hpp"
#include "region_orbits/key_order.hpp"

namespace zerove {

// Each thread needs its own.
class CanonicalKeys {
 public:
  CanonicalKeys(const KeyOrder& order, Interrupts& interrupts);

  // Searches the orbit of a key. With a `bound`, it returns false, and may stop early, unless the
  // whole orbit lies below that.
  bool find(const Key& key, const Key* bound = nullptr);

  // The next methods describe the latest call of `find`, which must have returned true.

  const Key& greatest() const { return best_; }
  // Returns the side of the given key that has become the positive side of this row.
  int source(int row) const { return best_element_[row]; }
  Big orbit_size() const;
  // Drops each side of the given key that a symmetry of the region maps to an earlier one.
  void keep_inequivalent(std::vector<int>& sides);

 private:
  bool admit(size_t row, int side);
  size_t search(size_t depth, size_t from);
  size_t reach_leaf();
  void cover(std::vector<RowNumber>& covered, int side, std::span<const RowNumber> fixed);

  const KeyOrder& order_;
  const size_t rows_;
  Interrupts& interrupts_;

  std::vector<std::int32_t> entries_;  // The given key's entry for each side.
  const Key* bound_ = nullptr;
  size_t agreed_ = 0;  // How many first entries `best_` has in common with the bound.
  bool is_beyond_ = false;

  // An element is held as the side that it brings to each row, and a path as those of the levels'
  // first rows. `elements_` has one element for each depth, which is valid for the rows that move.
  std::vector<RowNumber> elements_, element_, path_, best_element_, best_path_;
  Key best_;
  bool has_best_ = false;  // It is false while the search follows a path that beats all before it.
  Automorphisms automorphisms_;  // They permute the sides, and keep the given key.

  // For each depth, the sides that the search has tried there, and their images.
  std::vector<std::vector<RowNumber>> covered_;
  std::vector<int> ties_;  // The tied targets of all depths, one depth after another.
};

}  // namespace zerove
