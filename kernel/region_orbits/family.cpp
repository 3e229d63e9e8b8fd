#include "region_orbits/family.hpp"

namespace zerove {

void Family::expand(OrbitNode& node) {
  if (node.is_expanded) return;
  std::vector<int> walls = node.walls = walls_.walls(node.key);
  keys_.find(node.key);
  node.orbit_size = keys_.orbit_size();
  keys_.keep_inequivalent(walls);
  node.children.clear();
  std::vector<Key> accepted;
  for (int wall : walls) {
    // Behind a wall that disagrees with the root, the key itself is already greater.
    if (wall != side_in(order_.root, row_of(wall))) continue;
    if (!find_behind(node.key, row_of(wall), &node.key)) continue;
    child_ = keys_.greatest();
    if (std::find(accepted.begin(), accepted.end(), child_) != accepted.end()) continue;
    if (leads_back(node.key, wall, child_))
      accepted.push_back(child_), node.children.push_back(row_of(wall));
  }
  node.is_expanded = true;
}

void Family::make_child(const OrbitNode& parent, int row, OrbitNode& child) {
  find_behind(parent.key, row, nullptr);
  child.key = keys_.greatest(), child.is_expanded = false;
}

bool Family::find_behind(const Key& key, int row, const Key* bound) {
  order_.flip(flipped_ = key, row);
  return keys_.find(flipped_, bound);
}

// Says whether the wall that the child chooses leads to the parent's orbit, and has the same depth
// as the wall by which the child was reached. The test of the depth loses no child, because some
// wall of the true parent is an image of the chosen one, and so has its depth.
bool Family::leads_back(const Key& parent, int wall, const Key& child) {
  const int entered = row_of(wall), depth = depth_in(flipped_, entered);
  shallow_.clear();
  for (int row = 1; row < int(child.size()); ++row)
    if (sign_in(child, row) != sign_in(order_.root, row) && depth_in(child, row) <= depth)
      shallow_.emplace_back(depth_in(child, row), row);
  std::sort(shallow_.begin(), shallow_.end());
  for (const auto& [own_depth, row] : shallow_) {
    const int source = row_of(keys_.source(row));
    if (source == entered) return true;
    if (!walls_.is_wall_behind(wall, source)) continue;
    return own_depth == depth && find_behind(child, row, nullptr) && keys_.greatest() == parent;
  }
  return false;
}

}  // namespace zerove
