#include "reverse_search/root.hpp"

#include "numbers/arithmetic.hpp"

namespace zerove {
namespace {

// These stand in a basis or a cobasis for what is not an inequality.
constexpr int kCoordinate = -1, kEquation = -2;

bool is_zero(const std::vector<Big>& row) {
  return std::all_of(row.begin(), row.end(), [](const Big& x) { return x == 0; });
}

// A dictionary that pivots in place.
class Tableau {
 public:
  Tableau(const Forms& forms, i64 least_bits, Interrupts& interrupts)
      : current_(forms, int(forms.rows.size()), least_bits, interrupts) {}

  const Dictionary& operator*() const { return current_; }
  const Dictionary* operator->() const { return &current_; }

  void pivot(Dictionary::Cell cell) {
    next_.pivot(current_, cell);
    std::swap(current_, next_);
  }

 private:
  Dictionary current_, next_;
};

// Returns the forms without the rows of the coordinates and the column of the equation. The columns
// are put in the order in which their inequalities come in `order`.
Forms without_coordinates(const Dictionary& dictionary, const std::vector<int>& order) {
  std::vector<int> columns = {0};
  for (int i : order)
    if (const auto at = std::find(dictionary.cobasis.begin(), dictionary.cobasis.end(), i);
        at != dictionary.cobasis.end())
      columns.push_back(int(at - dictionary.cobasis.begin()));

  Forms forms;
  for (int j : columns) forms.cobasis.push_back(dictionary.cobasis[j]);
  for (int i = 0; i < dictionary.rows(); ++i) {
    if (i < dictionary.basic() && dictionary.basis[i] < 0) continue;
    if (i < dictionary.basic()) forms.basis.push_back(dictionary.basis[i]);
    std::vector<Big>& row = forms.rows.emplace_back(columns.size());
    for (size_t j = 0; j < columns.size(); ++j) dictionary.get(row[j], {i, columns[j]});
  }
  return forms;
}

class RootFinder {
 public:
  RootFinder(const Problem& problem, const std::vector<Big>* equation, i64 least_bits,
             Interrupts& interrupts)
      : problem_(problem), equation_(equation), least_bits_(least_bits), interrupts_(interrupts) {}

  // Returns the dictionary whose cobasis is the first independent inequalities in `order`. The rows
  // `others` follow its form 1. Returns nothing if the rank is too low.
  std::optional<Forms> greedy(const std::vector<int>& order, const Matrix& others) const {
    const int width = problem_.dimension + 1;
    Forms forms{{}, std::vector<int>(width, kCoordinate), {}};
    if (equation_) forms.basis.push_back(kEquation), forms.rows.push_back(*equation_);
    for (int i : order) forms.basis.push_back(i), forms.rows.push_back(problem_.hyperplanes[i]);
    forms.rows.emplace_back(width)[0] = 1;
    forms.rows.insert(forms.rows.end(), others.begin(), others.end());

    Tableau tableau(std::exchange(forms, {}), least_bits_, interrupts_);
    int rank = 0;
    for (int i = 0; i < tableau->basic(); ++i) {
      int j = 1;
      while (j < width && !(tableau->cobasis[j] == kCoordinate && tableau->sign({i, j}))) ++j;
      if (j < width)
        tableau.pivot({i, j}), ++rank;
      else if (tableau->basis[i] == kEquation)
        return {};
    }
    if (rank < problem_.dimension) return {};
    return without_coordinates(*tableau, order);
  }

