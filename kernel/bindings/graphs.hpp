// Offers the graphs of --adjacency to Python. zerove/_kernel.pyi documents the names.
#pragma once

#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include "bindings/held_bytes.hpp"
#include "bindings/python.hpp"
#include "flats/faces/edge_graph.hpp"
#include "polyhedra/corner_graph.hpp"
#include "run/ead_rows.hpp"
#include "run/memory.hpp"

namespace zerove {

// Returns a poll that also throws if the process has nearly run out of memory.
inline std::function<void()> poll_signals_and_memory() {
  return [signals = poll_signals(), memory = MemoryGuard()] { signals(), memory.check(); };
}

// Keeps the batches of a search for edges as they are, until all have come.
class EdgeCollector {
 public:
  EdgeCollector() = default;
  EdgeCollector(const EdgeCollector&) = delete;

  void add(nanobind::handle records) {
    using Word = LineRecord::Word;
    const HeldBytes& held = held_.emplace_back(records);
    batches_.emplace_back(reinterpret_cast<const Word*>(held.data()), held.size() / sizeof(Word));
    memory_.check();
  }

  Graph graph(int rows, int dimension, int threads) const {
    Interrupts interrupts(poll_signals_and_memory());
    Team team(threads, interrupts);
    return edge_graph(batches_, rows, dimension, team);
  }

 private:
  std::vector<HeldBytes> held_;
  std::vector<LineRecord::Words> batches_;
  MemoryGuard memory_;
};

inline void bind_graphs(nanobind::module_& m) {
  namespace nb = nanobind;
  const auto without_gil = nb::call_guard<nb::gil_scoped_release>();

  nb::class_<Graph>(m, "Graph")
      .def("__len__", &Graph::size)
      .def("neighbours", &Graph::neighbours)
      .def(
          "rearranged",
          [](const Graph& graph, const std::vector<Graph::Node>& order, Graph::Node lines) {
            Interrupts interrupts(poll_signals_and_memory());
            return graph.rearranged(order, lines, interrupts);
          },
          without_gil);
  nb::class_<EadRows, TaskTree>(m, "EadRows").def(nb::init<const Graph&>(), nb::keep_alive<1, 2>());

  nb::class_<EdgeCollector>(m, "EdgeCollector")
      .def(nb::init<>())
      .def("add", &EdgeCollector::add)
      .def("graph", &EdgeCollector::graph, without_gil);

  m.def("corner_graph", [](const std::vector<std::shared_ptr<CornerList>>& lists) {
    nb::gil_scoped_release release;
    Interrupts interrupts(poll_signals_and_memory());
    return corner_graph(lists, interrupts);
  });
}

}  // namespace zerove
