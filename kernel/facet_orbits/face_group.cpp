#include "facet_orbits/face_group.hpp"

namespace zerove {

FaceGroup::Loan::Loan(const FaceGroup& owner) : owner_(owner) {
  {
    const std::lock_guard lock(owner.mutex_);
    if (!owner.idle_.empty()) sets_.splice(sets_.end(), owner.idle_, owner.idle_.begin());
  }
  if (sets_.empty()) sets_.emplace_back(owner.group);
}

FaceGroup::Loan::~Loan() {
  const std::lock_guard lock(owner_.mutex_);
  owner_.idle_.splice(owner_.idle_.begin(), sets_);
}

PointSet FaceGroup::Loan::image(const PointSet& set, Interrupts& interrupts) {
  return PointSet(owner_.group.points(), sets_.front().image(set.members(), interrupts));
}

std::vector<Permutation> FaceGroup::generators() const {
  std::vector<Permutation> all;
  for (size_t i = 0; i < group.generators(); ++i) all.push_back(group.generator(i));
  return all;
}

PointSets FaceGroup::orbits_of_points(const PointSet& points) const {
  const Orbits orbits(group);
  PointSets found;
  std::vector<size_t> places(group.points());
  points.for_each([&](RowNumber x) {
    if (orbits.greatest(x) == x) places[x] = found.size(), found.emplace_back(group.points());
  });
  points.for_each([&](RowNumber x) { found[places[orbits.greatest(x)]].insert(x); });
  return found;
}

PointSets all_images(const PointSets& sets, const std::vector<Permutation>& generators,
                     Interrupts& interrupts) {
  PointSets images = sets;
  DistinctSets seen(sets.begin(), sets.end());
  for (size_t i = 0; i < images.size(); ++i)
    for (const Permutation& generator : generators) {
      interrupts.tick(generator.size());
      PointSet image = images[i].moved_by(generator);
      if (seen.insert(image).second) images.push_back(std::move(image));
    }
  std::sort(images.begin(), images.end());
  return images;
}

PointSets one_of_each_orbit(PointSets sets, const std::vector<Permutation>& generators,
                            Interrupts& interrupts) {
  if (generators.empty()) return sets;
  DistinctSets left(std::make_move_iterator(sets.begin()), std::make_move_iterator(sets.end()));
  PointSets kept, waiting;
  while (!left.empty()) {
    kept.push_back(std::move(left.extract(left.begin()).value()));
    for (waiting.push_back(kept.back()); !waiting.empty() && !left.empty();) {
      const PointSet set = std::move(waiting.back());
      waiting.pop_back();
      interrupts.tick(generators.size() * generators[0].size());
      for (const Permutation& generator : generators)
        if (auto image = left.extract(set.moved_by(generator)))
          waiting.push_back(std::move(image.value()));
    }
  }
  return kept;
}

// A short orbit is written out. From a long one, random sets are drawn until their orbits under the
// subgroup add up to it. Each of those holds at least the share 1 / index of it.
PointSets split_orbits(const PointSets& sets, const FaceGroup& group, const FaceGroup& subgroup,
                       Interrupts& interrupts) {
  constexpr long kSetsForADraw = 30;  // So many sets are written out in the time of a few draws.
  const Big &order = subgroup.group.order(), index = group.group.order() / order;
  const auto generators = group.generators(), of_the_subgroup = subgroup.generators();
  FaceGroup::Loan in_the_group(group), in_the_subgroup(subgroup);
  std::mt19937_64 random;
  PointSets parts;
  for (const PointSet& set : sets) {
    in_the_group.image(set, interrupts);
    Big left = in_the_group.orbit_size();
    if (left <= kSetsForADraw * index || order <= kSetsForADraw) {
      PointSets all = all_images({set}, generators, interrupts);
      for (PointSet& part : one_of_each_orbit(std::move(all), of_the_subgroup, interrupts))
        parts.push_back(std::move(part));
      continue;
    }
    for (DistinctSets seen; left > 0;) {
      const PointSet drawn = set.moved_by(group.group.random_element(random, interrupts));
      const auto [part, is_new] = seen.insert(in_the_subgroup.image(drawn, interrupts));
      if (is_new) parts.push_back(*part), left -= in_the_subgroup.orbit_size();
    }
  }
  return parts;
}

}  // namespace zerove
