// Finds the basis at which reverse search starts. Stored checkpoints and parts depend on it, so it
// is defined by the input alone, and not by the way in which it is found.
//
// Take the first independent inequalities. The root's vertex minimises the first of them, then the
// second, and so on. Its cobasis is the first independent inequalities through that vertex.
// The others are numbered by their distance from it, which makes the tree far shallower and more
// even than the order of the input does.
#pragma once

#include <optional>

#include "numbers/problem.hpp"
#include "reverse_search/dictionary.hpp"

namespace zerove {

struct Root {
  // After the form 1 come the objective, the guards and the outputs. The inequalities are numbered
  // as pivot_rule.hpp describes.
  Forms forms;
  std::vector<int> index;  // For each number, the inequality's index in the problem.
  // The indices of the rows that are zero everywhere, as equations are in their flat. They get no
  // number, since every vertex would seem degenerate.
  std::vector<int> zero_rows;
  int outputs;  // How many rows are outputs.
};

// Takes the problem's hyperplanes as inequalities, on the flat where `equation` is zero if there is
// one. Returns nothing if their polyhedron has no vertex.
std::optional<Root> find_root(const Problem& problem, const std::vector<Big>* equation,
                              i64 least_bits, Interrupts& interrupts);

}  // namespace zerove
