#include "lp/linear_program.hpp"

#include "lp/rounded_program.hpp"
#include "numbers/primitive.hpp"

namespace zerove {

LinearProgram::LinearProgram(const Matrix& rows, size_t width)
    : shifts_(column_shifts(rows, width)),
      exact_rows_(rows, width),
      rounded_rows_(round_rows(exact_rows_, shifts_)),
      bits_(longest_entry_bits(rows) * width) {}

std::optional<std::vector<Big>> LinearProgram::maximize(std::vector<Big> form,
                                                        Interrupts& interrupts) {
  SimplexMethod<Gmp> in_gmp(exact_rows_, bits_, interrupts);
  Dictionary<Big> exact = std::exchange(exact_, {});
  const auto outcome = optimize(std::move(form), exact, in_gmp, interrupts);
  if (!outcome) return std::nullopt;
  std::vector<Big> found = outcome == Outcome::optimal ? point_of(exact) : ray_of(exact, in_gmp);
  exact_ = std::move(exact);
  return found;
}

Solution LinearProgram::solve(std::vector<Big> form, Interrupts& interrupts) const {
  SimplexMethod<Gmp> in_gmp(exact_rows_, bits_, interrupts);
  Dictionary<Big> exact;
  const auto outcome = optimize(std::move(form), exact, in_gmp, interrupts);
  Solution solution;
  if (outcome) solution.point = point_of(exact);
  if (outcome == Outcome::unbounded) {
    solution.ray = ray_of(exact, in_gmp);
    return solution;
  }
  // The last form that was raised is the objective, or else the row that could not be enforced.
  // Times the determinant, it is the sum of the cobasis's rows times their costs. It cannot rise,
  // so the enforced rows have no positive cost, and the other rows have none at all.
  solution.multipliers.resize(exact_rows_.count());
  (outcome ? solution.weight : solution.multipliers[in_gmp.target()]) = exact.vertex()[0];
  for (size_t j = 1; j < width(); ++j)
    if (exact.freedom[j] == Freedom::upwards)
      solution.multipliers[exact.cobasis[j]] = -in_gmp.costs()[j];
  return solution;
}

std::optional<Outcome> LinearProgram::optimize(std::vector<Big> form, Dictionary<Big>& exact,
                                               SimplexMethod<Gmp>& in_gmp,
                                               Interrupts& interrupts) const {
  SimplexMethod<RoundedArithmetic> in_doubles(rounded_rows_, 0, interrupts);
  Dictionary<double> rounded;
  in_doubles.reset(rounded);
  if (!exact.entries.empty()) {
    in_doubles.move_to(rounded, exact);
  } else {
    in_gmp.reset(exact);
    // A row that doubles fail to enforce is left for `repair`.
    for (int row = 0; row < int(exact_rows_.count()); ++row)
      if (in_doubles.enforce(rounded, row) != Outcome::enforced) rounded.basic.push_back(row);
  }

  form[0] = 0;  // The constant does not move the optimum, and might dwarf the rest in doubles.
  form.resize(exact_rows_.stride());
  std::vector<double> rounded_form(form.size());
  round_form(form.data(), shifts_, rounded_form.data());
  in_doubles.maximize(rounded, rounded_form.data());

  in_gmp.move_to(exact, rounded);
  if (!in_gmp.repair(exact)) return std::nullopt;
  return in_gmp.maximize(exact, form.data());
}

std::vector<Big> LinearProgram::point_of(const Dictionary<Big>& exact) const {
  std::vector<Big> point(exact.vertex(), exact.vertex() + width());
  make_primitive(point);
  return point;
}

std::vector<Big> LinearProgram::ray_of(const Dictionary<Big>& exact,
                                       const SimplexMethod<Gmp>& in_gmp) const {
  const size_t j = in_gmp.entering();
  std::vector<Big> ray(exact.column(j), exact.column(j) + width());
  if (in_gmp.costs()[j] < 0)
    for (Big& x : ray) x = -x;
  make_primitive(ray);
  return ray;
}

}  // namespace zerove
