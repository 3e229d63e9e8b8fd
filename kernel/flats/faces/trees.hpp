// The searches for how an arrangement's pieces fit together: the numbers of its faces, and its
// edges. docs/internals/faces.md explains both.
// `least_bits` means what it does in flats/vertices/trees.hpp.
#pragma once

#include "numbers/problem.hpp"
#include "run/tree.hpp"

namespace zerove {

// Returns the tree that counts faces. Its tally has three parts of equal length: the faces, the
// bounded faces and the flats, each by codimension from 0 to the rank. Boundedness is judged in the
// span of the normals. No hyperplane may be repeated.
std::shared_ptr<Tree> face_tree(Problem problem, i64 least_bits, Interrupts& interrupts);

// Returns the tree whose results are the edges between vertices at which no guard is negative.
//
// The style must be one of text. For each line with an edge, it prints the vertices in their order
// along the line, and then an empty row. With `for_graph`, it writes a LineRecord for each line
// with a vertex instead.
std::shared_ptr<Tree> edge_tree(Problem problem, bool for_graph, i64 least_bits,
                                Interrupts& interrupts);

}  // namespace zerove
