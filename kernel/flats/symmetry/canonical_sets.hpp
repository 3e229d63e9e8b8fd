// The canonical image of a set of points under a permutation group, with its stabiliser. Two sets
// have the same canonical image exactly if the group maps one to the other. The search is
// McKay's, with the stabilisers of points in place of refined partitions.
#pragma once

#include <memory>
#include <span>

#include "flats/symmetry/automorphisms.hpp"

namespace zerove {

// An object keeps the stabilisers of points that it has met, so later sets cost far less than the
// first. Only one thread may use it at a time.
class CanonicalSets {
 public:
  explicit CanonicalSets(const Group& group);

  // Returns the canonical image of some distinct points, in ascending order. It depends on the
  // group alone, and not on its generators. It stays valid until the next call.
  const std::vector<RowNumber>& image(std::span<const RowNumber> set, Interrupts& interrupts);

  // The next methods speak of the latest call of `image`.

  // Returns an element of the group that takes the set to its image.
  const Permutation& element() const { return best_.element; }
  // These three describe the subgroup that maps the image, and not the given set, to itself.
  Big stabiliser_order() const;
  std::vector<Permutation> stabiliser_generators() const;
  Group stabiliser(Interrupts& interrupts) const;

 private:
  // The subgroup that fixes the points to which the search has moved its choices so far.
  struct Subgroup {
    explicit Subgroup(Group group);

    Orbits orbits;
    std::vector<u64> weights;     // For each point, a random-looking number of its orbit.
    std::vector<RowNumber> tops;  // The greatest point of each orbit that moves, longest first.
    std::vector<std::unique_ptr<Subgroup>> stabilisers;  // One for each top, made when needed.
  };

  // What the search sees at a node: the orbit that it splits, and a hash of the choices there.
  using Key = std::pair<size_t, u64>;

  struct Leaf {
    std::vector<Key> keys;
    std::vector<RowNumber> path, image;
    Permutation element;
    const Subgroup* subgroup = nullptr;  // It is null while a better leaf is being sought.
  };

  // The search's memory at one depth.
  struct Level {
    Permutation element;
    std::vector<RowNumber> moved;  // The images of `few_`.
    std::vector<std::pair<u64, RowNumber>> choices;
  };

  size_t search(Subgroup& subgroup, Interrupts& interrupts);
  std::pair<size_t, bool> orbit_to_split(const Subgroup& subgroup, const Level& level);
  bool is_worse(Key key);
  size_t reach_leaf(const Subgroup& subgroup, const Level& level);

  std::unique_ptr<Subgroup> whole_;
  size_t kept_points_ = 0;  // A measure of the memory that the stabilisers take.

  std::vector<char> is_in_set_, marks_;
  // The search follows the set or its complement, whichever is smaller.
  std::vector<RowNumber> few_;
  bool follows_the_set_ = true;
  std::vector<RowNumber> counts_, path_, image_;
  std::vector<std::unique_ptr<Level>> levels_;
  Leaf best_;
  Automorphisms automorphisms_;  // They map the given set to itself.
};

}  // namespace zerove
