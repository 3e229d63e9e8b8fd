// The search modulo a prime for vertices, or for directions. It prints the path of each.
#pragma once

#include "flats/modular/modular_descent.hpp"

namespace zerove {

class ModularVertices : public ModularDescent {
 public:
  ModularVertices(const Flat<u64>& root, const ModularRules& rules, const Style&,
                  Interrupts& interrupts)
      : ModularDescent(root, rules, interrupts),
        first_of_the_root_(root.first),
        shortcuts_(rules.shortcuts) {
    skip_dead_ends(0);
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    u64 found = 0;
    walk(*this, range, [&](int depth, int s, bool whole) {
      if (whole && gives_up(range, depth, s, printer, allowance)) return Step::halt;
      if (!is_leaf(depth, s)) return Step::enter;
      found += whole;
      if (whole && printer.prints()) print(depth, s, printer);
      return Step::skip;
    });
    printer.flush();
    return found;
  }

  bool enter(size_t depth, int s) {
    return enter_by(depth, s, [&] {
      make_child(depth, s);
      skip_dead_ends(depth + 1);
      return true;
    });
  }

  // From now on, the tree has the shape on which shards are dealt out.
  void keep_dead_ends() {
    shortcuts_ = false;
    stack_[0].first = first_of_the_root_;
    skip_dead_ends(0);
    restart();
  }

 private:
  void skip_dead_ends(size_t depth) {
    Flat<u64>& flat = stack_[depth];
    const std::vector<int>& first_entry = facts_[depth].first_entry;
    // A vertex below child s needs the rows up to s to have full rank, so none of their columns may
    // be all zero. For a direction, one column may.
    int latest[2] = {0, 0};  // The two greatest positions at which a column's first entry stands.
    for (int column = 1; column <= flat.free; ++column) {
      const int h = std::min(first_entry[column], flat.bound);
      latest[1] = std::max(latest[1], std::min(latest[0], h));
      latest[0] = std::max(latest[0], h);
    }
    flat.first = std::max(flat.first, latest[rules_.listed]);
    // If all rows pass through the origin, that is the only vertex, and it belongs to the last row.
    // The same holds for the direction of the last axis, if all rows contain that.
    if (shortcuts_ && first_entry[rules_.listed ? flat.free : 0] == flat.rows)
      flat.first = std::max(flat.first, flat.rows - 1);
  }

  void print(int depth, int s, Printer& printer) {
    point_.assign(1, 1);
    point_.insert(point_.end(), path_.begin(), path_.begin() + depth);
    point_.push_back(stack_[depth].index[s]);
    if (printer.lists_incidence()) {
      printer.incidence = stack_[0].containing;
      for (int k = 0; k <= depth; ++k)
        add_input_rows(k, stack_[k].position(int(point_[k + 1])), printer.incidence);
    }
    printer.print<Word64>(point_);
  }

  // Appends the input rows that row h of the flat at `depth` stands for.
  void add_input_rows(int depth, int h, std::vector<int>& rows) const {
    if (depth < 0) return rows.push_back(h);
    const RowFacts& facts = facts_[depth];
    for (int k = facts.last[h]; k >= 0; k = facts.earlier[k])
      add_input_rows(depth - 1, facts.sources[k], rows);
  }

  const int first_of_the_root_;
  bool shortcuts_;
  std::vector<i64> point_;
};

}  // namespace zerove
