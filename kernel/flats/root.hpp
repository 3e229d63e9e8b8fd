// The root of the search: the terminal dictionary of the Zero rule.
#pragma once

#include <optional>

#include "flats/flat.hpp"
#include "numbers/arithmetic.hpp"
#include "numbers/problem.hpp"

namespace zerove {

template <class Int>
std::vector<Int> flatten(const Matrix& matrix) {
  std::vector<Int> cells;
  for (const auto& row : matrix)
    for (const Big& x : row) assign(cells.emplace_back(), x);
  return cells;
}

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
  flat.cobasis.push_back(s);
}

// The cobasis is the greedy basis of the normals. There is none if their rank is too low.
template <class A>
std::optional<Flat<typename A::Int>> terminal(A& arithmetic, const Problem& problem,
                                              Interrupts& interrupts) {
  using Int = typename A::Int;
  const int n = int(problem.hyperplanes.size()), d = problem.dimension;
  Flat<Int> root;
  root.free = d;
  root.crossing = flatten<Int>(problem.hyperplanes);
  root.outputs = flatten<Int>(problem.outputs);
  root.guards = flatten<Int>(problem.guards);

  for (int s = 0; s < n; ++s) {
    if (is_constant(root.row(s), d)) continue;
    int r = leaving_column(root.row(s), d);
    if (r > int(root.cobasis.size())) exchange(arithmetic, root, s, r, interrupts);
  }
  if (int(root.cobasis.size()) < d) return std::nullopt;

  root.rows = root.bound = n;
  root.index.resize(n);
  std::vector<int> idle;
  for (int h = n; h--;) {
    root.index[h] = h;
    if (!is_constant(root.row(h), d)) continue;
    idle.push_back(h);
    if (root.row(h)[0] == 0) root.containing.push_back(h);
  }
  root.drop_rows(idle);
  root.first = root.position(root.cobasis.back());
  return root;
}

}  // namespace zerove