  // Returns the values of the inequalities at the root's vertex, up to one factor, or nothing if
  // the polyhedron is empty. This is the dual simplex method, whose objectives are the cobasic rows
  // of `forms` in turn. No two of its ratios are equal, so it cannot cycle.
  std::optional<std::vector<Big>> values_at_the_root(Forms forms) const {
    const size_t width = forms.cobasis.size();
    const Big det = forms.rows.back()[0];
    for (size_t j = 1; j < width; ++j) forms.rows.emplace_back(width)[j] = det;
    Tableau tableau(std::exchange(forms, {}), least_bits_, interrupts_);
    while (const std::optional<int> row = most_violated(*tableau)) {
      const std::optional<int> column = entering_column(*tableau, *row);
      if (!column) return {};
      tableau.pivot({*row, *column});
    }
    std::vector<Big> values(problem_.hyperplanes.size());
    for (int i = 0; i < tableau->basic(); ++i) tableau->get(values[tableau->basis[i]], {i, 0});
    return values;
  }

 private:
  static std::optional<int> most_violated(const Dictionary& dictionary) {
    std::optional<int> row;
    for (int i = 0; i < dictionary.basic(); ++i)
      if (dictionary.rounded({i, 0}) < (row ? dictionary.rounded({*row, 0}) : 0)) row = i;
    return row;
  }

  // Of the columns along which the row rises, returns the one that costs the objectives least.
  static std::optional<int> entering_column(const Dictionary& dictionary, int row) {
    auto costs_less = [&](int j, int k) {
      for (int i = dictionary.basic() + 1; i < dictionary.rows(); ++i)
        if (const int order = dictionary.minor_sign(i, row, j, k)) return order < 0;
      return false;
    };
    std::optional<int> column;
    for (int j = 1; j < dictionary.columns(); ++j)
      if (dictionary.sign({row, j}) > 0 && (!column || costs_less(j, *column))) column = j;
    return column;
  }

  const Problem& problem_;
  const std::vector<Big>* const equation_;
  const i64 least_bits_;
  Interrupts& interrupts_;
};

// Sorts inequalities by their values over the sums of their normals' magnitudes. Ties keep their
// order.
void sort_by_distance(std::vector<int>& order, const Matrix& rows, const std::vector<Big>& values,
                      Interrupts& interrupts) {
  std::vector<Big> norms;
  for (const std::vector<Big>& row : rows) {
    Big& norm = norms.emplace_back();
    for (const Big& x : std::span(row).subspan(1)) norm += abs(x);
    if (norm == 0) norm = 1;
  }
  Gmp gmp(0, interrupts);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
    return gmp.compare(values[a], norms[b], values[b], norms[a]) < 0;
  });
}

}  // namespace

std::optional<Root> find_root(const Problem& problem, const std::vector<Big>* equation,
                              i64 least_bits, Interrupts& interrupts) {
  const RootFinder finder(problem, equation, least_bits, interrupts);
  std::vector<int> order, zero_rows;
  for (int i = 0; i < std::ssize(problem.hyperplanes); ++i)
    (is_zero(problem.hyperplanes[i]) ? zero_rows : order).push_back(i);
  std::optional<Forms> start = finder.greedy(order, {});
  const auto values = start ? finder.values_at_the_root(std::move(*start)) : std::nullopt;
  if (!values) return {};
  sort_by_distance(order, problem.hyperplanes, *values, interrupts);

  Matrix others(1, std::vector<Big>(problem.dimension + 1));  // The first is for the objective.
  others.insert(others.end(), problem.guards.begin(), problem.guards.end());
  others.insert(others.end(), problem.outputs.begin(), problem.outputs.end());
  Root root{*finder.greedy(order, others), {}, zero_rows, int(problem.outputs.size())};
  Forms& forms = root.forms;
  // If all rows pass through the root, the polyhedron is a cone and has no other vertex. Then the
  // objective stays zero, so that the root has no children.
  const size_t one = forms.basis.size();
  if (!is_zero(*values))
    std::fill(forms.rows[one + 1].begin() + 1, forms.rows[one + 1].end(), forms.rows[one][0]);

  for (size_t j = 1; j < forms.cobasis.size(); ++j)
    root.index.push_back(std::exchange(forms.cobasis[j], int(root.index.size())));
  for (int& number : forms.basis)
    root.index.push_back(std::exchange(number, int(root.index.size())));
  return root;
}

}  // namespace zerove
