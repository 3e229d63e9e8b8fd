// One face of a pointed cone, with all the exact geometry that adjacency decomposition needs.
#pragma once

#include <optional>
#include <variant>

#include "facet_orbits/point_set.hpp"

namespace zerove {

// A basis of the linear forms on a face, each given by its values. It is in reduced echelon form:
// a form is positive in the column of its pivot, and all others are zero there.
template <class Int>
struct FaceForms {
  // Each column is a point. The face's own points come first, and then the others of its parent.
  std::vector<RowNumber> columns;
  size_t own = 0;
  std::vector<size_t> pivots;
  std::vector<Int> values;
  // If the face is a facet of its parent, this is that facet's form at the parent's other points.
  std::vector<Int> normal;

  size_t rank() const { return pivots.size(); }
  std::span<Int> form(size_t j) { return {&values[j * columns.size()], columns.size()}; }
  const Int* operator[](size_t j) const { return &values[j * columns.size()]; }
};

// Threads may share a face. Its numbers are machine words wherever those suffice.
class Face {
 public:
  // Makes the whole cone. The points must lie strictly on one side of some hyperplane through the
  // origin.
  Face(const Matrix& points, Interrupts& interrupts);

  const PointSet& points() const { return points_; }
  size_t rank() const;

  // Returns the face that has these points. This face is its parent.
  Face face(const PointSet& points, Interrupts& interrupts) const;
  // Returns some facet that does not have this point of the face.
  PointSet facet_without(RowNumber point, Interrupts& interrupts) const;
  // Returns all facets, unless finding them takes more than this many steps.
  std::optional<PointSets> facets(double most_steps, Interrupts& interrupts) const;
  // This face must be a facet of its parent. Returns the parent's other facet through a facet of
  // it.
  PointSet neighbour(const PointSet& ridge, Interrupts& interrupts) const;

  // The next two methods are for a whole cone, and give coprime integers.

  // Returns the inner normal of a facet. The points must span the space.
  std::vector<Big> normal(const PointSet& facet, Interrupts& interrupts) const;
  // Returns a form that is zero at all points. They must not span the space.
  std::vector<Big> equation() const;

  // The face's pivots are a basis of its span, and the next two methods use it.

  // Returns the values of a facet's form there. Its values at all points are coprime integers.
  std::vector<Big> values_at_pivots(const PointSet& facet, Interrupts& interrupts) const;
  // Returns a facet that is negative at this combination of the pivots, unless the face contains
  // it.
  std::optional<PointSet> facet_that_excludes(const std::vector<Big>& factors,
                                              Interrupts& interrupts) const;

  // Returns this face as a cone of its own, whose points are numbered from 0 in the same order.
  Face alone() const;

  // The next two methods are for a face whose points are numbered from 0.

  // Says whether some linear map takes each point x to the point images[x] of the other face.
  bool maps_onto(const Face& other, const Permutation& images, Interrupts& interrupts) const;
  // Returns a basis of the linear forms, by their values at the points modulo a prime.
  std::vector<std::vector<std::uint32_t>> residues(std::uint32_t prime) const;

 private:
  using Forms = std::variant<FaceForms<i64>, FaceForms<Big>>;

  Face(PointSet points, Forms forms);
  // Changes to machine words if all values fit in them.
  void narrow();
  // Calls `work` on the forms, and once more in GMP if words overflow.
  auto exactly(const auto& work) const;

  PointSet points_;
  Forms forms_;
};

}  // namespace zerove
