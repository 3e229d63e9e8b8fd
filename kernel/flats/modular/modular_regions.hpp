// Counts regions modulo a prime. The tree and its repeats are those of "Counting regions" in
// docs/internals/proofs.md, except that the last of some coinciding rows has the child.
#pragma once

#include "flats/modular/modular_descent.hpp"
#include "flats/polynomial.hpp"

namespace zerove {

class ModularRegions : public ModularDescent {
 public:
  ModularRegions(const Flat<u64>& root, const ModularRules& rules, const Style&,
                 Interrupts& interrupts)
      : ModularDescent(root, rules, interrupts),
        levels_(rules.rank + 1),
        // A tree of n rows has at most (n + 1)^rank nodes.
        limbs_(1 + rules.rank * std::bit_width(size_t(root.rows)) / 64) {}

  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    auto visit = [&](int depth, int s, bool whole) {
      Subtotal& level = levels_[depth];
      // A task never ends just before a repeat, because the next task would not know the prefix.
      if (whole && level.is_whole && repeats(depth, s)) {
        if (last_new_row(depth, s) == s) level.prefix = level.sum;
        level.sum.add_times_t(level.prefix);
        return Step::skip;
      }
      if (whole && gives_up(range, depth, s, printer, allowance)) return Step::halt;
      if (whole && steps_below(depth) <= 1) {
        level.sum.add_term(1, 1);
        if (steps_below(depth))
          level.sum.add_term(2, crossings_before(stack_[depth], facts_[depth], s));
        return Step::skip;
      }
      // A node comes before its subtree, so the range may hold it but only a part of the subtree.
      begin(depth + 1, whole || path(depth, s) >= range.start);
      return Step::enter;
    };
    begin(0, range.start.empty());
    walk(*this, range, visit,
         [&](int depth) { levels_[depth].sum.add_times_t(levels_[depth + 1].sum); });
    return 0;
  }

  // Returns the last run's share of b_0 … b_rank.
  std::vector<Big> coefficients() const {
    std::vector<Big> b;
    for (int k = 0; k <= rules_.rank; ++k) b.push_back(levels_[0].sum[k]);
    return b;
  }

  std::string tally() const { return tally_of(coefficients()); }

  // Says whether child s holds nothing but a copy of the rows before c = last_new_row(depth, s).
  // Those rows are zero in some column, and so form the same arrangement within any row that is not
  // zero there. Lines are not tested, since they are counted as quickly.
  bool repeats(int depth, int s) {
    if (steps_below(depth) <= 1) return false;
    const int c = last_new_row(depth, s);
    if (c == s) return true;
    const Flat<u64>& flat = stack_[depth];
    for (int column = 1; column <= flat.free; ++column)
      if (facts_[depth].first_entry[column] == c && !restriction_.is_zero(flat, s, column))
        return enter(depth, s) && stack_[depth + 1].rows == c;
    return false;
  }

 private:
  // The nodes that have been counted under the flat at one depth.
  struct Subtotal {
    Polynomial sum;     // The coefficient of t^k counts the nodes that lie k levels below the flat.
    bool is_whole;      // Whether this task has counted the flat itself, and all its nodes so far.
    Polynomial prefix;  // If so, this is what `sum` was before the latest new row.
  };

  void begin(int depth, bool is_whole) {
    levels_[depth].sum.set_to_constant({size_t(rules_.rank - depth + 1), limbs_}, is_whole);
    levels_[depth].is_whole = is_whole;
  }

  // A row is new if it has the first entry of some column. Returns the last such row up to s.
  int last_new_row(int depth, int s) const {
    int last = 0;
    for (int column = 1; column <= stack_[depth].free; ++column)
      if (const int h = facts_[depth].first_entry[column]; h <= s) last = std::max(last, h);
    return last;
  }

  std::vector<Subtotal> levels_;
  const size_t limbs_;  // How many limbs a coefficient may need.
};

}  // namespace zerove
