// Counts the nodes of RegionSearch's tree under a tiny flat. Their numbers are the coefficients of
// that flat's characteristic polynomial, which does not depend on the order of the rows. So it does
// no harm that the vector code keeps the last of coinciding rows, where RegionSearch keeps the
// first.
#pragma once

#include <array>
#include <optional>

#include "flats/tiny/tiny_descent.hpp"

namespace zerove {

class TinyRegions : TinyDescent {
 public:
  // Flats of higher dimension are left to RegionSearch, which can save far more by finding repeats.
  static constexpr int kMostFree = 4;
  using Counts = std::array<u64, kMostFree + 1>;

  using TinyDescent::TinyDescent;

  // Returns how many nodes lie 0, 1, 2, … levels below the flat, or nothing if the flat does not
  // suit this search.
  std::optional<Counts> count(const Flat<i64>& flat);

 private:
  // Adds the flat to counts[0], its children to counts[1], and so on. Returns false if the numbers
  // grow too large.
  bool add_subtree(const TinyFlat& flat, u64* counts);
};

}  // namespace zerove
