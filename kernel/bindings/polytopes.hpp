// Offers volumes, narrow cones and the cutter's corners as values to Python. zerove/_kernel.pyi
// documents the names.
#pragma once

#include <nanobind/stl/vector.h>

#include "bindings/floating_point.hpp"
#include "bindings/fractions.hpp"
#include "numbers/primitive.hpp"
#include "polyhedra/cutter.hpp"
#include "polyhedra/narrow_cone.hpp"
#include "polyhedra/volume.hpp"
#include "run/abandonable.hpp"

namespace zerove {

// Returns the tuple of make(0), …, make(size − 1), none of which may lead back to it.
template <class Make>
nanobind::object tuple_of(size_t size, Make make) {
  nanobind::object tuple = owned(PyTuple_New(size));
  for (size_t i = 0; i < size; ++i) PyTuple_SetItem(tuple.ptr(), i, make(i).release().ptr());
  return untracked(std::move(tuple));
}

// Returns a tuple of what `convert` makes of each listed corner, and a tuple of the rows through
// each. Those are numbered from `first_row`.
template <class Convert>
nanobind::tuple corner_values(const CornerList& list, int first_row, Convert convert) {
  std::vector<Big> point;
  std::vector<int> rows;
  auto point_at = [&](size_t place) {
    if (PyErr_CheckSignals()) throw nanobind::python_error();
    return list.outputs_at(place, point), convert(point);
  };
  auto rows_at = [&](size_t place) {
    list.hyperplanes_at(place, rows);
    return tuple_of(rows.size(), [&](size_t i) { return nanobind::int_(first_row + rows[i]); });
  };
  return nanobind::make_tuple(tuple_of(list.size, point_at), tuple_of(list.size, rows_at));
}

inline nanobind::tuple corners_in_integers(const CornerList& list) {
  return corner_values(list, 0,
                       [](auto& point) { return make_primitive(point), to_python(point); });
}

inline nanobind::tuple corners_in_fractions(const CornerList& list) {
  FractionMaker make;
  mpq_class coordinate;
  return corner_values(list, 1, [&](const auto& point) {
    if (point[0] == 0) throw std::invalid_argument("a ray has no coordinates in fractions");
    return tuple_of(point.size() - 1, [&](size_t j) {
      coordinate.get_num() = point[1 + j], coordinate.get_den() = point[0];
      return coordinate.canonicalize(), make(coordinate);
    });
  });
}

// A polytope, and how far the work on its volume is. The work may outlive Python's object.
struct Volume {
  struct Shared {
    Polytope polytope;
    std::atomic<double> share_done = 0;
  };
  std::shared_ptr<Shared> shared = std::make_shared<Shared>();

  nanobind::tuple bounds(i64 bits) const {
    auto work = [shared = shared, bits](Interrupts& interrupts) {
      return normalized_volume(shared->polytope, bits, shared->share_done, interrupts);
    };
    const auto [low, high] = [&] {
      nanobind::gil_scoped_release release;
      return run_abandonable_unless_brief(work, poll_signals());
    }();
    FractionMaker make;
    return nanobind::make_tuple(make(low), make(high));
  }
};

// The rows of a narrow cone, and how far the search for its facets is.
struct NarrowCone {
  Matrix rows;
  size_t width;
  std::atomic<size_t> rows_done = 0;
};

inline void bind_polytopes(nanobind::module_& m) {
  namespace nb = nanobind;
  const auto with_gil = nb::call_guard<DefaultFloatingPoint>();
  const auto without_gil = nb::call_guard<DefaultFloatingPoint, nb::gil_scoped_release>();
  nb::class_<CornerList, TaskTree>(m, "CornerList")
      .def_ro("size", &CornerList::size)
      .def("in_integers", corners_in_integers)
      .def("in_fractions", corners_in_fractions);
  nb::class_<Volume>(m, "Volume")
      .def("__init__",
           [](Volume* made, nb::handle points, nb::handle rows, size_t width,
              std::vector<std::vector<Index>> points_on_rows) {
             Volume volume;
             volume.shared->polytope = {to_matrix(points, width), to_matrix(rows, width),
                                        std::move(points_on_rows)};
             new (made) Volume(std::move(volume));
           })
      .def("bounds", &Volume::bounds, with_gil)
      .def("share_done", [](const Volume& volume) { return volume.shared->share_done.load(); });
  nb::class_<NarrowCone>(m, "NarrowCone")
      .def("__init__", [](NarrowCone* made, nb::handle rows,
                          size_t width) { new (made) NarrowCone{to_matrix(rows, width), width}; })
      .def(
          "facets",
          [](NarrowCone& cone) {
            Interrupts interrupts(poll_signals());
            return narrow_facet_rows(cone.rows, cone.width, cone.rows_done, interrupts);
          },
          without_gil)
      .def("rows_done", [](const NarrowCone& cone) { return cone.rows_done.load(); });
}

}  // namespace zerove
