// Lets the searches with symmetry run modulo a prime. They are templates over an arithmetic, and
// touch numbers only through the few classes that this file defines anew for `Modular`.
#pragma once

#include "flats/modular/modular_regions.hpp"
#include "flats/symmetry/local_arrangement.hpp"
#include "flats/symmetry/members.hpp"

namespace zerove {

struct Modular {
  using Int = u64;
  static constexpr bool kHasResidues = true;

  ModularRestriction projective;
};

template <>
inline Modular arithmetic_for<Modular>(const Symmetry& symmetry, Interrupts& interrupts) {
  return {ModularRestriction(symmetry.prime, interrupts, ModularRestriction::Space::projective)};
}

template <>
class MergingRestriction<Modular> {
 public:
  MergingRestriction(Modular& arithmetic, i64 /*bits*/) : restriction_(arithmetic.projective) {}

  template <class Index>
  void operator()(const Flat<u64>& parent, const MembersOf<Index>& of_parent, int s,
                  Flat<u64>& child, MembersOf<Index>& members) {
    restriction_.restrict_all(parent, s, child, facts_);
    child.bound = child.position(parent.index[s]);
    members.rows.clear();
    members.starts.assign(1, 0);
    for (int h = 0; h < child.rows; ++h) {
      // The class is listed from its last row back, and so is turned round afterwards.
      for (int k = facts_.last[h]; k >= 0; k = facts_.earlier[k])
        members.rows.insert(members.rows.end(), of_parent[k].rbegin(), of_parent[k].rend());
      std::reverse(members.rows.begin() + members.starts.back(), members.rows.end());
      members.starts.push_back(int(members.rows.size()));
    }
  }

 private:
  ModularRestriction& restriction_;
  RowFacts facts_;
};

template <>
class LocalArrangement<Modular> {
 public:
  LocalArrangement(const Flat<u64>& /*root*/, const Symmetry& symmetry, Modular&,
                   Interrupts& interrupts)
      : restriction_(symmetry.prime, interrupts),
        meter_(interrupts),
        rules_{symmetry.prime, ModularGoal::regions, 0, true, 0, {}} {}

  template <class Index>
  void assign(const Flat<u64>& flat, std::span<const Index> rows) {
    std::vector<int> index(rows.begin(), rows.end());
    std::sort(index.begin(), index.end());
    rules_.rank = restriction_.make_local_root(flat, index, local_, rules_.facts);
  }

  std::optional<std::vector<Big>> coefficients(i64 polls, Printer& printer) {
    ModularRegions plain(local_, rules_, Style{}, meter_.interrupts);
    if (!meter_.finishes(plain, polls, printer)) return {};
    return plain.coefficients();
  }

  Flat<u64> projective_root() {
    Flat<u64> root = local_;
    restriction_.make_projective(root, rules_.rank, true, 0);
    return root;
  }

 private:
  ModularRestriction restriction_;
  MeteredRun meter_;
  ModularRules rules_;
  Flat<u64> local_;
};

}  // namespace zerove
