#include "subdivision/cell_path.hpp"

namespace zerove {
namespace {

// Returns how many of the latest cells are kept.
size_t reach_for(const ConeRows& rows) {
  constexpr size_t kBytes = 4 << 20, kLeast = 2;
  const size_t width = rows.exact.width(), most_sides = rows.exact.count() / 2;
  return std::max(kBytes / (sizeof(double) * width * width + sizeof(int) * most_sides), kLeast);
}

}  // namespace

CellPath::CellPath(const Subdivision& subdivision, CellPrograms& programs)
    : programs_(programs),
      loose_(subdivision.loose_guards),
      reach_(reach_for(*subdivision.sides)) {}

const OpenCone& CellPath::cell(size_t depth) {
  size_t known = depth;
  while (known > 0 && !steps_[known - 1]->is_made[steps_[known - 1]->half()]) --known;
  const OpenCone* cell =
      known > 0 ? &steps_[known - 1]->halves[steps_[known - 1]->half()] : &*programs_.box;
  for (; known < depth; ++known) {
    Step& next = *steps_[known];
    programs_.narrow(next.halves[next.half()] = *cell, next.side, loose_);
    next.is_made[next.half()] = true, cell = &next.halves[next.half()];
    forget_behind(known + 1);
  }
  return *cell;
}

bool CellPath::split(size_t depth, int row) {
  Step& next = step(depth);
  next.is_made = {true, true};
  return programs_.split(cell(depth), row, loose_, next.halves);
}

void CellPath::enter_half(size_t depth, int side) {
  step(depth).side = side;
  if (steps_.size() > depth + reach_) steps_.resize(depth + reach_);
  forget_behind(depth + 1);
}

void CellPath::enter_side(size_t depth, int side) {
  enter_half(depth, side), step(depth).is_made = {};
}

CellPath::Step& CellPath::step(size_t depth) {
  if (depth == steps_.size()) steps_.push_back(std::make_unique<Step>());
  return *steps_[depth];
}

void CellPath::forget_behind(size_t depth) {
  for (size_t power = 1; reach_ * power < depth; power *= 2)
    if (const size_t old = depth - reach_ * power; old % (2 * power) == power)
      *steps_[old - 1] = {steps_[old - 1]->side, {}, {}};
}

}  // namespace zerove
