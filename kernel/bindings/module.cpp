// Defines the Python module zerove._kernel, whose names zerove/_kernel.pyi documents. Each section
// below binds one part of the kernel. They share a file because nanobind's headers are slow to
// compile.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include "bindings/chores.hpp"
#include "bindings/extremes.hpp"
#include "bindings/f_vector.hpp"
#include "bindings/facet_orbits.hpp"
#include "bindings/floating_point.hpp"
#include "bindings/fractions.hpp"
#include "bindings/graphs.hpp"
#include "bindings/groups.hpp"
#include "bindings/growing_cone.hpp"
#include "bindings/held_bytes.hpp"
#include "bindings/layers.hpp"
#include "bindings/maps.hpp"
#include "bindings/path_printer.hpp"
#include "bindings/polytopes.hpp"
#include "bindings/process_run.hpp"
#include "bindings/set_up.hpp"
#include "checks/certifier.hpp"
#include "checks/near_miss.hpp"
#include "flats/best/trees.hpp"
#include "flats/faces/trees.hpp"
#include "flats/lattice/trees.hpp"
#include "flats/modular/trees.hpp"
#include "flats/regions/trees.hpp"
#include "flats/symmetry/trees.hpp"
#include "flats/vertices/trees.hpp"
#include "lanes/processor.hpp"
#include "lp/linear_program.hpp"
#include "polyhedra/cutter.hpp"
#include "region_orbits/trees.hpp"
#include "reverse_search/trees.hpp"
#include "run/memory.hpp"
#include "subdivision/subdivision.hpp"
#include "text/incidence.hpp"

namespace nb = nanobind;
using namespace zerove;
using std::string;

