// The keys by which regions are compared. docs/internals/proofs.md explains them.
//
// A region's key has an entry for each row: the sum of that row's cosines with all rows, each taken
// with its sign in the region. The cosines are those of a form that the group keeps, and so a
// symmetry permutes the entries, and negates some. The greatest key of an orbit is *canonical*.
#pragma once

#include "flats/symmetry/group.hpp"
#include "lp/open_cone.hpp"

namespace zerove {

// Each entry is four times the sum of the rounded cosines, plus the row's own sign. So the key
// holds the region's signs, and two regions never have the same one.
using Key = std::vector<std::int32_t>;

inline int sign_in(const Key& key, int row) { return 1 - (key[row] & 2); }
inline int side_in(const Key& key, int row) { return side_of(row, sign_in(key, row)); }
// Says roughly how far inside a row's side the region lies. Walls tend to have small depths.
inline int depth_in(const Key& key, int row) { return sign_in(key, row) * key[row]; }

// All threads share this. It numbers the rows anew, in the order in which a chain of stabilisers
// comes to fix them, and row 0 is the hyperplane at infinity. Keys are compared in that order.
class KeyOrder {
 public:
  static constexpr size_t kMostRows = 1 << 13;

  // The last of the `rows` is the constant 1, and `group` permutes their sides. `form` is a
  // positive definite matrix whose cosines the group keeps. If it is empty, all cosines count as 0.
  KeyOrder(const Matrix& rows, const Group& group, const Matrix& form, Interrupts& interrupts);

  // One step of the chain. Its group fixes the rows before `first`, and the next fixes those before
  // `stop` too.
  struct Level {
    size_t first, stop;
    std::vector<RowNumber> targets;  // The orbit of the positive side of the row `first`.
    // For each target, an element that takes that side there, as the image of each positive side.
    std::vector<RowNumber> elements;
  };

  size_t rows() const { return given_sides.size(); }
  // Makes a key that of the signs in which this one row is changed.
  void flip(Key& key, int row) const;

  const Big group_order;
  std::vector<int> given_sides;  // For each row, its positive side in the numbering that was given.
  std::vector<Level> levels;
  // The greatest key of all. Any other key rises if one sign is changed to agree with this one.
  Key root;

 private:
  void make_levels(const Matrix& rows, const Group& group, Interrupts& interrupts);
  void make_cosines(const Matrix& rows, const Group& group, const Matrix& form,
                    Interrupts& interrupts);
  void make_root();
  // Returns the image of a row's positive side under an element in the given numbering.
  int image(const RowNumber* element, size_t row) const {
    return own_sides_[element[given_sides[row]]];
  }

  std::vector<int> own_sides_;         // The inverse of `given_sides`, for all sides.
  std::vector<std::int32_t> cosines_;  // Row i holds what the positive sign of row i adds to a key.
};

}  // namespace zerove
