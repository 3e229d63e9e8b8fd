// The search that counts regions without symmetry. Its tree is a variant of the Zero tree that has
// b_k nodes at depth k. The b_k are the coefficients of the characteristic polynomial without their
// signs, and their sum is the number of regions. docs/internals/proofs.md shows why.
#pragma once

#include "flats/descent.hpp"
#include "flats/planes/plane.hpp"
#include "flats/planes/simple_planes.hpp"
#include "flats/polynomial.hpp"
#include "flats/row_classes.hpp"
#include "flats/row_list.hpp"
#include "flats/tiny/tiny_regions.hpp"

namespace zerove {

// Unlike in the search for vertices, a flat keeps only the rows before the one that was entered. It
// also keeps only the columns that those rows use, but at least two. Of rows that coincide in a
// flat, the first one has the child.
template <class A>
class RegionSearch : public Descent<typename A::Int> {
 public:
  using Int = typename A::Int;

  // The root's hyperplanes must be distinct, and its cobasis must be the greedy one.
  RegionSearch(const Flat<Int>& root, i64 bits, const Style&, Interrupts& interrupts);
  // Takes another root, which may not have more columns than the first one had.
  void start_anew(const Flat<Int>& root);

  u64 run(Range& range, Printer& printer, const Allowance& allowance);
  // Returns the last run's share of b_0 … b_rank.
  std::vector<Big> coefficients() const;
  std::string tally() const;

  bool enter(size_t depth, int s);
  bool is_leaf(int depth, int) const { return stack_[depth].free == 2; }
  bool repeats(int depth, int s);
  double size(int depth, int s) const;
  std::vector<double> odds(int depth) const;

 private:
  using Descent<Int>::stack_;

  // The nodes that have been counted under the flat at one depth.
  struct Subtotal {
    Polynomial sum;     // The coefficient of t^k counts the nodes that lie k levels below the flat.
    bool is_whole;      // Whether this task has counted the flat itself, and all its nodes so far.
    Polynomial prefix;  // If so, this is what `sum` was before the latest cobasic row.
  };

  void begin(int depth, bool is_whole);
  bool add_repeat(int depth, int s);
  bool add_without_entering(int depth, int s, bool whole, Printer& printer);
  bool add_tiny(int depth);
  bool restrict(const Flat<Int>& parent, int s, Flat<Int>& child);
  bool merge_coinciding(Flat<Int>& flat);
  void prepare(const Flat<Int>& flat);

  Interrupts& interrupts_;
  A arithmetic_;
  PlaneSearch<A> planes_;
  SimplePlanes simple_planes_;
  TinyRegions tiny_;
  RowClasses<A> classes_;
  Backoff merging_;
  RowList kept_;
  std::vector<Subtotal> levels_;
  size_t limbs_;  // How many limbs a coefficient may need.
  size_t rank_;
  bool is_cone_;  // Whether the root was central, so that only a section of it is searched.
};

extern template class RegionSearch<Word50>;
extern template class RegionSearch<Gmp>;

}  // namespace zerove
