#include "region_orbits/wall_finder.hpp"

namespace zerove {
namespace {

constexpr size_t kMostReasons = 32;  // Each side keeps this many.

}  // namespace

WallFinder::WallFinder(const ConeRows& rows, Interrupts& interrupts)
    : solver_(rows, interrupts),
      interrupts_(interrupts),
      width_(rows.exact.width()),
      reasons_(rows.exact.count()),
      sides_(rows.exact.count() / 2),
      is_held_(rows.exact.count()) {}

// A side that has a reason is no wall, and the walls alone cut the region out. So only the other
// sides are tried. If there are many, each is first tested against those that were kept before it.
std::vector<int> WallFinder::walls(const Key& key) {
  constexpr size_t kFewForEachColumn = 4;
  for (int row = 0; row < int(key.size()); ++row) {
    const int side = sides_[row] = side_in(key, row);
    is_held_[side] = true, is_held_[opposite(side)] = false;
  }
  std::vector<int> sides;
  for (size_t row = 1; row < key.size(); ++row)
    if (!has_a_reason(sides_[row])) sides.push_back(sides_[row]);
  auto rank = [&](int side) {  // Rows of one depth come in a scattered order.
    return std::pair(depth_in(key, row_of(side)), u64(side) * 0x9e3779b97f4a7c15);
  };
  std::sort(sides.begin(), sides.end(), [&](int a, int b) { return rank(a) < rank(b); });

  cone_ = solver_.whole_space();
  solver_.add(cone_, sides_[0]);
  size_t kept = 0;
  for (int side : sides)
    if (kept < kFewForEachColumn * width_ || is_needed(side))
      solver_.add(cone_, side), sides[kept++] = side;
  sides.resize(kept);
  for (size_t i = kept; i--;)
    if (!is_needed(sides[i])) cone_.relax(sides[i]), sides.erase(sides.begin() + i);
  std::sort(sides.begin(), sides.end());
  return sides;
}

bool WallFinder::is_wall_behind(int wall, int row) {
  const int side = sides_[row];
  std::swap(is_held_[wall], is_held_[opposite(wall)]);
  const bool is_implied = has_a_reason(side);
  std::swap(is_held_[wall], is_held_[opposite(wall)]);
  if (is_implied) return false;

  trial_ = cone_;
  trial_.relax(wall), trial_.relax(side);
  solver_.add(trial_, opposite(wall));
  if (!solver_.add(trial_, opposite(side))) return remember_the_conflict(side), false;
  loose_ = sides_;
  loose_[row_of(wall)] = opposite(wall), loose_[row] = opposite(side);
  return solver_.meets(trial_, loose_);
}

bool WallFinder::has_a_reason(int side) {
  std::vector<Reason>& reasons = reasons_[side];
  const auto found = std::find_if(reasons.begin(), reasons.end(), [&](const Reason& reason) {
    return std::all_of(reason.begin(), reason.end(), [&](RowNumber x) { return is_held_[x]; });
  });
  interrupts_.tick(width_ + 2 * (found - reasons.begin()));
  if (found == reasons.end()) return false;
  std::rotate(reasons.begin(), found, found + 1);
  return true;
}

// Says whether the other sides of the cone leave a point beyond this one.
bool WallFinder::is_needed(int side) {
  if (solver_.is_facet(cone_, side)) return true;
  return remember_the_conflict(side), false;
}

void WallFinder::remember_the_conflict(int side) {
  std::vector<Reason>& reasons = reasons_[side];
  if (reasons.size() < kMostReasons) reasons.emplace_back();
  reasons.back().assign(solver_.conflict().begin(), solver_.conflict().end());
  std::rotate(reasons.begin(), reasons.end() - 1, reasons.end());
}

}  // namespace zerove
