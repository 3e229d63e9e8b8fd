// Offers the search for a network's extremes to Python. zerove/_kernel.pyi documents the names.
#pragma once

#include "bindings/floating_point.hpp"
#include "bindings/layers.hpp"
#include "bindings/set_up.hpp"
#include "subdivision/ranges/extremes.hpp"

namespace zerove {

inline std::vector<std::vector<Plateau>> to_plateaus(nanobind::handle objectives) {
  std::vector<std::vector<Plateau>> all;
  for (nanobind::handle plateaus : objectives) {
    all.emplace_back();
    for (nanobind::handle plateau : plateaus) {
      all.back().push_back({to_big(plateau[0]), {}});
      for (nanobind::handle exit : plateau[1])
        all.back().back().exits.push_back(
            {nanobind::cast<int>(exit[0]), nanobind::cast<int>(exit[1])});
    }
  }
  return all;
}

// `to_problem` copies a Problem from Python.
template <auto to_problem>
void bind_extremes(nanobind::module_& m) {
  namespace nb = nanobind;
  nb::class_<Extremes>(m, "Extremes")
      .def("progress",
           [](Extremes& search) { return nb::make_tuple(+search.pieces, +search.share_done); })
      .def(
          "find",
          [](Extremes& search, int threads) {
            const std::vector<Record> records = [&] {
              nb::gil_scoped_release release;
              Interrupts interrupts(poll_signals());
              return search.find(threads, interrupts);
            }();
            nb::list pairs;
            for (const auto& [numerator, point] : records)
              pairs.append(nb::make_tuple(to_python(numerator), to_python(point)));
            return pairs;
          },
          nb::call_guard<DefaultFloatingPoint>());
  m.def(
      "extremes",
      [](nb::handle python_problem, nb::handle layers, nb::handle plateaus) {
        Problem problem = to_problem(python_problem);
        const size_t width = problem.dimension + 1;
        auto make = [](auto&&... arguments) {
          return std::make_shared<Extremes>(std::forward<decltype(arguments)>(arguments)...);
        };
        return set_up(make, std::move(problem), to_layers(layers, width), to_plateaus(plateaus));
      },
      nb::call_guard<DefaultFloatingPoint>());
}

}  // namespace zerove
