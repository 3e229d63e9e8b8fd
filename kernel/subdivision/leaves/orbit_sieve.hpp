// Lets the plain search list one region of each orbit of a small group: the one whose signs are the
// greatest. Most elements differ from the identity in the first few signs, so the test is quick.
#pragma once

#include "lp/open_cone.hpp"
#include "subdivision/pieces/listing.hpp"

namespace zerove {

// Each thread needs its own.
class OrbitSieve {
 public:
  explicit OrbitSieve(const Listing& listing) : elements_(listing.symmetries) {}

  // Calls `print` unless the region's orbit has a greater one, and returns how many it printed.
  template <class Print>
  u64 pass(const std::vector<signed char>& signs, Printer& printer, Print&& print) {
    if (elements_.empty()) return print();
    auto sign = [&](int side) { return sign_of_side(side) * signs[row_of(side)]; };
    const std::vector<int>& identity = elements_[0];
    size_t fixing = 1;
    for (size_t k = 1; k < elements_.size(); ++k) {
      const auto [own, image] =
          std::mismatch(identity.begin(), identity.end(), elements_[k].begin(),
                        [&](int a, int b) { return sign(a) == sign(b); });
      if (own == identity.end())
        ++fixing;
      else if (sign(*image) > 0)
        return 0;
    }
    const u64 size = elements_.size() / fixing;
    printer.orbit_size = long(size);
    const u64 found = print();
    return total_ += found * size, found;
  }

  // Returns the sum of the sizes of the orbits that were printed since the last call.
  std::string tally() { return elements_.empty() ? "" : std::to_string(std::exchange(total_, 0)); }

 private:
  const std::vector<std::vector<int>>& elements_;
  u64 total_ = 0;
};

}  // namespace zerove
