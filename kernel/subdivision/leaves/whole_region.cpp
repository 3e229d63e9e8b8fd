#include "subdivision/leaves/whole_region.hpp"

namespace zerove {

WholeRegion::WholeRegion(const Subdivision& subdivision, const std::vector<signed char>& signs,
                         Interrupts& interrupts)
    : subdivision_(subdivision),
      layers_(subdivision.layers),
      signs_(signs),
      solver_(*subdivision.sides, interrupts),
      finite_side_(side_of(layers_.infinity(), 1)) {}

// A region is bounded exactly if the closure of its cone has no ray at infinity. The rows that cut
// within the box often show that alone. The others are needed only if they do not.
bool WholeRegion::is_bounded(const OpenCone& part) {
  if (!subdivision_.listing.is_pointed) return false;
  drop_the_guards(part);
  if (solver_.contains_closure(finite_side_, region_)) return true;
  if (!subdivision_.has_guards()) return false;
  drop_the_guards(part), add_the_other_rows();
  return solver_.contains_closure(finite_side_, region_);
}

void WholeRegion::list_walls(std::vector<int>& rows, const OpenCone* part) {
  if (part)
    drop_the_guards(*part);
  else
    region_ = solver_.whole_space(), solver_.add(region_, finite_side_);
  if (subdivision_.has_guards()) add_the_other_rows();
  rows.clear();
  region_.basis().all_enforced([&](int side) {
    if (side != finite_side_ && solver_.is_facet(region_, side)) rows.push_back(row_of(side));
    return true;
  });
}

// Sets `region_` to the cone of those sides of `part` that are not guards.
void WholeRegion::drop_the_guards(const OpenCone& part) {
  region_ = part;
  if (subdivision_.has_guards())
    part.basis().all_enforced([&](int side) {
      if (row_of(side) >= layers_.neurons() && side != finite_side_) region_.relax(side);
      return true;
    });
}

// Adds each row that `region_` lacks. If walls are listed, each hyperplane is added only once,
// because a row and its repeat would each make the other seem redundant.
void WholeRegion::add_the_other_rows() {
  const auto& originals = subdivision_.originals;
  auto hyperplane = [&](int row) { return size_t(row) < originals.size() ? originals[row] : row; };
  is_in_region_.assign(layers_.infinity() + 1, false);
  region_.basis().all_enforced([&](int side) {
    is_in_region_[hyperplane(row_of(side))] = true;
    return true;
  });
  for (int row : layers_.cutting_order)
    if (signs_[row] != 0 && hyperplane(row) == row && !is_in_region_[row])
      solver_.add(region_, side_of(row, signs_[row]));
}

}  // namespace zerove
