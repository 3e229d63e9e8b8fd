#include "flats/tiny/tiny_regions.hpp"

namespace zerove {

std::optional<TinyRegions::Counts> TinyRegions::count(const Flat<i64>& flat) {
  if (flat.free > kMostFree || !load(flat)) return {};
  Counts counts{};
  if (!add_subtree(level(flat.free), counts.data())) {
    backoff_.fail();
    return {};
  }
  backoff_.succeed();
  return counts;
}

// A row has no child if an earlier row is the same hyperplane.
bool TinyRegions::add_subtree(const TinyFlat& flat, u64* counts) {
  interrupts_.tick(flat.rows * flat.rows);
  ++counts[0];
  // Nothing crosses the first row, and so it needs no pivot.
  counts[1] += flat.rows > 0;
  for (int s = 1; s < flat.rows; ++s) {
    if (flat.free == 2) {
      const int points = loops().points_before(flat, s, workspace());
      if (points == TinyLoops::kTooLarge) return false;
      if (points != TinyLoops::kCopy) counts[1] += 1, counts[2] += points;
      continue;
    }
    TinyFlat& child = level(flat.free - 1);
    const int last_containing = loops().restrict(flat, s, s, child, workspace());
    if (last_containing == TinyLoops::kTooLarge) return false;
    if (last_containing < 0 && !add_subtree(child, counts + 1)) return false;
  }
  return true;
}

}  // namespace zerove
