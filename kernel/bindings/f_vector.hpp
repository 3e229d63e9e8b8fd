// Offers the count of a polyhedron's faces to Python. zerove/_kernel.pyi documents the names.
#pragma once

#include "bindings/floating_point.hpp"
#include "bindings/graphs.hpp"
#include "polyhedra/f_vector.hpp"

namespace zerove {

inline void bind_f_vector(nanobind::module_& m) {
  namespace nb = nanobind;
  m.def("cone_dimension", [](const Cutter& cutter) { return cutter.skeleton().dimension(); });
  nb::class_<FaceCount>(m, "FaceCount")
      .def(nb::init<Cutter&, bool, bool>(), nb::keep_alive<1, 2>())
      .def("faces_so_far", [](FaceCount& count) { return to_python(count.faces_so_far()); })
      .def(
          "f_vector",
          [](FaceCount& count, int threads) {
            return to_python([&] {
              nb::gil_scoped_release release;
              Interrupts interrupts(poll_signals_and_memory());
              return count.f_vector(threads, interrupts);
            }());
          },
          nb::call_guard<DefaultFloatingPoint>());
}

}  // namespace zerove
