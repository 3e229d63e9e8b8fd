// Proves that points are vertices, from the definition. It shares no code with the search.
#pragma once

#include <unordered_map>

#include "checks/point_list.hpp"

namespace zerove {

// A point passes if every equation is zero at it, no guard is negative, and `rank` independent
// rows pass through it. Independence is shown modulo a prime, so a sound point may fail to pass.
class Certifier {
 public:
  Certifier(const Matrix& rows, const Matrix& equations, const Matrix& guards, size_t rank);

  // The first of points `first` up to `stop` that does not pass. Any thread may call this.
  std::optional<size_t> first_doubtful(const PointList& points, size_t first, size_t stop) const;

 private:
  struct Form {
    explicit Form(const std::vector<Big>& row);

    std::vector<Big> exact;
    std::vector<u64> wrapped, normal;  // modulo 2^64, and without the constant modulo the prime
    bool is_short = true;
  };

  // Many parallel rows. Their constants are modulo the prime, for this common normal.
  struct Parallels {
    std::vector<u64> normal;
    std::unordered_multimap<u64, int> by_constant;
  };

  class Worker;

  std::vector<Form> rows_, equations_, guards_;
  std::vector<Parallels> parallels_;
  std::vector<int> others_, all_;  // the rows that are not among those, and all
  size_t rank_;
};

}  // namespace zerove
