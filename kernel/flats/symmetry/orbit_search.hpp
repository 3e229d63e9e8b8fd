// The search that lists one vertex or direction of each orbit, with the size of that orbit. These
// are the canonical flats that are single points of projective space.
#pragma once

#include "flats/symmetry/canonical_descent.hpp"

namespace zerove {

// The row of the hyperplane at infinity lies beyond the root's bound. So the search never enters a
// flat at infinity, and every point that it finds for an affine arrangement is a vertex.
template <class A>
class OrbitSearch : public CanonicalDescent<A> {
 public:
  using Int = typename A::Int;

  OrbitSearch(const Flat<Int>& root, const Symmetry& symmetry, const Style& style,
              Interrupts& interrupts)
      : CanonicalDescent<A>(root, symmetry, root.free, kTestSize, interrupts),
        containing_(symmetry.containing) {
    if (style.numbers == Numbers::none) stack_[0].outputs.clear();
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    u64 found = 0;
    total_ = 0;
    if (this->leaves_ == 0 && range.start.empty()) {
      point_.assign(stack_[0].outputs.begin(), stack_[0].outputs.end());
      if (has_residues<A>) point_ = {1};
      found = 1, report(1, printer);
    }
    walk(*this, range, [&](int depth, int s, bool whole) {
      if (whole && this->gives_up(range, depth, s, printer, allowance)) return Step::halt;
      // Reaching a point takes one row for each dimension, and only the rows up to s are left.
      if (s + 1 < stack_[depth].free) return Step::skip;
      if (!this->is_leaf(depth, s)) return Step::enter;
      if (!this->is_canonical(depth, s)) return Step::skip;
      if (printer.prints()) find_point(depth, s);
      ++found, report(this->path_test_.orbit_size(), printer);
      return Step::skip;
    });
    printer.flush();
    return found;
  }

  std::string tally() const { return total_.get_str(); }

 private:
  using CanonicalDescent<A>::stack_;
  using Printed = std::conditional_t<has_residues<A>, Word64, A>;
  // Testing one point costs about as much as finding this many vertices in a plain search.
  static constexpr double kTestSize = 50;

  // Residues give no coordinates. Modulo a prime, the point is therefore 1 and then its path.
  void find_point(int depth, int s) {
    if constexpr (has_residues<A>) {
      const Path path = this->path(depth, s);
      point_ = {1};
      point_.insert(point_.end(), path.begin(), path.end());
    } else {
      Elimination<A>(this->arithmetic_, stack_[depth], s)(stack_[depth].outputs, point_);
    }
  }

  void report(const Big& orbit_size, Printer& printer) {
    total_ += orbit_size;
    if (!printer.prints()) return;
    if (point_[0] < 0)
      for (auto& x : point_) x = -x;
    printer.orbit_size = orbit_size;
    if (printer.lists_incidence()) {
      const auto rows = this->path_test_.rows(this->leaves_);
      printer.incidence = containing_;
      printer.incidence.insert(printer.incidence.end(), rows.begin(), rows.end());
    }
    printer.template print<Printed>(point_);
  }

  const std::vector<int> containing_;
  Big total_;  // The sum of the sizes of the orbits that the last run found.
  std::vector<typename Printed::Int> point_;
};

}  // namespace zerove
