// The entry to this folder, which lists the regions of an arrangement or of a ReLU network.
//
// The space is split in two by a row that crosses it, and each half is split again, depth first.
// When no row of a layer crosses a piece any more, the next layer takes over. The leaves of this
// binary tree are the regions. docs/internals/proofs.md describes the method.
//
//   setting.hpp        all that the threads share
//   halving_walker.hpp the walk through the tree
//   layers.hpp         the input, rounded once and shared by all threads
//   row_groups.hpp     a sparse layer as small dense blocks
//   piece.hpp          a piece's corners, edges and walls
//   piece_rows.hpp     the rounded forms of all rows on the current piece
//   grouped_rows.hpp   how those are made if layers are sparse or carry rows
//   exact_forms.hpp    their exact forms, computed on demand
//   corner_values.hpp  proved signs and coordinates at a corner
//   splitter.hpp       one split
//   piece_nodes.hpp    a piece with the rows that cross it, which is a node of the tree
//   surface.hpp        what is printed for a mesh, whose search output_bounds.hpp prunes
//   leaves.hpp         what is printed for a region, with a point from interior.hpp
//   rounding_check.hpp whether that point is still inside after rounding to doubles
//   class_parts.hpp    the parts of a region on which one class wins
//   orbit_sieve.hpp    whether a region stands for its orbit under a small group
//   subdivision.cpp    the engine that splits pieces by their corners
//   program_walker.hpp the engine that splits them by linear programs, for high dimensions
//   mixed_walker.hpp   the engine that uses both ways, within a polyhedron of many rows
//   cell_programs.hpp  one split by linear programs, and what is printed for such a cell
//   cell_path.hpp      those of the cells on the current path that are kept in memory
//   whole_region.hpp   the walls of a region and whether it is bounded, by linear programs
//
// This algorithm keeps both sides of each cut, for very many small pieces with rounded corners. The
// one in polyhedra/ keeps one side, for a single large cell in exact integers.
#pragma once

#include "numbers/problem.hpp"
#include "run/tree.hpp"
#include "subdivision/layers.hpp"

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

// The problem gives the guards, the outputs and the repeats of walls, and its hyperplanes are not
// used. The comments of this folder call the set where no guard is negative the box, although it
// may be any polyhedron. The normals of the guards and of the neurons on a region together must
// have full rank. If listing.is_pointed, those of the neurons alone must. Tests can pass a
// `least_bits` above 48 to get rounded arithmetic where doubles would be exact, and above 63 to
// rule out words.
std::shared_ptr<Tree> subdivision_tree(const Problem& problem, std::vector<Layer> layers,
                                       Listing listing, i64 least_bits, Interrupts& interrupts);

}  // namespace zerove
