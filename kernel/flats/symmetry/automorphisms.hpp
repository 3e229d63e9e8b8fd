// The automorphisms that a search for a canonical form has met, as McKay's method keeps them. A
// path in such a search is a list of points, which it has singled out one after another.
#pragma once

#include <span>

#include "flats/symmetry/group.hpp"

namespace zerove {

// The last steps of the generator SplitMix64, which make any number look random.
inline u64 scrambled(u64 x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

struct Automorphisms {
  // Adds the images of the points under those automorphisms that move no point of `fixed`.
  void close(std::vector<RowNumber>& points, std::span<const RowNumber> fixed) const {
    std::vector<const Permutation*> usable;
    for (const Permutation& each : generators)
      if (std::all_of(fixed.begin(), fixed.end(), [&](RowNumber x) { return each[x] == x; }))
        usable.push_back(&each);
    if (usable.empty()) return;
    std::vector<char> is_in(generators[0].size());
    for (RowNumber x : points) is_in[x] = true;
    for (size_t i = 0; i < points.size(); ++i)
      for (const Permutation* each : usable)
        if (const RowNumber y = (*each)[points[i]]; !std::exchange(is_in[y], true))
          points.push_back(y);
  }

  // After a whole search, this returns how many images the path to its best leaf has.
  Big images_of(const std::vector<RowNumber>& path) const {
    Big count = 1;
    for (size_t depth = 0; depth < path.size() && !generators.empty(); ++depth) {
      std::vector<RowNumber> orbit = {path[depth]};
      close(orbit, {path.data(), depth});
      count *= long(orbit.size());
    }
    return count;
  }

  std::vector<Permutation> generators;
};

}  // namespace zerove
