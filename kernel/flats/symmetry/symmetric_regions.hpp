// The search that counts regions with symmetry. trees.cpp makes its tree.
//
// The coefficient b_k of the characteristic polynomial is the sum of the Möbius values |μ(X)| over
// all flats X of rank k. This search visits one flat of each orbit, and weights its value by the
// orbit's size. It stops at the planes, and WeisnerSums adds their lines and points.
// docs/internals/proofs.md gives the reasons.
#pragma once

#include <stdexcept>

#include "flats/polynomial.hpp"
#include "flats/symmetry/local_descent.hpp"
#include "flats/symmetry/weisner_sums.hpp"

namespace zerove {

// The root is projective and has a rank of at least 3. It is the arrangement itself if that is
// central. Otherwise it is the arrangement's cone, whose last row is the hyperplane at infinity.
template <class A>
class SymmetricRegions : public LocalDescent<A> {
 public:
  using Int = typename A::Int;

  SymmetricRegions(const Flat<Int>& root, const Symmetry& symmetry, const Style&,
                   Interrupts& interrupts)
      : LocalDescent<A>(root, symmetry, root.free - 2, 0.1 * root.rows * root.rows, interrupts),
        is_central_(size_t(root.index[root.rows - 1]) + 1 < symmetry.group.points()),
        plane_(this->arithmetic_, symmetry.bits, root.rows, interrupts),
        moebius_(root.free, 1) {}

  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    flats_.assign(this->leaves_ + 1, 0);
    lines_.assign(plane_.lines.size(), 0), points_.assign(lines_.size(), 0);
    if (range.start.empty()) add(0);
    walk(*this, range, [&](int depth, int s, bool whole) {
      if (whole && this->gives_up(range, depth, s, printer, allowance)) return Step::halt;
      if (!this->enter(depth, s)) return Step::skip;
      find_moebius(depth + 1, s, printer);
      if (whole || this->path(depth, s) >= range.start) add(depth + 1);
      return this->is_leaf(depth, s) ? Step::skip : Step::enter;
    });
    return 0;
  }

  // Returns the last run's share of the arrangement's coefficients. If the root is a cone, they are
  // those of its section. If the arrangement is central, they are those times 1 + t.
  std::string tally() const {
    std::vector<mpq_class> b = section_coefficients();
    if (!is_central_) return tally_of(b);
    b.emplace_back(0);
    for (size_t k = b.size(); --k;) b[k] += b[k - 1];
    return tally_of(b);
  }

  // The search finds all coefficients of the root but the last. The root's polynomial is 1 + t
  // times that of an affine section, so dividing by 1 + t gives all of the section's coefficients.
  std::vector<mpq_class> section_coefficients() const {
    std::vector<mpq_class> b(flats_.begin(), flats_.end());
    b.push_back(sum_of_fractions(lines_)), b.push_back(sum_of_fractions(points_));
    for (size_t k = 1; k < b.size(); ++k) b[k] -= b[k - 1];
    return b;
  }

 private:
  using LocalDescent<A>::stack_;

  // Returns the sum of numerators[m] / m.
  static mpq_class sum_of_fractions(const std::vector<Big>& numerators) {
    mpq_class sum;
    Big &top = sum.get_num(), &bottom = sum.get_den();
    for (unsigned long m = 1; m < numerators.size(); ++m) {
      if (numerators[m] == 0) continue;
      const unsigned long factor = m / mpz_gcd_ui(nullptr, bottom.get_mpz_t(), m);
      bottom *= factor;
      top = top * factor + numerators[m] * (bottom / m);
    }
    sum.canonicalize();
    return sum;
  }

  // Sets moebius_[depth] for the flat that row s of its parent has just led to. If the flat has
  // only one row more than its parent, that row is independent of the others, and leaves the value
  // as it is.
  void find_moebius(size_t depth, int s, Printer& printer) {
    const Path path(this->path_.begin(), this->path_.begin() + depth);
    if (depth <= valued_.size() && std::equal(path.begin(), path.end(), valued_.begin())) return;
    const bool adds_one_row = this->members_[depth - 1].size(s) == 1;
    moebius_[depth] = adds_one_row ? moebius_[depth - 1] : this->moebius(depth, s, printer);
    valued_ = path;
  }

  // Adds the orbit of the flat at `depth` to the coefficients.
  void add(int depth) {
    weight_ = this->orbit_sizes_[depth] * moebius_[depth];
    flats_[depth] += weight_;
    if (depth < this->leaves_) return;
    plane_.add(stack_[depth], this->members_[depth], this->path_test_.rows(depth).size());
    for (size_t m = 0; m < lines_.size(); ++m) {
      if (plane_.lines[m]) lines_[m] += weight_ * long(std::exchange(plane_.lines[m], 0));
      if (plane_.points[m]) points_[m] += weight_ * long(std::exchange(plane_.points[m], 0));
    }
  }

  const bool is_central_;
  WeisnerSums<A> plane_;

  std::vector<Big> moebius_;  // The value |μ| of each flat along the path `valued_`, by depth.
  Path valued_;
  std::vector<Big> flats_;           // The coefficients down to the planes, by rank.
  std::vector<Big> lines_, points_;  // The next two coefficients, in the form of WeisnerSums.
  Big weight_;
};

template <class A>
std::vector<Big> section_by_orbits(const Flat<typename A::Int>& root, const Symmetry& symmetry,
                                   Printer& printer, Interrupts& interrupts) {
  SymmetricRegions<A> search(root, symmetry, Style{}, interrupts);
  Range all{{}, {INT_MAX}};
  search.run(all, printer, {});
  std::vector<Big> b;
  for (const mpq_class& x : search.section_coefficients()) {
    if (x.get_den() != 1) throw std::logic_error("a count of regions came out as a fraction");
    b.push_back(x.get_num());
  }
  return b;
}

}  // namespace zerove
