#include "region_orbits/canonical_keys.hpp"

#include <climits>

namespace zerove {
namespace {

constexpr size_t kGoOn = SIZE_MAX;  // A node that returns this depth ends no other node early.

}  // namespace

CanonicalKeys::CanonicalKeys(const KeyOrder& order, Interrupts& interrupts)
    : order_(order),
      rows_(order.rows()),
      interrupts_(interrupts),
      entries_(2 * rows_),
      elements_((order.levels.size() + 1) * rows_),
      element_(rows_),
      path_(order.levels.size()),
      best_(rows_),
      marks_((order.levels.size() + 1) * 2 * rows_),
      stamps_(order.levels.size() + 1) {
  for (size_t row = 0; row < rows_; ++row) elements_[row] = RowNumber(2 * row);
}

bool CanonicalKeys::find(const Key& key, const Key* bound) {
  for (size_t row = 0; row < rows_; ++row)
    entries_[2 * row] = key[row], entries_[2 * row + 1] = -key[row];
  bound_ = bound, agreed_ = 0, is_beyond_ = has_best_ = false;
  automorphisms_.clear(), ties_.clear();
  search(0, 0);
  return !is_beyond_ && agreed_ < rows_;
}

// Brings a side to the next row, and returns false if that ends the path.
inline bool CanonicalKeys::admit(size_t row, int side) {
  const int entry = entries_[side];
  element_[row] = RowNumber(side);
  if (has_best_ && entry <= best_[row]) return entry == best_[row];
  has_best_ = false, best_[row] = entry;
  if (!bound_ || row > agreed_) return true;
  agreed_ = row + (entry == (*bound_)[row]);
  return !(is_beyond_ = entry > (*bound_)[row]);
}

// The rows before `from` have been admitted. Returns the depth at which the search goes on.
size_t CanonicalKeys::search(size_t depth, size_t from) {
  const RowNumber* element = &elements_[depth * rows_];
  const bool is_leaf = depth == order_.levels.size();
  for (size_t row = from, stop = is_leaf ? rows_ : order_.levels[depth].first; row < stop; ++row)
    if (!admit(row, element[row])) return kGoOn;
  if (is_leaf) return reach_leaf();

  const KeyOrder::Level& level = order_.levels[depth];
  auto brought = [element](int side) { return element[side >> 1] ^ (side & 1); };
  const size_t start = ties_.size();
  int greatest = INT_MIN;
  for (size_t t = 0; t < level.targets.size(); ++t)
    if (const int entry = entries_[brought(level.targets[t])]; entry >= greatest) {
      if (std::exchange(greatest, entry) < entry) ties_.resize(start);
      ties_.push_back(int(t));
    }

  size_t goes_on_at = kGoOn;
  const size_t stop = ties_.size();
  const u64 stamp = ++stamps_[depth];
  for (size_t i = start; i < stop && goes_on_at >= depth && !is_beyond_; ++i) {
    const int side = brought(level.targets[ties_[i]]);
    if (marks_[depth * 2 * rows_ + side] == stamp) continue;
    if (!admit(level.first, side)) break;
    const RowNumber* step = &level.elements[ties_[i] * rows_];
    RowNumber* __restrict next = &elements_[(depth + 1) * rows_];
    for (size_t row = level.first, end = rows_; row < end; ++row) next[row] = brought(step[row]);
    interrupts_.tick(2 * rows_);
    path_[depth] = RowNumber(side);
    goes_on_at = search(depth + 1, level.first + 1);
    if (goes_on_at >= depth && i + 1 < stop) cover(depth, side, {path_.data(), depth});
  }
  ties_.resize(start);
  return goes_on_at < depth ? goes_on_at : kGoOn;
}

size_t CanonicalKeys::reach_leaf() {
  if (!std::exchange(has_best_, true)) return best_element_ = element_, best_path_ = path_, kGoOn;
  // A symmetry of the region maps the best path to this one, and so all below their fork too.
  automorphisms_.resize(automorphisms_.size() + 2 * rows_);
  RowNumber* automorphism = &*(automorphisms_.end() - 2 * rows_);
  for (size_t row = 0; row < rows_; ++row) {
    automorphism[best_element_[row]] = element_[row];
    automorphism[opposite(best_element_[row])] = opposite(element_[row]);
  }
  return std::mismatch(path_.begin(), path_.end(), best_path_.begin()).first - path_.begin();
}

// Marks the orbit of a side under the known symmetries that keep `fixed`, and returns its length.
size_t CanonicalKeys::cover(size_t depth, int side, std::span<const RowNumber> fixed) {
  usable_.clear();
  for (size_t at = 0; at < automorphisms_.size(); at += 2 * rows_)
    if (const RowNumber* each = &automorphisms_[at];
        std::all_of(fixed.begin(), fixed.end(), [&](RowNumber x) { return each[x] == x; }))
      usable_.push_back(each);
  // The side itself and its old images may be marked already, so the last depth's marks count it.
  u64 *marks = &marks_[depth * 2 * rows_], *seen = &*(marks_.end() - 2 * rows_);
  const u64 stamp = ++stamps_.back();
  queue_.assign(1, side), seen[side] = stamp;
  for (size_t i = 0; i < queue_.size(); ++i)
    for (const RowNumber* each : usable_)
      if (const int to = each[queue_[i]]; std::exchange(seen[to], stamp) != stamp)
        queue_.push_back(to);
  for (int x : queue_) marks[x] = stamps_[depth];
  interrupts_.tick(queue_.size() * usable_.size());
  return queue_.size();
}

Big CanonicalKeys::orbit_size() {
  Big size = order_.group_order;
  for (size_t depth = 0; depth < best_path_.size() && !automorphisms_.empty(); ++depth)
    size /= cover(depth, best_path_[depth], {best_path_.data(), depth});
  return size;
}

void CanonicalKeys::keep_inequivalent(std::vector<int>& sides) {
  if (automorphisms_.empty()) return;
  const u64 stamp = ++stamps_[0];
  size_t kept = 0;
  for (int side : sides)
    if (marks_[side] != stamp) cover(0, side, {}), sides[kept++] = side;
  sides.resize(kept);
}

}  // namespace zerove
