// Builds a Group by the random Schreier–Sims method, and its Orbits by breadth-first search.

#include "flats/symmetry/group.hpp"

#include <numeric>
#include <stdexcept>

namespace zerove {
namespace {

Permutation identity(size_t points) {
  Permutation element(points);
  std::iota(element.begin(), element.end(), 0);
  return element;
}

// Makes `element` the permutation that does what it did before, and then `next`.
void follow(Permutation& element, const RowNumber* next) {
  for (RowNumber& x : element) x = next[x];
}

[[noreturn]] void refuse_order() {
  throw std::invalid_argument("the generators do not have the order that was given");
}

}  // namespace

Group::Group(size_t points, const std::vector<Permutation>& generators, const Big& order,
             Interrupts& interrupts)
    : points_(points) {
  if (points >= RowNumber(-1)) throw std::invalid_argument("too many points for a group");
  const Permutation none = identity(points);
  for (Permutation element : generators) {
    Permutation sorted = element;
    std::sort(sorted.begin(), sorted.end());
    if (sorted != none) throw std::invalid_argument("a generator is no permutation");
    add(element, interrupts);
  }
  // The product replacement method gives random elements. They need not be quite uniform, since
  // that affects only the time.
  std::vector<Permutation> pool(generators.size() + 8, none);
  std::copy(generators.begin(), generators.end(), pool.begin());
  Permutation product = none;
  std::mt19937_64 random;
  auto draw = [&](Permutation& element) {
    for (size_t step = 0; step < pool.size(); ++step) {
      const size_t i = random() % pool.size(), j = random() % pool.size();
      if (i != j) follow(pool[i], pool[j].data());
      follow(product, pool[i].data());
      interrupts.tick(points);
    }
    element = product;
  };
  grow_to(order, draw, interrupts);
  // If the true order is larger than the given one, further elements will almost surely show it.
  Permutation element;
  for (int trial = 0; trial < 20; ++trial)
    if (draw(element); add(element, interrupts)) refuse_order();
}

Permutation Group::random_element(std::mt19937_64& random, Interrupts& interrupts) const {
  Permutation element = identity(points_);
  for (const Link& link : chain_)
    take_to_base(link, link.orbit[random() % link.orbit.size()], element, interrupts);
  return element;
}

Group Group::subgroup(const Big& order, const std::function<void(Permutation&)>& adjust,
                      Interrupts& interrupts) const {
  thread_local std::mt19937_64 random;
  Group result(points_);
  auto draw = [&](Permutation& element) {
    element = random_element(random, interrupts);
    adjust(element);
  };
  result.grow_to(order, draw, interrupts);
  return result;
}

// Adds random elements from `draw` until the chain has the given order.
void Group::grow_to(const Big& order, const std::function<void(Permutation&)>& draw,
                    Interrupts& interrupts) {
  // A uniformly random element extends an incomplete chain at least half of the time. So this many
  // failures in a row mean that the group is smaller than was claimed.
  constexpr int kHopeless = 1000;
  Permutation element;
  for (int fruitless = 0; order_ < order && fruitless < kHopeless;) {
    draw(element);
    fruitless = add(element, interrupts) ? 0 : fruitless + 1;
  }
  if (order_ != order) refuse_order();
}

// Multiplies `element` by an element that takes `point` to the link's base.
void Group::take_to_base(const Link& link, RowNumber point, Permutation& element,
                         Interrupts& interrupts) const {
  while (point != link.base) {
    const Permutation& step = generators_[link.toward[point]];
    follow(element, step.data());
    point = step[point];
    interrupts.tick(points_);
  }
}

// Sifts the element through the chain. If more than the identity is left, that becomes a new strong
// generator, and the function returns true.
bool Group::add(Permutation& element, Interrupts& interrupts) {
  size_t level = 0;
  for (; level < chain_.size(); ++level) {
    const Link& link = chain_[level];
    if (link.toward[element[link.base]] == kOutside) break;
    take_to_base(link, element[link.base], element, interrupts);
  }
  if (level == chain_.size()) {
    size_t moved = 0;
    while (moved < points_ && element[moved] == moved) ++moved;
    if (moved == points_) return false;
    chain_.push_back({RowNumber(moved), {}, {}, {}});
  }
  generators_.push_back(element);
  Permutation& inverse = inverses_.emplace_back(points_);
  for (size_t x = 0; x < points_; ++x) inverse[element[x]] = RowNumber(x);
  order_ = 1;
  for (size_t i = 0; i < chain_.size(); ++i) {
    Link& link = chain_[i];
    if (i <= level) {
      link.generators.push_back(int(generators_.size()) - 1);
      find_orbit(link);
      interrupts.tick(points_ + link.orbit.size() * link.generators.size());
    }
    order_ *= long(link.orbit.size());
  }
  return true;
}

void Group::find_orbit(Link& link) const {
  link.toward.assign(points_, kOutside);
  link.toward[link.base] = kAtBase;
  link.orbit.assign(1, link.base);
  for (size_t i = 0; i < link.orbit.size(); ++i)
    for (int g : link.generators)
      if (const RowNumber from = inverses_[g][link.orbit[i]]; link.toward[from] == kOutside)
        link.toward[from] = g, link.orbit.push_back(from);
}

Orbits::Orbits(Group group)
    : group_(std::move(group)),
      identity_(identity(group_.points())),
      greatest_(identity_),
      lengths_(identity_.size()),
      toward_(identity_.size()),
      elements_(identity_.size()) {
  std::vector<RowNumber> orbit;
  for (size_t top = identity_.size(); top--;) {
    if (greatest_[top] != top) continue;
    elements_[top] = identity_.data();
    orbit.assign(1, RowNumber(top));
    for (size_t i = 0; i < orbit.size(); ++i)
      for (size_t g = 0; g < group_.generators(); ++g)
        if (const RowNumber from = group_.inverse(g)[orbit[i]]; greatest_[from] != top)
          greatest_[from] = RowNumber(top), toward_[from] = int(g), orbit.push_back(from);
    lengths_[top] = RowNumber(orbit.size());
  }
}

const RowNumber* Orbits::make_element(RowNumber point) {
  const Permutation& step = group_.generator(toward_[point]);
  if (step[point] == greatest_[point]) return elements_[point] = step.data();
  const RowNumber* rest = to_greatest(step[point]);
  follow(products_.emplace_back(step), rest);
  return elements_[point] = products_.back().data();
}

Group Orbits::stabiliser(RowNumber point, Interrupts& interrupts) {
  auto bring_back = [&](Permutation& element) {
    for (RowNumber at; (at = element[point]) != point;)
      follow(element, group_.generator(toward_[at]).data());
  };
  return group_.subgroup(group_.order() / long(length(point)), bring_back, interrupts);
}

}  // namespace zerove
