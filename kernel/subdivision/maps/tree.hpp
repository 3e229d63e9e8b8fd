// The entry to this folder, which gives the corners, the affine map and the volume of each region
// of a network.
//
// The regions come from the walk of subdivision/, and this folder only prints more about each one.
// Nearest doubles come from balls where those prove them, and otherwise from the exact values.
//
//   map_printer.hpp   what is printed for a region
//   ball_forms.hpp    constant linear maps, both exact and in balls
//   ball_corners.hpp  a region's corners and volume in balls
//   exact_volume.hpp  its exact volume
#pragma once

#include <array>

#include "subdivision/subdivision.hpp"

namespace zerove {

// A field is a matrix. It is written as `open`, its rows with `between_rows` between them, and
// `close`. A row is `open_row`, its numbers with `between` between them, and `close_row`.
struct FieldStyle {
  std::string open, open_row, between, close_row, between_rows, close;
};

struct MapStyle {
  // The fields are written in this order. The bias is one row, and the volume is one number.
  FieldStyle corners, weight, bias, volume, rays;
  std::string infinite_volume;  // This takes the place of the volume's whole field.
};

struct MapSetting {
  // The products of an output's form with these rows, over `denominator`, are the output's bias and
  // then its weights in the user's coordinates.
  Matrix coefficients;
  Big denominator;
  // If this is false, no corners or rays are printed, and every volume is infinite. That suits
  // regions that contain lines, of which the search sees only a section.
  bool has_corners;
  MapStyle style;
};

// Lists the regions as subdivision_tree does, and prints the fields of `maps` after each one.
// The maps are those of the last layer's carried rows.
std::shared_ptr<Tree> map_tree(const Problem& problem, std::vector<Layer> layers, Listing listing,
                               MapSetting maps, Interrupts& interrupts);

}  // namespace zerove
