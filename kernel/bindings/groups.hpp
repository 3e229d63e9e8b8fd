// Offers the order of a permutation group to Python. zerove/_kernel.pyi documents the names.
#pragma once

#include <nanobind/stl/vector.h>

#include "bindings/python.hpp"
#include "flats/symmetry/group_order.hpp"

namespace zerove {

inline void bind_groups(nanobind::module_& m) {
  m.def("group_order", [](size_t points, const std::vector<Permutation>& generators,
                          const std::vector<RowNumber>& base) {
    return to_python([&] {
      nanobind::gil_scoped_release release;
      Interrupts interrupts(poll_signals());
      return group_order(points, generators, base, interrupts);
    }());
  });
}

}  // namespace zerove
