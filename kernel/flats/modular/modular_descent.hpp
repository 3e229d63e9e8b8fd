// What the searches modulo a prime share: the stack of flats, and the step from one to its child.
#pragma once

#include "flats/descent.hpp"
#include "flats/modular/modular_restriction.hpp"
#include "flats/modular/trees.hpp"

namespace zerove {

struct ModularRules {
  Big prime;
  ModularGoal goal;
  int listed;  // The dimension of the flats that are listed: 0 for vertices, and 1 for directions.
  bool shortcuts;  // Whether to use the shortcuts that change the shape of the tree of vertices.
  int rank;
  RowFacts facts;  // Those of the root.
};

// For vertices and faces, a flat keeps all rows that cross it, and those before the row that was
// entered have children. Each flat of the arrangement is then exactly one node. For regions, a flat
// keeps only the rows before the one that was entered, and so there are b_k nodes at depth k.
class ModularDescent : public Descent<u64> {
 public:
  bool enter(size_t depth, int s) {
    return enter_by(depth, s, [&] { return make_child(depth, s), true; });
  }

  bool is_leaf(int depth, int) const { return steps_below(depth) == 0; }

  double size(int depth, int s) const {
    return binomial(s, lists() ? steps_below(depth) : std::min(steps_below(depth), s / 2));
  }

  std::vector<double> odds(int depth) const {
    std::vector<double> odds;
    for (int s = stack_[depth].first; s < stack_[depth].bound; ++s) odds.push_back(size(depth, s));
    return odds;
  }

 protected:
  ModularDescent(const Flat<u64>& root, const ModularRules& rules, Interrupts& interrupts)
      : Descent(root.free + 1),
        rules_(rules),
        interrupts_(interrupts),
        restriction_(rules.prime, interrupts),
        facts_(root.free + 1) {
    stack_[0] = root;
    facts_[0] = rules.facts;
  }

  void make_child(size_t depth, int s) {
    const Flat<u64>& parent = stack_[depth];
    Flat<u64>& child = stack_[depth + 1];
    const int rows = rules_.goal == ModularGoal::regions ? s : parent.rows;
    restriction_.restrict(parent, facts_[depth].pencil, s, rows, child, facts_[depth + 1]);
    child.bound = child.position(parent.index[s]);
  }

  // Returns how many levels the tree has below a child of the flat at `depth`.
  int steps_below(int depth) const {
    return (lists() ? stack_[0].free - rules_.listed : rules_.rank) - depth - 1;
  }

  // Returns in how many different flats the rows before s cross row s. The flat's rows must have
  // rank at most 2.
  int crossings_before(const Flat<u64>& flat, RowFacts& facts, int s) {
    interrupts_.tick(8);
    // If those rows all pass through the origin, so does each crossing. With a rank of at most 2,
    // the crossings are then all the same flat.
    if (facts.first_entry[0] > s) return s > 0;
    restriction_.restrict(flat, facts.pencil, s, s, line_, line_facts_);
    return line_.rows;
  }

  const ModularRules& rules_;
  Interrupts& interrupts_;
  ModularRestriction restriction_;
  std::vector<RowFacts> facts_;  // There is one for each flat on the stack.

 private:
  bool lists() const { return rules_.goal == ModularGoal::vertices; }

  Flat<u64> line_;
  RowFacts line_facts_;
};

}  // namespace zerove
