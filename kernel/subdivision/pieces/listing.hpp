// What a walk through a subdivision is asked to list.
#pragma once

#include "numbers/problem.hpp"
#include "run/tree.hpp"

namespace zerove {

enum class Listed {
  // Each vertex of the subdivision, once. The tally gives the number of regions after each layer,
  // and then the number of vertices that each layer adds.
  vertices,
  // For each region, the signs of the rows, whether it is bounded, and a point inside. If the style
  // lists rows, they are those that hold the region's facets.
  regions,
  // For each region, all its corners and then an empty line. No region may have a ray.
  corners,
  // The polygons of the last row's zero set, as surface.hpp describes them. The tally gives the
  // number of regions on which that row is zero throughout.
  surface,
  // For each region, only its signs.
  signs,
};

class CornerValues;
struct Piece;

// Prints more about each region, after what is listed. Each thread has its own.
class RegionFields {
 public:
  virtual ~RegionFields() = default;
  virtual void print(const Piece& piece, Buffer& text) = 0;
};

struct Listing {
  Listed what;
  bool only_bounded;  // Whether Listed::regions leaves out the unbounded regions.
  // Whether the regions contain no whole line. If this is false, all are reported as unbounded.
  bool is_pointed;
  bool by_programs;  // Whether linear programs do the work. They serve one layer's regions only.
  bool with_walls;   // Whether Listed::regions may be run in a style that lists rows.
  // Whether the outputs are classes, and each leaf is divided by the class that wins. The classes
  // then follow the neurons. Among signs, only the winner is positive. Among the rows through a
  // vertex, the greatest classes are listed if there are several.
  bool by_classes = false;
  std::function<std::unique_ptr<RegionFields>(CornerValues&, const Style&, Interrupts&)>
      more_fields = {};
  // All elements of a group, if Listed::regions is to list one region of each orbit. There may be
  // no guards. Each holds the images of the sides that the first, the identity, holds.
  std::vector<std::vector<int>> symmetries = {};
};

}  // namespace zerove
