// A group that acts on the faces of a cone, for use by several threads.
#pragma once

#include <list>
#include <mutex>

#include "facet_orbits/point_set.hpp"
#include "flats/symmetry/canonical_sets.hpp"

namespace zerove {

class FaceGroup {
 public:
  explicit FaceGroup(Group group) : group(std::move(group)) {}

  // One thread's loan of a search for canonical images. Those are kept between loans, because they
  // get faster with use.
  class Loan {
   public:
    explicit Loan(const FaceGroup& owner);
    ~Loan();

    PointSet image(const PointSet& set, Interrupts& interrupts);
    const CanonicalSets* operator->() const { return &sets_.front(); }
    // Returns the size of the orbit of the latest image.
    Big orbit_size() const { return owner_.group.order() / sets_.front().stabiliser_order(); }

   private:
    const FaceGroup& owner_;
    std::list<CanonicalSets> sets_;  // It has one element, which moves without an allocation.
  };

  std::vector<Permutation> generators() const;
  // Returns the orbits of these points.
  PointSets orbits_of_points(const PointSet& points) const;

  const Group group;

 private:
  mutable std::mutex mutex_;
  mutable std::list<CanonicalSets> idle_;
};

// Returns all images of the sets, in ascending order.
PointSets all_images(const PointSets& sets, const std::vector<Permutation>& generators,
                     Interrupts& interrupts);

// Takes distinct sets that the generators permute, and keeps one of each orbit.
PointSets one_of_each_orbit(PointSets sets, const std::vector<Permutation>& generators,
                            Interrupts& interrupts);

// Takes one set from each orbit of `group`, and returns one from each orbit of its subgroup.
PointSets split_orbits(const PointSets& sets, const FaceGroup& group, const FaceGroup& subgroup,
                       Interrupts& interrupts);

}  // namespace zerove
