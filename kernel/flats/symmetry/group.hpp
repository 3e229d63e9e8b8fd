// Permutation groups on the rows of an arrangement, with their orbits and stabilisers. The test for
// canonical flats needs one such stabiliser for each step of a path.
#pragma once

#include <random>

#include "interrupts.hpp"
#include "numbers/integers.hpp"

namespace zerove {

// The points that a group permutes are row numbers, and not points of space. They have only 16
// bits, so that permutations stay in cache.
using RowNumber = std::uint16_t;
using Permutation = std::vector<RowNumber>;

// A group is held as a base and strong generators, which the random Schreier–Sims method finds. The
// group's order must be known beforehand. The method stops on reaching it, so the result is
// certain.
class Group {
 public:
  // Throws std::invalid_argument if the generators turn out to have another order.
  Group(size_t points, const std::vector<Permutation>& generators, const Big& order,
        Interrupts& interrupts);

  size_t points() const { return points_; }
  const Big& order() const { return order_; }
  size_t generators() const { return generators_.size(); }
  const Permutation& generator(size_t i) const { return generators_[i]; }
  const Permutation& inverse(size_t i) const { return inverses_[i]; }

  // Returns each element with the same probability.
  Permutation random_element(std::mt19937_64& random, Interrupts& interrupts) const;

  // Returns a subgroup whose order is known. `adjust` must turn a uniformly random element of this
  // group into a uniformly random element of the subgroup.
  Group subgroup(const Big& order, const std::function<void(Permutation&)>& adjust,
                 Interrupts& interrupts) const;

 private:
  // One link of the stabiliser chain. It holds the orbit of its base point under those generators
  // that fix the base points of all earlier links.
  struct Link {
    RowNumber base;
    std::vector<int> generators;
    std::vector<RowNumber> orbit;
    std::vector<int> toward;  // For each point, the generator that takes it nearer the base.
  };
  static constexpr int kOutside = -1, kAtBase = -2;  // These stand in `toward` for no generator.

  explicit Group(size_t points) : points_(points) {}
  void grow_to(const Big& order, const std::function<void(Permutation&)>& draw,
               Interrupts& interrupts);
  void take_to_base(const Link& link, RowNumber point, Permutation& element,
                    Interrupts& interrupts) const;
  bool add(Permutation& element, Interrupts& interrupts);
  void find_orbit(Link& link) const;

  size_t points_;
  Big order_ = 1;
  std::vector<Permutation> generators_, inverses_;
  std::vector<Link> chain_;
};

// The orbits of a group. For each point it knows the greatest point of the same orbit, and an
// element of the group that takes it there.
class Orbits {
 public:
  explicit Orbits(Group group);
  Orbits(const Orbits&) = delete;  // A copy's `elements_` would point into the original.

  const Group& group() const { return group_; }
  RowNumber greatest(RowNumber point) const { return greatest_[point]; }
  const RowNumber* greatest() const { return greatest_.data(); }
  size_t length(RowNumber point) const { return lengths_[greatest_[point]]; }

  // Returns an element that takes the point to the greatest of its orbit. The element is worked out
  // when it is first needed, and stays valid for as long as this object does.
  const RowNumber* to_greatest(RowNumber point) {
    return elements_[point] ? elements_[point] : make_element(point);
  }

  // Returns the subgroup that fixes `point`, which must be the greatest of its orbit.
  Group stabiliser(RowNumber point, Interrupts& interrupts);

 private:
  const RowNumber* make_element(RowNumber point);

  const Group group_;
  Permutation identity_;
  std::vector<RowNumber> greatest_, lengths_;
  std::vector<int> toward_;  // For each point, the generator that takes it nearer the greatest.
  std::vector<const RowNumber*> elements_;
  std::vector<Permutation> products_;
};

}  // namespace zerove
