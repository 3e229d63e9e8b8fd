#include "region_orbits/canonical_keys.hpp"

#include <climits>

namespace zerove {
namespace {

constexpr size_t kGoOn = SIZE_MAX;  // A node that returns this depth ends no other node early.

bool contains(const std::vector<RowNumber>& sides, int side) {
  return std::find(sides.begin(), sides.end(), side) != sides.end();
}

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
      covered_(order.levels.size()) {
  for (size_t row = 0; row < rows_; ++row) elements_[row] = RowNumber(2 * row);
}

bool CanonicalKeys::find(const Key& key, const Key* bound) {
  for (size_t row = 0; row < rows_; ++row)
    entries_[2 * row] = key[row], entries_[2 * row + 1] = -key[row];
  bound_ = bound, agreed_ = 0, is_beyond_ = has_best_ = false;
  automorphisms_.generators.clear(), ties_.clear();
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
  std::vector<RowNumber>& covered = covered_[depth];
  covered.clear();
  for (size_t i = start; i < stop && goes_on_at >= depth && !is_beyond_; ++i) {
    const int side = brought(level.targets[ties_[i]]);
    if (contains(covered, side)) continue;
    if (!admit(level.first, side)) break;
    const RowNumber* step = &level.elements[ties_[i] * rows_];
    RowNumber* __restrict next = &elements_[(depth + 1) * rows_];
    for (size_t row = level.first, end = rows_; row < end; ++row) next[row] = brought(step[row]);
    interrupts_.tick(2 * rows_);
    path_[depth] = RowNumber(side);
    goes_on_at = search(depth + 1, level.first + 1);
    if (goes_on_at >= depth && i + 1 < stop) cover(covered, side, {path_.data(), depth});
  }
  ties_.resize(start);
  return goes_on_at < depth ? goes_on_at : kGoOn;
}

size_t CanonicalKeys::reach_leaf() {
  if (!std::exchange(has_best_, true)) return best_element_ = element_, best_path_ = path_, kGoOn;
  // A symmetry of the region maps the best path to this one, and so all below their fork too.
  Permutation& automorphism = automorphisms_.generators.emplace_back(2 * rows_);
  for (size_t row = 0; row < rows_; ++row) {
    automorphism[best_element_[row]] = element_[row];
    automorphism[opposite(best_element_[row])] = opposite(element_[row]);
  }
  return std::mismatch(path_.begin(), path_.end(), best_path_.begin()).first - path_.begin();
}

// Adds a side to `covered`, with its images under the known symmetries that move none of `fixed`.
void CanonicalKeys::cover(std::vector<RowNumber>& covered, int side,
                          std::span<const RowNumber> fixed) {
  covered.push_back(RowNumber(side));
  automorphisms_.close(covered, fixed);
  interrupts_.tick(covered.size() * automorphisms_.generators.size());
}

Big CanonicalKeys::orbit_size() const {
  return order_.group_order / automorphisms_.images_of(best_path_);
}

void CanonicalKeys::keep_inequivalent(std::vector<int>& sides) {
  if (automorphisms_.generators.empty()) return;
  std::vector<RowNumber> covered;
  size_t kept = 0;
  for (int side : sides)
    if (!contains(covered, side)) cover(covered, side, {}), sides[kept++] = side;
  sides.resize(kept);
}

}  // namespace zerove
