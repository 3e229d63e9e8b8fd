// Makes the flats of an arrangement over the integers modulo a prime.
//
// In such a Flat, each entry takes PrimeField::limbs() words of `crossing`, and only the fields
// free, rows, index, first, bound, crossing and containing are used. Each row is scaled so that its
// last non-zero entry is 1. Rows that coincide are then equal, and a flat keeps only the last one.
#pragma once

#include "flats/flat.hpp"
#include "flats/key_table.hpp"
#include "flats/modular/modular_pencil.hpp"
#include "interrupts.hpp"
#include "numbers/prime_field.hpp"
#include "numbers/problem.hpp"

namespace zerove {

// What is known about the rows of a flat, besides their entries.
struct RowFacts {
  // These say which rows of its parent each row stands for. A root's parent is the input.
  std::vector<int> sources;  // The positions of the parent's rows that the flat was made from.
  std::vector<int> last;     // For each row of the flat, the last source in its class.
  std::vector<int> earlier;  // For each source, the one before it in its class, or −1.

  // For each column, the first row that is not zero there, or else the number of rows.
  std::vector<int> first_entry;
  ModularPencil pencil;  // The latest large pencil that a child has revealed, if any.
};

class ModularRestriction {
 public:
  // In an affine flat, column 0 holds the constants, and a row that has nothing else is dropped. In
  // a projective flat, column 0 is one like any other.
  enum class Space { affine, projective };

  ModularRestriction(const Big& prime, Interrupts& interrupts, Space space = Space::affine)
      : field_(prime), interrupts_(interrupts), space_(space) {}

  // Makes the root, in coordinates in which the first rows with independent normals are the axes.
  // Returns the rank of the normals.
  int make_root(const Problem& problem, Flat<u64>& root, RowFacts& facts);
  // Does the same for the central arrangement of those rows of a projective root whose indices are
  // given, in ascending order.
  int make_local_root(const Flat<u64>& projective, const std::vector<int>& index, Flat<u64>& root,
                      RowFacts& facts);
  // Does what make_projective of flats/root.hpp does. It keeps the first `rank` columns of the
  // normals, which must be zero in the others.
  void make_projective(Flat<u64>& root, int rank, bool is_central, int infinity) const;

  // Makes `child` the flat of the parent's row s, crossed by the parent's first `rows` rows.
  // `pencil` is the parent's, and is replaced if the child reveals another.
  void restrict(const Flat<u64>& parent, ModularPencil& pencil, int s, int rows, Flat<u64>& child,
                RowFacts& facts);
  // Makes `child` the flat of the parent's row s, crossed by all the parent's rows.
  void restrict_all(const Flat<u64>& parent, int s, Flat<u64>& child, RowFacts& facts);

  bool is_zero(const Flat<u64>& flat, int h, int column) const {
    return field_.is_zero(flat.crossing.data() + (size_t(h) * flat.width() + column) * limbs());
  }

 private:
  size_t limbs() const { return field_.limbs(); }
  u64* cell(int h, int column) { return cells_.data() + (size_t(h) * width_ + column) * limbs(); }
  int last_column(const u64* row, int width) const;
  int finish_root(const std::vector<int>& index, Flat<u64>& root, RowFacts& facts);
  void make_axis(int s, int column, int rows);
  void restrict_sources(const Flat<u64>& parent, int s, Flat<u64>& child, RowFacts& facts);
  std::vector<int> largest_pencil(int s, const Flat<u64>& child, const RowFacts& facts) const;
  void scale_rows(int rows);
  void merge_rows(const std::vector<int>& index, Flat<u64>& flat, RowFacts& facts);

  PrimeField field_;
  Interrupts& interrupts_;
  const Space space_;
  // These describe the flat that is being made, before its rows are merged.
  int width_ = 0;
  std::vector<u64> cells_, factors_;
  std::vector<int> crossing_, leads_;  // The rows that cross it, and their last non-zero columns.
  KeyTableStore store_;
};

}  // namespace zerove
