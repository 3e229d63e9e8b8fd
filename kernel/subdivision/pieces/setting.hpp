// Everything about one subdivision that its threads share, whichever engine they run.
#pragma once

#include <optional>

#include "lp/open_cone.hpp"
#include "polyhedra/sparse_forms.hpp"
#include "subdivision/pieces/listing.hpp"
#include "subdivision/pieces/splitter.hpp"

namespace zerove {

struct Subdivision {
  // The arguments are those of subdivision_tree.
  Subdivision(const Problem& problem, std::vector<Layer> layers, Listing listing, i64 least_bits,
              Interrupts& interrupts);

  bool has_guards() const { return layers.infinity() > layers.neurons(); }
  // Returns the walls of `start` that are neurons. The tree's first steps choose their signs.
  std::span<const Wall> orthant_walls() const;

  const Layers layers;
  const Listing listing;
  // The cone from which the search starts. It has as many guards among its walls as it can, and the
  // first layer supplies the last ones. A bounded box needs none of those.
  const StartingCone start;
  // A cone of the first layer's neurons alone, if they have full rank. If there are guards, the
  // splitter needs this to decide whether regions are bounded.
  std::optional<StartingCone> row_cone;
  // If regions are listed among very many guards, these are their positive sides, and otherwise
  // there are none. A loose guard joins the walls of a cell only when a linear program runs into
  // it.
  const std::vector<int> loose_guards;
  // All rows, in the numbering of `layers`, if linear programs are needed.
  std::optional<ConeRows> sides;
  // For each row, the one under which Problem::repeats lists its hyperplane. This is empty unless
  // walls are listed.
  std::vector<int> originals;
  // The forms whose values are printed. They are absent if they are the coordinates themselves.
  std::optional<SparseForms<Big>> outputs;
  // The columns of those forms, if regions are listed. They are the origin and then the axes of the
  // flat in which the regions lie, as homogeneous vectors of the user's space.
  Matrix flat_axes;
};

}  // namespace zerove
