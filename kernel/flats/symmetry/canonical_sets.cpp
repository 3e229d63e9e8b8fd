// The search moves one point after another to the top of its orbit, until the subgroup that fixes
// those tops can no longer move the set. Hashes only steer it. Sets are compared in full.

#include "flats/symmetry/canonical_sets.hpp"

#include <numeric>

namespace zerove {
namespace {

constexpr size_t kGoOn = SIZE_MAX;  // A node that returns this depth ends no other node early.
constexpr size_t kMostKeptPoints = 1 << 19;

// Keeps the choices that have the rarest hash, and of several such hashes the least.
void keep_the_rarest(std::vector<std::pair<u64, RowNumber>>& choices) {
  const auto least = *std::min_element(choices.begin(), choices.end());
  auto is_least = [&](const auto& choice) { return choice.first == least.first; };
  if (std::count_if(choices.begin(), choices.end(), is_least) == 1) return choices.assign(1, least);
  std::sort(choices.begin(), choices.end());
  size_t start = 0, length = SIZE_MAX;
  for (size_t first = 0, stop = 0; first < choices.size(); first = stop) {
    while (stop < choices.size() && choices[stop].first == choices[first].first) ++stop;
    if (stop - first < length) start = first, length = stop - first;
  }
  choices.erase(choices.begin(), choices.begin() + start);
  choices.resize(length);
}

}  // namespace

CanonicalSets::Subgroup::Subgroup(Group group) : orbits(std::move(group)) {
  for (size_t x = 0; x < orbits.group().points(); ++x) {
    const RowNumber top = orbits.greatest(RowNumber(x));
    weights.push_back(scrambled(top));
    if (top == x && orbits.length(top) > 1) tops.push_back(top);
  }
  std::stable_sort(tops.begin(), tops.end(),
                   [&](RowNumber a, RowNumber b) { return orbits.length(a) > orbits.length(b); });
  stabilisers.resize(tops.size());
}

CanonicalSets::CanonicalSets(const Group& group)
    : whole_(std::make_unique<Subgroup>(group)), marks_(group.points()), counts_(group.points()) {
  Permutation& identity = levels_.emplace_back(std::make_unique<Level>())->element;
  identity.resize(group.points());
  std::iota(identity.begin(), identity.end(), 0);
}

const std::vector<RowNumber>& CanonicalSets::image(std::span<const RowNumber> set,
                                                   Interrupts& interrupts) {
  if (kept_points_ > kMostKeptPoints) {
    for (auto& stabiliser : whole_->stabilisers) stabiliser.reset();
    kept_points_ = 0;
  }
  const size_t points = marks_.size();
  is_in_set_.assign(points, false);
  for (RowNumber x : set) is_in_set_[x] = true;
  follows_the_set_ = 2 * set.size() <= points;
  few_.clear();
  for (size_t x = 0; x < points; ++x)
    if (bool(is_in_set_[x]) == follows_the_set_) few_.push_back(RowNumber(x));
  path_.clear(), automorphisms_.generators.clear(), best_.keys.clear();
  best_.subgroup = nullptr;
  search(*whole_, interrupts);
  return best_.image;
}

// Searches below the node at the end of `path_`. It returns the depth at which the search goes on.
size_t CanonicalSets::search(Subgroup& subgroup, Interrupts& interrupts) {
  const size_t depth = path_.size(), points = marks_.size();
  if (levels_.size() == depth + 1) levels_.push_back(std::make_unique<Level>());
  Level &level = *levels_[depth], &next = *levels_[depth + 1];
  level.moved.resize(few_.size());
  for (size_t i = 0; i < few_.size(); ++i) level.moved[i] = level.element[few_[i]];
  const auto [which, chooses_from_the_set] = orbit_to_split(subgroup, level);
  if (which == subgroup.tops.size()) return reach_leaf(subgroup, level);

  Orbits& orbits = subgroup.orbits;
  const RowNumber top = subgroup.tops[which];
  auto& stabiliser = subgroup.stabilisers[which];
  if (!stabiliser) {
    stabiliser = std::make_unique<Subgroup>(orbits.stabiliser(top, interrupts));
    kept_points_ += points;
  }
  // A choice's hash stands for the numbers of points that it puts in the stabiliser's orbits.
  level.choices.clear();
  u64 of_all = 0;
  for (size_t x = 0; x < points; ++x) {
    if (bool(is_in_set_[x]) != chooses_from_the_set || orbits.greatest(level.element[x]) != top)
      continue;
    const RowNumber* step = orbits.to_greatest(level.element[x]);
    const u64* weights = stabiliser->weights.data();
    u64 hash = 0;
    for (RowNumber y : level.moved) hash += weights[step[y]];
    level.choices.emplace_back(hash, RowNumber(x));
    of_all += scrambled(hash);
  }
  interrupts.tick(4 * points + level.choices.size() * few_.size());
  if (is_worse({which, of_all})) return kGoOn;
  keep_the_rarest(level.choices);

  std::vector<RowNumber> covered;  // The choices so far, and their images under automorphisms.
  for (const auto& [hash, x] : level.choices) {
    if (std::find(covered.begin(), covered.end(), x) != covered.end()) continue;
    const RowNumber* step = orbits.to_greatest(level.element[x]);
    next.element.resize(points);
    for (size_t y = 0; y < points; ++y) next.element[y] = step[level.element[y]];
    path_.push_back(x);
    const size_t goes_on_at = search(*stabiliser, interrupts);
    path_.pop_back();
    if (goes_on_at < depth) return goes_on_at;
    if (x == level.choices.back().second) break;
    covered.push_back(x);
    automorphisms_.close(covered, path_);
  }
  return kGoOn;
}

// Finds the first of the tops whose orbit has points both in the set and outside it. It also says
// whether those in the set are the ones to choose from, because there are fewer of them.
std::pair<size_t, bool> CanonicalSets::orbit_to_split(const Subgroup& subgroup,
                                                      const Level& level) {
  const Orbits& orbits = subgroup.orbits;
  std::pair<size_t, bool> found(subgroup.tops.size(), false);
  if (subgroup.tops.empty()) return found;
  for (RowNumber x : level.moved) ++counts_[orbits.greatest(x)];
  for (size_t i = 0; i < subgroup.tops.size(); ++i) {
    const size_t count = counts_[subgroup.tops[i]], length = orbits.length(subgroup.tops[i]);
    if (count == 0 || count == length) continue;
    found = {i, (2 * count <= length) == follows_the_set_};
    break;
  }
  for (RowNumber x : level.moved) counts_[orbits.greatest(x)] = 0;
  return found;
}

// Compares the current node's key with that on the best path. A lesser key deposes the best leaf.
bool CanonicalSets::is_worse(Key key) {
  const size_t depth = path_.size();
  if (best_.subgroup && key >= best_.keys[depth]) return key > best_.keys[depth];
  best_.subgroup = nullptr;
  best_.keys.resize(depth);
  best_.keys.push_back(key);
  return false;
}

size_t CanonicalSets::reach_leaf(const Subgroup& subgroup, const Level& level) {
  if (is_worse({subgroup.tops.size(), 0})) return kGoOn;
  const size_t points = marks_.size();
  for (size_t x = 0; x < points; ++x) marks_[level.element[x]] = is_in_set_[x];
  image_.resize(points);
  size_t size = 0;
  for (size_t x = 0; x < points; ++x) image_[size] = RowNumber(x), size += marks_[x];
  image_.resize(size);
  if (!best_.subgroup || image_ < best_.image) {
    best_.image.swap(image_);
    best_.path = path_, best_.element = level.element, best_.subgroup = &subgroup;
    return kGoOn;
  }
  if (image_ != best_.image) return kGoOn;
  // An automorphism maps this path to the best one, and so all that lies below their fork too.
  Permutation back(points), automorphism(points);
  for (size_t x = 0; x < points; ++x) back[best_.element[x]] = RowNumber(x);
  for (size_t x = 0; x < points; ++x) automorphism[x] = back[level.element[x]];
  automorphisms_.generators.push_back(std::move(automorphism));
  return std::mismatch(path_.begin(), path_.end(), best_.path.begin()).first - path_.begin();
}

Big CanonicalSets::stabiliser_order() const {
  return best_.subgroup->orbits.group().order() * automorphisms_.images_of(best_.path);
}

std::vector<Permutation> CanonicalSets::stabiliser_generators() const {
  std::vector<Permutation> generators;
  const Permutation& element = best_.element;
  for (const Permutation& each : automorphisms_.generators) {
    Permutation& conjugate = generators.emplace_back(each.size());
    for (size_t x = 0; x < each.size(); ++x) conjugate[element[x]] = element[each[x]];
  }
  const Group& last = best_.subgroup->orbits.group();
  for (size_t i = 0; i < last.generators(); ++i) generators.push_back(last.generator(i));
  return generators;
}

Group CanonicalSets::stabiliser(Interrupts& interrupts) const {
  return Group(marks_.size(), stabiliser_generators(), stabiliser_order(), interrupts);
}

}  // namespace zerove
