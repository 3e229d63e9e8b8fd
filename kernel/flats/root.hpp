// The root of the search: the terminal dictionary of the Zero rule.
#pragma once

#include <numeric>

#include "flats/flat.hpp"
#include "numbers/arithmetic.hpp"
#include "numbers/problem.hpp"
#include "text/printer.hpp"

namespace zerove {

// Makes hyperplane s the variable of the column after the cobasic ones, in place of column r.
template <class A>
void exchange(A& arithmetic, Flat<typename A::Int>& flat, int s, int r, Interrupts& interrupts) {
  using Int = typename A::Int;
  const int width = flat.width(), place = int(flat.cobasis.size()) + 1;
  const std::vector<Int> entering(flat.row(s), flat.row(s) + width);
  const auto divisor = arithmetic.divisor(flat.det);
  const bool keeps_det = entering[r] == flat.det || -entering[r] == flat.det;
  for (auto* cells : {&flat.crossing, &flat.outputs, &flat.guards})
    for (Int* row = cells->data(); row != cells->data() + cells->size(); row += width) {
      interrupts.tick(width);
      const bool stays = row[r] == 0 && keeps_det;  // most rows of sparse input do
      for (int j = 0; j < width && !stays; ++j)
        if (j != r) arithmetic.pivot(divisor, entering[r], entering[j])(row[j], row[j], row[r]);
      row[r] *= sign(entering[r]);
      std::swap(row[r], row[place]);
    }
  flat.det = entering[r] * sign(entering[r]);
  flat.cobasis.push_back(flat.index[s]);
}

// Makes the cobasis the greedy basis of the normals.
template <class A>
void make_greedy(A& arithmetic, Flat<typename A::Int>& flat, Interrupts& interrupts) {
  flat.cobasis.clear();
  for (int s = 0; s < flat.rows; ++s) {
    if (is_constant(flat.row(s), flat.free)) continue;
    int r = leaving_column(flat.row(s), flat.free);
    if (r > int(flat.cobasis.size())) exchange(arithmetic, flat, s, r, interrupts);
  }
  flat.cobasis.resize(flat.free, flat.kNoRow);
}

// Makes a root of a flat: all of its rows cross it, and none is beyond the bound.
template <class Int>
void drop_constant_rows(Flat<Int>& flat) {
  std::vector<int> idle;
  for (int h = flat.bound = flat.rows; h--;) {
    if (!is_constant(flat.row(h), flat.free)) continue;
    idle.push_back(h);
    if (flat.row(h)[0] == 0) flat.containing.push_back(flat.index[h]);
  }
  flat.drop_rows(idle);
  flat.first = flat.free ? flat.position(flat.cobasis.back()) : 0;
}

template <class A>
Flat<typename A::Int> terminal(A& arithmetic, const Problem& problem, Interrupts& interrupts) {
  using Int = typename A::Int;
  Flat<Int> root;
  root.free = problem.dimension;
  root.crossing = flatten<Int>(problem.hyperplanes);
  root.outputs = flatten<Int>(problem.outputs);
  root.guards = flatten<Int>(problem.guards);
  root.index.resize(root.rows = int(problem.hyperplanes.size()));
  std::iota(root.index.begin(), root.index.end(), 0);
  make_greedy(arithmetic, root, interrupts);
  drop_constant_rows(root);
  return root;
}

inline Legend legend_of(const Problem& problem) {
  Legend legend{int(problem.hyperplanes.size()), problem.repeats, problem.directions};
  if (!legend.repeats.empty()) legend.repeats.resize(legend.hyperplanes);
  return legend;
}

}  // namespace zerove