namespace {

// ---- What all sections use

// Every entry that may compute in floating point takes one of these two guards.
const auto kWithGil = nb::call_guard<DefaultFloatingPoint>();
const auto kWithoutGil = nb::call_guard<DefaultFloatingPoint, nb::gil_scoped_release>();

// Copies a zerove._geometry.Problem.
Problem to_problem(nb::handle problem) {
  const int dimension = nb::cast<int>(problem.attr("dimension"));
  auto matrix = [&](const char* name) { return to_matrix(problem.attr(name), dimension + 1); };
  return {dimension,
          matrix("hyperplanes"),
          matrix("guards"),
          matrix("outputs"),
          nb::cast<bool>(problem.attr("one_cell")),
          nb::cast<std::vector<std::vector<int>>>(problem.attr("repeats")),
          nb::cast<bool>(problem.attr("directions"))};
}

// ---- Settings of the process

void bind_settings(nb::module_& m) {
  m.def("call_in_default_environment", [](nb::callable work) { return work(); }, kWithGil);
  m.def("set_memory_limit", [](double bytes) { memory_limit = bytes; });
  m.def("vector_paths", vector_paths);
  m.def("set_interrupt_check", [](nb::callable check) { interrupt_check = check.release(); });
}

// ---- Text: how rows are written and read back

// Each of `points` is a tuple of its homogeneous coordinates, its rows and the size of its orbit.
nb::bytes render(const Style& style, nb::handle points) {
  Interrupts interrupts(poll_signals());
  const Legend legend;
  Printer printer(style, legend, interrupts);
  size_t width = 0;
  for (nb::handle point : points) {
    width = width ? width : nb::len(nb::object(point[0]));
    printer.incidence = nb::cast<std::vector<int>>(point[1]);
    printer.orbit_size = to_big(point[2]);
    printer.print<Gmp>(to_row(point[0], width));
  }
  printer.flush();
  return nb::bytes(printer.text.data(), printer.text.size());
}

nb::tuple without_incidence(nb::handle text, size_t number, std::string_view at_infinity) {
  Buffer rows, listed;
  const HeldBytes held(text);
  split_incidence({held.data(), held.size()}, number, at_infinity, rows, listed);
  return nb::make_tuple(nb::bytes(rows.data(), rows.size()),
                        nb::bytes(listed.data(), listed.size()));
}

void bind_text(nb::module_& m) {
  nb::class_<Style>(m, "Style")
      .def("__init__", [](Style* style, int numbers, string open, string between, string close,
                          string before_rows, string between_rows, std::vector<string> row_names,
                          string before_size, string before_signs, string before_bounded) {
        new (style) Style{Numbers(numbers), open,      between,     close,        before_rows,
                          between_rows,     row_names, before_size, before_signs, before_bounded};
      });
  m.def("render", render, kWithGil);
  m.def("split_incidence", without_incidence);
  m.def("read_fractions", read_fractions);
}

// ---- Trees: dividing and sampling any search

std::vector<Path> task_ends(const Tree& tree, Path start, Path stop, double grain, size_t most) {
  Interrupts interrupts(poll_signals());
  return tree.task_ends({start, stop}, grain, most, interrupts);
}

std::vector<Sample> samples(const Tree& tree, const Style& style, double grain, size_t count,
                            u64 seed) {
  Interrupts interrupts(poll_signals());
  return tree.samples(style, grain, count, seed, interrupts);
}

std::pair<std::vector<std::pair<Path, Path>>, u64> deal(const Tree& tree, u64 number, u64 total) {
  Interrupts interrupts(poll_signals());
  ShardRanges shard = tree.deal(number, total, interrupts);
  std::vector<std::pair<Path, Path>> pairs;
  for (Range& range : shard.ranges)
    pairs.emplace_back(std::move(range.start), std::move(range.stop));
  return {std::move(pairs), shard.depth};
}

void bind_trees(nb::module_& m) {
  nb::class_<Sample>(m, "Sample")
      .def_ro("path", &Sample::path)
      .def_ro("weight", &Sample::weight)
      .def_ro("seconds", &Sample::seconds)
      .def_ro("vertices", &Sample::vertices)
      .def_ro("bytes", &Sample::bytes)
      .def_ro("tally", &Sample::tally);
  nb::class_<TaskTree>(m, "TaskTree");
  nb::class_<Tree, TaskTree>(m, "Tree")
      .def_ro("arithmetic", &Tree::arithmetic)
      .def_ro("bits", &Tree::bits)
      .def_ro("has_root", &Tree::has_root)
      .def_ro("end", &Tree::end)
      .def("task_ends", task_ends, kWithoutGil)
      .def("samples", samples, kWithoutGil)
      .def("deal", deal, kWithoutGil);
}

// ---- Runs: searching a tree on threads

// Lets Python read a batch's text in place, through the buffer protocol.
int batch_bytes(PyObject* self, Py_buffer* view, int flags) {
  static char nothing;
  const Buffer& text = nb::inst_ptr<Batch>(self)->text;
  return PyBuffer_FillInfo(view, self, text.size() ? text.data() : &nothing, text.size(), 1, flags);
}

PyType_Slot batch_slots[] = {{Py_bf_getbuffer, reinterpret_cast<void*>(batch_bytes)}, {}};

void start_run(ProcessRun* made, std::shared_ptr<TaskTree> tree,
               std::vector<std::pair<Path, Path>> pairs, const Style& style, double grain,
               size_t bytes, int threads) {
  std::vector<Range> ranges;
  for (auto& [start, stop] : pairs) ranges.push_back({start, stop});
  new (made) ProcessRun(
      std::make_unique<Run>(tree, ranges, style, TaskSize{grain, bytes}, threads, poll_signals()));
}

void bind_runs(nb::module_& m) {
  nb::class_<Batch>(m, "Batch", nb::type_slots(batch_slots))
      .def_ro("vertices", &Batch::vertices)
      .def_ro("end", &Batch::end)
      .def_ro("tally", &Batch::tally)
      .def("view",
           [](nb::handle batch) { return nb::steal(PyMemoryView_FromObject(batch.ptr())); });
  nb::class_<ProcessRun>(m, "Run")
      .def("__init__", start_run, kWithGil)
      .def("next", &ProcessRun::next, kWithoutGil)
      .def("stop", &ProcessRun::stop, kWithoutGil);
}

// ---- Searches: making the tree of each kind of result

// Sets up a search that also takes the group of these generators.
template <auto make>
std::shared_ptr<Tree> make_symmetric_tree(nb::handle python_problem,
                                          std::vector<Permutation> generators, nb::handle order,
                                          i64 least_bits) {
  auto with_group = [=](Problem problem, Big order, Interrupts& interrupts) {
    Group group(problem.hyperplanes.size() + 1, generators, order, interrupts);
    return make(std::move(problem), std::move(group), least_bits, interrupts);
  };
  return set_up(with_group, to_problem(python_problem), to_big(order));
}

// Sets up a list of flats. An order of 0 stands for no group, and a rank of −1 for all ranks.
std::shared_ptr<Tree> make_tree_of_flats(nb::handle problem, std::vector<Permutation> generators,
                                         nb::handle order, int rank, i64 least_bits) {
  auto make = [=](Problem problem, Big prime, Big order, Interrupts& interrupts) {
    std::optional<Group> group;
    if (order != 0) group.emplace(problem.hyperplanes.size() + 1, generators, order, interrupts);
    const auto only = rank < 0 ? std::nullopt : std::optional(rank);
    return flat_tree(std::move(problem), prime, std::move(group), only, least_bits, interrupts);
  };
  return set_up(make, to_problem(problem), to_big(problem.attr("prime")), to_big(order));
}

std::shared_ptr<Tree> make_symmetric_face_tree(nb::handle problem,
                                               std::vector<Permutation> generators,
                                               nb::handle order, i64 least_bits) {
  auto make = [=](Problem problem, Big prime, Big order, Interrupts& interrupts) {
    Group group(problem.hyperplanes.size() + 1, generators, order, interrupts);
    return symmetric_face_tree(std::move(problem), prime, std::move(group), least_bits, interrupts);
  };
  return set_up(make, to_problem(problem), to_big(problem.attr("prime")), to_big(order));
}

void bind_searches(nb::module_& m) {
  m.def(
      "vertex_tree",
      [](nb::handle problem, i64 least_bits, bool for_shards) {
        return set_up(vertex_tree, to_problem(problem), least_bits, for_shards);
      },
      kWithGil);
  m.def(
      "region_tree",
      [](nb::handle problem, i64 least_bits) {
        return set_up(region_tree, to_problem(problem), least_bits);
      },
      kWithGil);
  m.def(
      "modular_tree",
      [](nb::handle problem, int goal, bool for_shards) {
        return set_up(modular_tree, to_problem(problem), to_big(problem.attr("prime")),
                      ModularGoal(goal), for_shards);
      },
      kWithGil);
  m.def(
      "modular_symmetric_tree",
      [](nb::handle problem, int goal, std::vector<Permutation> generators, nb::handle order) {
        auto with_group = [=](Problem problem, Big prime, Big order, Interrupts& interrupts) {
          Group group(problem.hyperplanes.size() + 1, generators, order, interrupts);
          return modular_symmetric_tree(std::move(problem), std::move(prime), ModularGoal(goal),
                                        std::move(group), interrupts);
        };
        return set_up(with_group, to_problem(problem), to_big(problem.attr("prime")),
                      to_big(order));
      },
      kWithGil);
  m.def(
      "best_region_tree",
      [](nb::handle problem, std::vector<i64> weights, Candidate known, i64 least_bits) {
        return set_up(best_region_tree, to_problem(problem), std::move(weights), known, least_bits);
      },
      kWithGil);
  m.def(
      "face_tree",
      [](nb::handle problem, i64 least_bits) {
        return set_up(face_tree, to_problem(problem), least_bits);
      },
      kWithGil);
  m.def(
      "edge_tree",
      [](nb::handle problem, bool for_graph, i64 least_bits) {
        return set_up(edge_tree, to_problem(problem), for_graph, least_bits);
      },
      kWithGil);
  m.def(
      "lex_tree",
      [](nb::handle problem, int sought, i64 least_bits) {
        return set_up(lex_tree, to_problem(problem), Sought(sought), least_bits);
      },
      kWithGil);
  m.def("orbit_tree", make_symmetric_tree<orbit_tree>, kWithGil);
  m.def("symmetric_region_tree", make_symmetric_tree<symmetric_region_tree>, kWithGil);
  m.def("symmetric_face_tree", make_symmetric_face_tree, kWithGil);
  m.def("flat_tree", make_tree_of_flats, kWithGil);
  m.def(
      "subdivision_tree",
      [](nb::handle python_problem, nb::handle layers, int what, bool only_bounded, bool is_pointed,
         bool by_programs, bool with_walls, bool by_classes, i64 least_bits) {
        Problem problem = to_problem(python_problem);
        const size_t width = problem.dimension + 1;
        const Listing listing{Listed(what), only_bounded, is_pointed,
                              by_programs,  with_walls,   by_classes};
        return set_up(subdivision_tree, std::move(problem), to_layers(layers, width), listing,
                      least_bits);
      },
      kWithGil);
  m.def(
      "map_tree",
      [](nb::handle python_problem, nb::handle layers, int what, bool is_pointed, bool by_classes,
         nb::handle maps) {
        Problem problem = to_problem(python_problem);
        const size_t width = problem.dimension + 1;
        return set_up(map_tree, std::move(problem), to_layers(layers, width),
                      Listing{Listed(what), false, is_pointed, false, false, by_classes},
                      to_map_setting(maps, width));
      },
      kWithGil);
  m.def("read_maps", read_maps);
  m.def(
      "region_orbit_tree",
      [](nb::handle python_problem, nb::handle layers, bool only_bounded, bool is_pointed,
         bool by_programs, bool with_walls, nb::handle group, bool sifts, i64 least_bits) {
        Problem problem = to_problem(python_problem);
        const size_t width = problem.dimension + 1;
        SideGroup sides{nb::cast<std::vector<int>>(group.attr("sides")),
                        nb::cast<std::vector<Permutation>>(group.attr("generators")),
                        to_big(group.attr("order")), to_matrix(group.attr("form"), width)};
        return set_up(region_orbit_tree, std::move(problem), to_layers(layers, width),
                      Listing{Listed::regions, only_bounded, is_pointed, by_programs, with_walls},
                      std::move(sides), sifts, least_bits);
      },
      kWithGil);
}

// ---- Polyhedra: cutting a cone by its rows

bool advance(Cutter& cutter, int threads, size_t most_corners) {
  return cutter.advance(threads, most_corners, poll_signals());
}

std::vector<std::vector<int>> rows_at_close_corners(const Cutter& cutter, double distance) {
  Interrupts interrupts(poll_signals());
  return cutter.rows_at_close_corners(distance, interrupts);
}

void make_cutter(Cutter* made, nb::handle problem, int order, nb::bytes doubles, i64 least_bits) {
  new (made) Cutter(to_problem(problem), Cutter::Order(order), to_doubles(doubles), least_bits);
}

nb::list sorted_corners(const Cutter& cutter, int threads) {
  Matrix corners = [&] {
    nb::gil_scoped_release release;
    Interrupts interrupts(poll_signals());
    Team team(threads, interrupts);
    return cutter.sorted_corners(team);
  }();
  nb::list rows;
  for (auto& corner : corners) {
    rows.append(to_python(std::exchange(corner, {})));
    if (PyErr_CheckSignals()) throw nb::python_error();
  }
  return rows;
}

nb::list integer_rows(nb::bytes bytes, size_t width) {
  const std::vector<double> doubles = to_doubles(bytes);
  std::vector<Big> row;
  nb::list rows;
  for (size_t at = 0; at + width <= doubles.size(); at += width) {
    to_integers(std::span(doubles).subspan(at, width), row), rows.append(to_python(row));
    if (PyErr_CheckSignals()) throw nb::python_error();
  }
  return rows;
}

void bind_polyhedra(nb::module_& m) {
  m.def("integer_rows", integer_rows, kWithGil);
  nb::class_<Cutter>(m, "Cutter")
      .def("__init__", make_cutter, kWithGil)
      .def("keep_edges", &Cutter::keep_edges)
      .def("advance", advance, kWithoutGil)
      .def("sorted_corners", sorted_corners, kWithGil)
      .def("rows_at_close_corners", rows_at_close_corners, kWithoutGil)
      .def(
          "progress",
          [](const Cutter& cutter) {
            return std::pair(cutter.corners.load(), double(cutter.rows_done) / cutter.rows);
          },
          kWithGil)
      .def("arithmetic", &Cutter::arithmetic)
      .def(
          "count",
          [](const Cutter& cutter, int kind) {
            Interrupts interrupts(poll_signals());
            return cutter.count(Cutter::Kind(kind), interrupts);
          },
          kWithoutGil)
      .def(
          "list",
          [](const Cutter& cutter, int kind) {
            Interrupts interrupts(poll_signals());
            return cutter.list(Cutter::Kind(kind), interrupts);
          },
          kWithoutGil);
}

// ---- Linear programs

nb::object maximize(LinearProgram& program, nb::handle objective) {
  std::vector<Big> form = to_row(objective, program.width());
  const auto found = [&] {
    nb::gil_scoped_release release;
    Interrupts interrupts(poll_signals());
    return program.maximize(std::move(form), interrupts);
  }();
  return found ? nb::object(to_python(*found)) : nb::none();
}

nb::tuple solve(const LinearProgram& program, nb::handle objective) {
  std::vector<Big> form = to_row(objective, program.width());
  const auto [point, ray, weight, multipliers] = [&] {
    nb::gil_scoped_release release;
    Interrupts interrupts(poll_signals());
    return program.solve(std::move(form), interrupts);
  }();
  return nb::make_tuple(to_python(point), to_python(ray), to_python(weight),
                        to_python(multipliers));
}

void bind_programs(nb::module_& m) {
  nb::class_<LinearProgram>(m, "LinearProgram")
      .def(
          "__init__",
          [](LinearProgram* made, nb::handle rows, size_t width) {
            new (made) LinearProgram(construct<LinearProgram>(to_matrix(rows, width), width));
          },
          kWithGil)
      .def("maximize", maximize, kWithGil)
      .def("solve", solve, kWithGil);
  nb::class_<GrowingCone>(m, "GrowingCone")
      .def(
          "__init__",
          [](GrowingCone* made, nb::handle rows, size_t width, i64 least_bits) {
            new (made) GrowingCone(construct<ConeRows>(to_matrix(rows, width), width, least_bits));
          },
          kWithGil)
      .def("add_from", &GrowingCone::add_from, kWithoutGil)
      .def("conflict", &GrowingCone::conflict)
      .def("facets", &GrowingCone::facets, kWithoutGil)
      .def("steps", [](const GrowingCone& cone) { return cone.steps.load(); })
      .def("effort", &GrowingCone::effort);
}

// ---- Checks: verifying results, and noticing rounded input

std::vector<int> near_miss(nb::handle rows, size_t width, size_t equations, double tolerance,
                           size_t lines, size_t work) {
  return closest_near_miss(to_matrix(rows, width), equations, {tolerance, lines, work});
}

void bind_point_list(nb::module_& m) {
  nb::class_<PointList>(m, "PointList")
      .def(nb::init<size_t>())
      .def_prop_ro("width", &PointList::width)
      .def("__len__", &PointList::size)
      .def("__getitem__",
           [](const PointList& points, size_t i) {
             if (i >= points.size()) throw nb::index_error();
             std::vector<Big> point;
             points.get(i, point);
             return to_python(point);
           })
      .def("append",
           [](PointList& points, nb::handle row) { points.append(to_row(row, points.width())); })
      .def(
          "append_lines",
          [](PointList& points, std::string_view text, size_t at, size_t most, int threads,
             bool only_points) {
            Interrupts interrupts(poll_signals());
            Team team(threads, interrupts);
            return at + points.append_lines(text.substr(at), most, only_points, team);
          },
          kWithGil)
      .def("directions", &PointList::directions)
      .def("remove", &PointList::remove)
      .def(
          "project",
          [](PointList& points, nb::handle direction) {
            Interrupts interrupts(poll_signals());
            points.project(to_row(direction, points.width()), interrupts);
          },
          kWithGil)
      .def(
          "repeats",
          [](PointList& points) {
            Interrupts interrupts(poll_signals());
            return points.repeats(interrupts);
          },
          kWithoutGil)
      .def(
          "first_absent",
          [](PointList& points, const PointList& others) {
            Interrupts interrupts(poll_signals());
            return points.first_absent(others, interrupts);
          },
          kWithoutGil);
}

void bind_checks(nb::module_& m) {
  m.def("near_miss", near_miss, kWithGil);
  bind_point_list(m);
  nb::class_<Certifier>(m, "Certifier")
      .def(
          "__init__",
          [](Certifier* made, size_t width, nb::handle rows, nb::handle equations,
             nb::handle guards, size_t rank) {
            new (made)
                Certifier(construct<Certifier>(to_matrix(rows, width), to_matrix(equations, width),
                                               to_matrix(guards, width), rank));
          },
          kWithGil)
      .def("first_doubtful", &Certifier::first_doubtful, kWithoutGil);
}

}  // namespace

NB_MODULE(_kernel, m) {
  throw_when_memory_runs_out();
  // A program may exit with an unfinished iterator, whose objects are then not leaks.
  nb::set_leak_warnings(false);

  bind_settings(m);
  bind_text(m);
  bind_trees(m);  // This binds TaskTree, which must come before the classes derived from it.
  bind_runs(m);
  bind_searches(m);
  bind_polytopes(m);
  bind_polyhedra(m);
  bind_programs(m);
  bind_graphs(m);
  bind_chores(m);
  bind_f_vector(m);
  bind_extremes<to_problem>(m);
  bind_groups(m);
  bind_facet_orbits(m);
  bind_path_printer(m);
  bind_checks(m);
}
