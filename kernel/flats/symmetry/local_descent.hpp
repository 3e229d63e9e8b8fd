// A descent through canonical flats that can count regions at each of them, in a LocalArrangement.
// If such a count is long, it uses the flat's own symmetries, by a search nested in this one.
#pragma once

#include "flats/symmetry/canonical_descent.hpp"
#include "flats/symmetry/local_arrangement.hpp"

namespace zerove {

// Runs the whole of SymmetricRegions, and returns the coefficients of an affine section of `root`.
// symmetric_regions.hpp defines this, and the file that makes that search's tree instantiates it.
template <class A>
std::vector<Big> section_by_orbits(const Flat<typename A::Int>& root, const Symmetry& symmetry,
                                   Printer& printer, Interrupts& interrupts);

// The "plain search" of the comments below is RegionSearch, which uses no symmetry.
template <class A>
class LocalDescent : public CanonicalDescent<A> {
 public:
  // Unlike in other searches, a sample must not free the flats above it. `stabiliser` tests a flat
  // a second time, and the walk then makes that flat again from its parent.
  void release(size_t /*depth*/) {}

 protected:
  // A flat with fewer symmetries than this is searched faster without them.
  static constexpr int kLeastSymmetries = 30;
  // A flat with more symmetries is still tried by the plain search first, because its shortcuts may
  // finish at once. That search is stopped after this many polls of a MeteredRun. Setting up the
  // flat's group would take about as long.
  static constexpr i64 kPlainPolls = 8;

  LocalDescent(const Flat<typename A::Int>& root, const Symmetry& symmetry, int leaves,
               double leaf_size, Interrupts& interrupts)
      : CanonicalDescent<A>(root, symmetry, leaves, leaf_size, interrupts),
        local_(root, symmetry, this->arithmetic_, interrupts),
        bits_(symmetry.bits),
        prime_(symmetry.prime) {}

  // Returns |μ| of the canonical flat at `depth`, to which row s of its parent has just led. That
  // is the last coefficient of the arrangement of the rows through the flat.
  Big moebius(size_t depth, int s, Printer& printer) {
    local_.assign(this->stack_[0], this->path_test_.rows(depth));
    const bool is_symmetric = depth >= 3 && this->path_test_.symmetries(depth) >= kLeastSymmetries;
    const auto b = local_.coefficients(is_symmetric ? kPlainPolls : -1, printer);
    return b ? b->back() : local_section(stabiliser(depth, s), printer).back();
  }

  // Returns the subgroup that takes a flat to itself. The flat is named as for `moebius`.
  Group stabiliser(size_t depth, int s) {
    // flat_stabiliser refers to the latest test. That may have been of another flat, so repeat it.
    this->is_canonical(int(depth) - 1, s);
    return this->path_test_.flat_stabiliser();
  }

  // Returns the coefficients of an affine section of `local_`, whose rows the group permutes.
  std::vector<Big> local_section(Group group, Printer& printer) {
    const Symmetry symmetry{std::move(group), bits_, {}, prime_};
    return section_by_orbits<A>(local_.projective_root(), symmetry, printer, this->interrupts_);
  }

  LocalArrangement<A> local_;

 private:
  const i64 bits_;
  const Big prime_;
};

}  // namespace zerove
