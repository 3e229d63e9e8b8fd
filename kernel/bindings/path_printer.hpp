// Offers the filter for algebraic vertices to Python. zerove/_kernel.pyi documents the names.
#pragma once

#include "bindings/floating_point.hpp"
#include "bindings/python.hpp"
#include "flats/modular/path_printer.hpp"

namespace zerove {

// Each ball is a tuple of three floats. Throws unless each row has `width` of them.
inline PathPrinter::Balls to_balls(nanobind::handle rows, size_t width) {
  PathPrinter::Balls balls;
  for (nanobind::handle row : rows) {
    balls.emplace_back();
    for (nanobind::handle x : row) {
      auto part = [&](int i) { return nanobind::cast<double>(x[i]); };
      balls.back().push_back({part(0), part(1), part(2)});
    }
    if (balls.back().size() != width) throw std::invalid_argument("rows must be of one length");
    if (PyErr_CheckSignals()) throw nanobind::python_error();
  }
  return balls;
}

inline void bind_path_printer(nanobind::module_& m) {
  namespace nb = nanobind;
  auto make = [](PathPrinter* made, size_t width, nb::handle rows, nb::handle chart,
                 nb::handle guards, nb::handle residues) {
    std::optional<PathSolver<ResidueArithmetic>> solver;
    if (!residues.is_none())
      solver.emplace(ResidueArithmetic{to_big(residues[0])}, to_matrix(residues[1], width),
                     to_matrix(residues[2], width));
    new (made) PathPrinter({{}, to_balls(rows, width), to_balls(chart, width)},
                           to_balls(guards, width), std::move(solver));
  };
  auto print = [](PathPrinter& paths, const Style& style, nb::bytes lines, size_t at) {
    Interrupts interrupts(poll_signals());
    const Legend legend;
    Printer printer(style, legend, interrupts);
    const auto rest = std::string_view(lines.c_str(), lines.size()).substr(at);
    const auto printed = [&] {
      nb::gil_scoped_release release;
      return paths.print(rest, printer, interrupts);
    }();
    const nb::bytes text(printer.text.data(), printer.text.size());
    return nb::make_tuple(text, printed.vertices, at + printed.read);
  };
  nb::class_<PathPrinter>(m, "PathPrinter")
      .def("__init__", make, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("print", print, nb::call_guard<DefaultFloatingPoint>());
}

}  // namespace zerove
