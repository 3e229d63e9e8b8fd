// Counts faces modulo a prime. It visits each flat, and counts the regions within that flat.
#pragma once

#include "flats/modular/modular_descent.hpp"

namespace zerove {

class ModularFaces : public ModularDescent {
 public:
  ModularFaces(const Flat<u64>& root, const ModularRules& rules, const Style&,
               Interrupts& interrupts)
      : ModularDescent(root, rules, interrupts),
        induced_(root.free + 1),
        induced_facts_(root.free + 1) {}

  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    tally_.assign(3 * (rules_.rank + 1), 0);
    if (range.start.empty()) tally_flat(0);
    walk(*this, range, [&](int depth, int s, bool whole) {
      if (whole && gives_up(range, depth, s, printer, allowance)) return Step::halt;
      // A node comes before its subtree, so the range may hold it but only a part of the subtree.
      if (whole || path(depth, s) >= range.start) {
        if (!is_leaf(depth, s)) enter(depth, s);
        tally_flat(depth + 1);
      }
      return is_leaf(depth, s) ? Step::skip : Step::enter;
    });
    return 0;
  }

  std::string tally() const {
    std::string text;
    for (u64 x : tally_) text += std::to_string(x) + " ";
    return text;
  }

 private:
  // Counts the flat at `depth`, which must be on the stack unless it is one of the smallest. The
  // faces in the flat are the regions of its arrangement, which Zaslavsky's theorem counts.
  void tally_flat(int depth) {
    const int rank = rules_.rank - depth, terms = rules_.rank + 1;
    b_.assign(rank + 1, 0);
    b_[0] = 1;
    if (rank) add_induced(stack_[depth], facts_[depth], rank, &b_[1]);
    u64 bounded = 0;
    for (u64 b : b_) tally_[depth] += b, bounded = b - bounded;
    tally_[terms + depth] += bounded;
    ++tally_[2 * terms + depth];
  }

  // Adds b_1, b_2, … of the arrangement in a flat to b[0], b[1], …. Its rank is at most `rank`.
  void add_induced(const Flat<u64>& flat, RowFacts& facts, int rank, u64* b) {
    b[0] += flat.rows;
    for (int s = 1; s < flat.rows && rank == 2; ++s) b[1] += crossings_before(flat, facts, s);
    for (int s = 1; s < flat.rows && rank > 2; ++s) {
      restriction_.restrict(flat, facts.pencil, s, s, induced_[rank], induced_facts_[rank]);
      add_induced(induced_[rank], induced_facts_[rank], rank - 1, b + 1);
    }
  }

  std::vector<Flat<u64>> induced_;  // These flats are counted at once, and are not on the stack.
  std::vector<RowFacts> induced_facts_;
  // A tally grows only in proportion to the work, so no task lives long enough to overflow a word.
  std::vector<u64> tally_;
  std::vector<u64> b_;  // The coefficients of one flat's characteristic polynomial, unsigned.
};

}  // namespace zerove
