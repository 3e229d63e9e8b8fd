// One open cone together with all that is needed to work on it. module.cpp offers it to Python.
#pragma once

#include "bindings/python.hpp"
#include "lp/redundancy.hpp"

namespace zerove {

// The calls of this class must be made without the GIL, and by one thread at a time.
class GrowingCone {
 public:
  explicit GrowingCone(ConeRows rows)
      : rows_(std::move(rows)), solver_(rows_, interrupts_), cone_(solver_.whole_space()) {}

  // Adds the positive sides of the rows from `first` on, and returns the first row that is refused.
  // If none is, it returns the number of rows.
  size_t add_from(size_t first) {
    while (first < rows_.exact.count() / 2 && solver_.add(cone_, side_of(int(first), 1))) ++first;
    return first;
  }

  std::vector<int> conflict() const {
    std::vector<int> rows;
    for (int side : solver_.conflict()) rows.push_back(row_of(side));
    return rows;
  }

  std::vector<int> facets(int threads) {
    Team team(threads, interrupts_);
    return facet_rows(rows_, cone_, team, steps);
  }

  std::vector<u64> effort() const {
    const auto& [in_words, in_doubles, as_graded, from_a_few_sides, in_gmp] = solver_.effort;
    return {in_words, in_doubles, as_graded, from_a_few_sides, in_gmp};
  }

  std::atomic<size_t> steps = 0;  // See facet_rows.

 private:
  Interrupts interrupts_{poll_signals()};
  const ConeRows rows_;
  ConeSolver solver_;
  OpenCone cone_;
};

}  // namespace zerove
