// Offers to Python the chores that a reader can share with the threads of its run.
// zerove/_kernel.pyi documents the names.
#pragma once

#include <nanobind/stl/string.h>
#include <nanobind/stl/unique_ptr.h>

#include "bindings/held_bytes.hpp"
#include "bindings/python.hpp"
#include "run/run.hpp"
#include "text/graph.hpp"

namespace zerove {

// A chore with all that it reads and writes. A run's threads get only the Chore, so they never free
// an object of Python's.
struct HeldChore {
  ~HeldChore() {
    if (chore) chore->cancel();
  }

  std::vector<HeldBytes> held;
  Buffer text;  // What the chore prints, if anything.
  std::shared_ptr<Chore> chore;
};

inline std::unique_ptr<HeldChore> copying_chore(nanobind::handle pieces, nanobind::handle target) {
  auto made = std::make_unique<HeldChore>();
  size_t size = 0;
  for (nanobind::handle piece : pieces) size += made->held.emplace_back(piece).size();
  if (made->held.emplace_back(target, PyBUF_WRITABLE).size() != size)
    throw std::invalid_argument("the pieces must fill the target");
  made->chore = std::make_shared<Chore>([&held = made->held] {
    char* at = held.back().data();
    for (size_t i = 0; i + 1 < held.size(); ++i)
      at = std::copy_n(held[i].data(), held[i].size(), at);
  });
  return made;
}

inline std::unique_ptr<HeldChore> neighbours_chore(const Graph& graph, nanobind::handle rows,
                                                   size_t first, std::string open, char between,
                                                   std::string close) {
  auto made = std::make_unique<HeldChore>();
  const HeldBytes& held = made->held.emplace_back(rows);
  made->chore = std::make_shared<Chore>([=, &graph, &held, &text = made->text] {
    graph.add_field({held.data(), held.size()}, first, {open, close, between}, text);
  });
  return made;
}

// Lets Python read what a chore has printed in place, through the buffer protocol.
inline int chore_bytes(PyObject* self, Py_buffer* view, int flags) {
  static char nothing;
  const Buffer& text = nanobind::inst_ptr<HeldChore>(self)->text;
  return PyBuffer_FillInfo(view, self, text.size() ? text.data() : &nothing, text.size(), 1, flags);
}

inline void bind_chores(nanobind::module_& m) {
  namespace nb = nanobind;
  static PyType_Slot slots[] = {{Py_bf_getbuffer, reinterpret_cast<void*>(chore_bytes)}, {}};

  nb::class_<HeldChore>(m, "Chore", nb::type_slots(slots))
      .def("offer", [](HeldChore& held, Batch& batch) { batch.offer(held.chore); })
      .def("finish", [](nb::handle self) {
        Chore& chore = *nb::cast<HeldChore&>(self).chore;
        {
          nb::gil_scoped_release release;
          chore.finish();
        }
        return owned(PyMemoryView_FromObject(self.ptr()));
      });
  m.def("copying_chore", copying_chore);
  m.def("neighbours_chore", neighbours_chore, nb::keep_alive<0, 1>());
  m.def("prefer_huge_pages", [](nb::handle array) {
    const HeldBytes held(array);
    prefer_huge_pages(held.data(), held.size());
  });
}

}  // namespace zerove
