// The rules that make a tree of a polyhedron's bases, and that give each vertex to one of them.
// "Reverse search" in docs/internals/polyhedra.md explains them.
//
// The inequalities are numbered so that the root's cobasis comes first. Each of the others is
// relaxed by an infinitesimal, which is far larger than those of all lower numbers. That makes the
// polyhedron simple, and its vertices are the bases of the tree.
#pragma once

#include <optional>

#include "reverse_search/dictionary.hpp"

namespace zerove {

// The objective is the sum of the root's cobasic inequalities. Its row follows that of the form 1.
inline int objective_row(const Dictionary& dictionary) { return dictionary.basic() + 1; }

// If the edge of this column leads to a child, returns the row to pivot on.
std::optional<int> row_of_child(Dictionary& dictionary, int column);

// Says whether this is the one basis of its vertex that prints it.
bool is_lex_min(const Dictionary& dictionary);

}  // namespace zerove
