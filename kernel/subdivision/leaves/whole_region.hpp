// Answers two questions about a whole region, including its part outside the box: whether it is
// bounded, and which rows are its walls. Linear programs decide both.
#pragma once

#include "subdivision/pieces/setting.hpp"

namespace zerove {

class WholeRegion {
 public:
  // `signs` are those of the current region's rows. The caller keeps them up to date.
  WholeRegion(const Subdivision& subdivision, const std::vector<signed char>& signs,
              Interrupts& interrupts);

  // `part` is the cone over the region's part within the box.
  bool is_bounded(const OpenCone& part);
  // Lists one row for each facet of the region. If `part` is given, the programs start from it.
  void list_walls(std::vector<int>& rows, const OpenCone* part = nullptr);

 private:
  void drop_the_guards(const OpenCone& part);
  void add_the_other_rows();

  const Subdivision& subdivision_;
  const Layers& layers_;
  const std::vector<signed char>& signs_;
  ConeSolver solver_;
  const int finite_side_;  // The side of the hyperplane at infinity on which the space lies.
  OpenCone region_;
  std::vector<bool> is_in_region_;
};

}  // namespace zerove
