// Prints the zero set of a network with three inputs and one output, as convex polygons.
//
// The output is the last row, so it has one sign in each leaf. A positive leaf prints its facet on
// which the output is zero, if it has one. The corners come in anticlockwise order, as seen from
// inside the leaf. The style must be Numbers::binary, and each corner is then these bytes:
//
//   24                 its three nearest doubles
//   1                  1 for the first corner of a polygon, and otherwise 0
//   one for four rows  two bits for each row's sign at the corner, with the guards at the end
//
// The leaves meet face to face, so two corners are the same point exactly if their signs agree.
#pragma once

#include "subdivision/leaves/leaves.hpp"

namespace zerove {

class SurfacePrinter {
 public:
  SurfacePrinter(CornerValues& corners, LeafPrinter& leaves, Interrupts& interrupts);

  // Prints the leaf's polygon, and returns whether it has one.
  bool print(const Piece& piece, Printer& printer);

  u64 zero_leaves = 0;  // This counts the leaves on which the output is zero throughout.

 private:
  int sign_at(const Piece& piece, Index corner, int row);
  int orientation(const Piece& piece, std::array<Index, 4> corners);
  void print_corner(const Piece& piece, Index corner, Printer& printer);
  void set_sign(int row, int sign);

  CornerValues& corners_;
  const Layers& layers_;
  LeafPrinter& leaves_;
  Interrupts& interrupts_;
  std::vector<Index> polygon_;
  std::string signs_;  // The packed signs at the latest corner.
};

}  // namespace zerove
