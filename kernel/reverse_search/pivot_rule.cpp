#include "reverse_search/pivot_rule.hpp"

namespace zerove {
namespace {

// The lexicographic ratio test along the edge of one column.
class RatioTest {
 public:
  RatioTest(const Dictionary& dictionary, int column) : dictionary_(dictionary), column_(column) {}

  // Says whether row a reaches zero before row b does. Both must fall along the edge.
  bool operator()(int a, int b) {
    if (const int order = compare(a, b, 0)) return order > 0;
    // A row's own infinitesimal adds to its value, and that of a cobasic inequality subtracts the
    // row's entry in that column. The largest infinitesimal on which the rows differ decides.
    const int own = std::max(dictionary_.basis[a], dictionary_.basis[b]);
    for (int j : relaxed_columns()) {
      if (dictionary_.cobasis[j] < own) break;
      if (const int order = compare(a, b, j)) return order < 0;
    }
    return dictionary_.basis[a] < dictionary_.basis[b];
  }

 private:
  // Returns a positive number if row a has the lesser ratio of its entry in column j to its rate of
  // fall.
  int compare(int a, int b, int j) const { return dictionary_.minor_sign(a, b, j, column_); }

  // Returns the columns whose inequalities are relaxed, from the most relaxed down.
  const std::vector<int>& relaxed_columns() {
    thread_local std::vector<int> columns;
    if (std::exchange(has_columns_, true)) return columns;
    const std::vector<int>& cobasis = dictionary_.cobasis;
    columns.clear();
    for (int j = 1, dimension = dictionary_.columns() - 1; j <= dimension; ++j)
      if (cobasis[j] >= dimension && j != column_) columns.push_back(j);
    std::sort(columns.begin(), columns.end(),
              [&](int j, int k) { return cobasis[j] > cobasis[k]; });
    return columns;
  }

  const Dictionary& dictionary_;
  const int column_;
  bool has_columns_ = false;
};

}  // namespace

// The parent of a basis is one step of the simplex method: of the cobasic inequalities with a
// negative cost, the one with the highest number is let go. So a neighbour is a child if its own
// step would let go the inequality that stopped the edge. Minors tell that without a pivot.
std::optional<int> row_of_child(Dictionary& dictionary, int column) {
  const int costs = objective_row(dictionary);
  if (dictionary.sign({costs, column}) <= 0) return {};
  const std::span<const int> rows = dictionary.blocking_rows(column);
  if (rows.empty()) return {};  // The edge is unbounded.
  const int row = *std::min_element(rows.begin(), rows.end(), RatioTest(dictionary, column));
  // The minor has the sign of the neighbour's cost in column j.
  for (int j = 1; j < dictionary.columns(); ++j)
    if (dictionary.cobasis[j] > dictionary.basis[row] &&
        dictionary.minor_sign(row, costs, j, column) < 0)
      return {};
  return row;
}

// The basis that prints a vertex has as its cobasis the first independent inequalities through it.
// So no basic inequality through the vertex may depend on a cobasic one with a higher number.
bool is_lex_min(const Dictionary& dictionary) {
  if (!dictionary.is_degenerate()) return true;
  for (int i = 0; i < dictionary.basic(); ++i)
    if (dictionary.sign({i, 0}) == 0)
      for (int j = 1; j < dictionary.columns(); ++j)
        if (dictionary.cobasis[j] > dictionary.basis[i] && dictionary.sign({i, j})) return false;
  return true;
}

}  // namespace zerove
