// What a search with symmetry is given besides its root.
#pragma once

#include "flats/symmetry/group.hpp"
#include "numbers/problem.hpp"

namespace zerove {

struct Symmetry {
  Group group;
  i64 bits;                     // Every number of the search is below 2^bits.
  std::vector<int> containing;  // The rows that are zero everywhere.
  Big prime = 0;                // The modulus, if the search is one modulo a prime.
};

// Throws unless the group has a point for each row, and one more for the hyperplane at infinity.
inline void check_points(const Group& group, const Problem& problem) {
  if (group.points() != problem.hyperplanes.size() + 1)
    throw std::invalid_argument("the group must have a point for each row, and one more");
}

// Says whether an arithmetic has residues modulo a prime in place of integers.
template <class A>
constexpr bool has_residues = requires { A::kHasResidues; };

// Makes a search's arithmetic. modular/modular_symmetry.hpp adds the case of residues.
template <class A>
A arithmetic_for(const Symmetry& symmetry, Interrupts& interrupts) {
  return A(symmetry.bits, interrupts);
}

}  // namespace zerove
