// Lexicographic reverse search, which is Avis's method for the vertices of a polyhedron. It walks a
// tree of the polyhedron's bases, and holds only a few of them at a time.
#pragma once

#include "numbers/problem.hpp"
#include "run/tree.hpp"

namespace zerove {

// What the search lists. The problem's hyperplanes are inequalities, and must have full rank.
enum class Sought {
  vertices,  // The vertices of their polyhedron, at which no guard is negative.
  rays,      // The extreme rays of its recession cone, in coprime integers.
  // The extreme rays of the cone of all x with row·x ≥ 0, where the constant of a row is one more
  // coefficient. These are what Cutter finds. The guards are further rows, but no incidence lists
  // them.
  corners,
  // The same, without the corner (1, 0, …, 0). If the rows are a polyhedron's points and rays, that
  // corner is the inequality 1 ≥ 0, and the others are the facets.
  facets,
};

inline bool lists_inequalities(Sought sought) {
  return sought == Sought::corners || sought == Sought::facets;
}

// `least_bits` makes the search treat the numbers as at least that long, which lets tests run the
// slower arithmetics. The tally of a sample is the number of its bases, and their Dictionary::work.
std::shared_ptr<Tree> lex_tree(Problem problem, Sought sought, i64 least_bits,
                               Interrupts& interrupts);

}  // namespace zerove
