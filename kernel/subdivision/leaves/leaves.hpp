// The last stage of the subdivision: printing a leaf, which is a piece that no row crosses.
//
// A leaf is one region. Depending on the Listing, it gives its signs and an interior point, all its
// corners, or its share of the vertices.
#pragma once

#include "subdivision/leaves/interior.hpp"
#include "subdivision/leaves/point_printer.hpp"
#include "subdivision/leaves/whole_region.hpp"

namespace zerove {

// Many leaves share a vertex, but only one may list it. So a generic reference point is fixed, and
// a vertex belongs to the leaf that is entered by a short step from it toward that point. Hence a
// leaf lists a vertex unless some wall through the vertex has the reference point on its far side.
// This rule needs no memory of what has been listed.
class LeafPrinter {
 public:
  LeafPrinter(const Subdivision& subdivision, CornerValues& corners, Interrupts& interrupts);

  // Takes the reference point from the interior of this piece. All threads must pass the same one.
  void choose_reference_point(const Piece& piece);
  // Returns the wall of a piece on this side of the row, with `excludes_vertices` set by the rule.
  Wall make_wall(int row, int sign);

  // Prints a leaf, and returns how many vertices or regions it listed. When vertices are listed,
  // each is also counted in `vertices`, under the layer of the row that made it.
  u64 print(const Piece& piece, Printer& printer, std::span<u64> vertices);
  void print_vertex(const Piece& piece, Index corner, Printer& printer);

 private:
  u64 print_vertices(const Piece& piece, Printer& printer, std::span<u64> vertices);
  void list_rows_through(const Piece& piece, Index corner, std::vector<int>& rows);
  void print_region(const Piece& piece, Printer& printer);
  bool touches_a_guard(const Piece& piece) const;
  void list_facets(const Piece& piece, std::vector<int>& rows);
  bool is_bounded(const Piece& piece);
  bool is_bounded_beyond_the_box();
  int possible_wall(int k) const;
  int sign_of(int row) const;

  const Subdivision& subdivision_;
  const Layers& layers_;
  PieceRows& rows_;
  CornerValues& corners_;
  Interrupts& interrupts_;
  const int classes_;  // The number of classes that divide the leaves, or 0.
  InteriorPoints interior_;
  PointPrinter points_;
  std::optional<WholeRegion> whole_region_;  // It finds the walls outside the box.

  std::vector<Big> reference_;  // The reference point. It is empty unless vertices are listed.
  std::vector<double> rounded_reference_;

  // The rest is scratch space.
  std::vector<u64> common_slots_;     // For each wall, the walls that pass through all its corners.
  std::vector<u64> excluding_slots_;  // The set of a leaf's walls that exclude their vertices.
  std::vector<double> nearest_;       // A vertex, as CornerValues::nearest_doubles gives it.
  std::vector<double> column_;        // The same vertex, as Printer::print_rounded takes it.
  // is_bounded_beyond_the_box uses these to cut a region out again, without the box.
  Splitter region_splitter_;
  Piece region_;
  std::array<Piece, 2> halves_;
};

}  // namespace zerove
