// The entry to this folder, which lists the regions of an arrangement or of a ReLU network.
//
// The space is split in two by a row that crosses it, and each half is split again, depth first.
// When no row of a layer crosses a piece any more, the next layer takes over. The leaves of this
// binary tree are the regions. docs/internals/proofs.md describes the method.
//
// The engines are here:
//
//   halving_walker.hpp the walk through the tree, which all engines share
//   subdivision.cpp    the engine that splits pieces by their corners
//   program_walker.hpp the engine that splits them by linear programs, for high dimensions
//   mixed_walker.hpp   the engine that uses both ways, within a polyhedron of many rows
//   cell_programs.hpp  one split by linear programs, and what is printed for such a cell
//   cell_path.hpp      those of the cells on the current path that are kept in memory
//
// layers/ holds the input:
//
//   layers.hpp         its rows, rounded once and shared by all threads
//   row_groups.hpp     a sparse layer as small dense blocks
//   exact_forms.hpp    the exact forms of the later layers, computed on demand
//
// pieces/ makes the nodes of the tree:
//
//   listing.hpp        what is to be listed
//   setting.hpp        all that the threads share
//   piece.hpp          a piece's corners, edges and walls
//   polygon.hpp        the order of the corners around a polygon
//   piece_rows.hpp     the rounded forms of all rows on the current piece
//   grouped_rows.hpp   how those are made if layers are sparse or carry rows
//   leads.cpp          the forms of the differences between outputs
//   corner_values.hpp  proved signs and coordinates at a corner
//   splitter.hpp       one split, with splitter_lines.cpp for a piece that contains lines
//   piece_nodes.hpp    a piece with the rows that cross it, which is a node of the tree
//
// leaves/ prints the regions, and maps/ adds their affine maps:
//
//   leaves.hpp         what is printed for a region
//   point_printer.hpp  points in the user's coordinates
//   interior.hpp       a point inside a region, which grid_points.hpp makes short
//   rounding_check.hpp whether that point is still inside after rounding to doubles
//   whole_region.hpp   the walls of a region and whether it is bounded, by linear programs
//   orbit_sieve.hpp    whether a region stands for its orbit under a small group
//   class_parts.hpp    the parts of a region on which one class wins
//   surface.hpp        what is printed for a mesh
//
// ranges/ bounds a network's outputs:
//
//   output_bounds.hpp  their enclosure on a piece, which also prunes the search for a mesh
//   extremes.hpp       the search for their least and greatest values
//
// This algorithm keeps both sides of each cut, for very many small pieces with rounded corners. The
// one in polyhedra/ keeps one side, for a single large cell in exact integers.
#pragma once

#include "subdivision/layers/layers.hpp"
#include "subdivision/pieces/listing.hpp"

namespace zerove {

// The problem gives the guards, the outputs and the repeats of walls, and its hyperplanes are not
// used. The comments of this folder call the set where no guard is negative the box, although it
// may be any polyhedron. The normals of the guards and of the neurons on a region together must
// have full rank. If listing.is_pointed, those of the neurons alone must. Tests can pass a
// `least_bits` above 48 to get rounded arithmetic where doubles would be exact, and above 63 to
// rule out words.
std::shared_ptr<Tree> subdivision_tree(const Problem& problem, std::vector<Layer> layers,
                                       Listing listing, i64 least_bits, Interrupts& interrupts);

}  // namespace zerove
