// Divides a linear region into the convex parts on which one class has the greatest output.
//
// A class's part is where none of its leads over the other classes is negative. Each part is cut
// out of the whole region on its own, so no part is divided where two losing classes tie. If
// classes tie throughout a region, the first of them wins. The parts of all regions meet face to
// face, so LeafPrinter's rule lists each of their vertices once.
#pragma once

#include "subdivision/leaves/leaves.hpp"

namespace zerove {

class ClassParts {
 public:
  ClassParts(Splitter& splitter, LeafPrinter& leaves);

  // Calls `visit` with each part of a leaf, in the order of the classes. Meanwhile the leads of
  // PieceRows are those of the part's class.
  template <class Visit>
  void for_each(const Piece& region, Visit&& visit) {
    find_rivals(region);
    for (int winner : rivals_)
      if (const Piece* part = cut_out(region, winner)) visit(*part);
  }

 private:
  void take_leads_at_a_corner(const Piece& region);
  void find_rivals(const Piece& region);
  const Piece* cut_out(const Piece& region, int winner);

  Splitter& splitter_;
  PieceRows& rows_;
  LeafPrinter& leaves_;
  const int last_layer_, classes_;
  std::vector<int> rivals_;  // The classes that may win somewhere in the region, in order.
  Piece part_;
  std::array<Piece, 2> halves_;
};

}  // namespace zerove
