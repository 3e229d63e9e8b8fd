// Converts integers between Python and GMP, and lets Python's signals stop the kernel. Only the
// bindings include this, so the algorithms know nothing of Python.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <functional>

#include "numbers/integers.hpp"

namespace zerove {

// Large integers are converted through hexadecimal text. Unlike decimal text, that takes linear
// time, and Python sets no limit on its length. The conversions are plain functions, because one of
// nanobind's type casters could not report that memory ran out.
inline Big to_big(nanobind::handle integer) {
  int overflow = 0;
  Big x(PyLong_AsLongAndOverflow(integer.ptr(), &overflow));
  if (overflow) {
    auto hex = nanobind::steal<nanobind::str>(PyNumber_ToBase(integer.ptr(), 16));
    if (hex.is_valid()) x.set_str(hex.c_str(), 0);
  }
  if (PyErr_Occurred() || PyErr_CheckSignals()) throw nanobind::python_error();
  return x;
}

// Throws std::invalid_argument unless there are exactly `width` integers.
inline std::vector<Big> to_row(nanobind::handle integers, size_t width) {
  std::vector<Big> row;
  row.reserve(width);
  for (nanobind::handle x : integers) row.push_back(to_big(x));
  if (row.size() != width) throw std::invalid_argument("rows must be of one length");
  return row;
}

inline Matrix to_matrix(nanobind::handle rows, size_t width) {
  Matrix matrix;
  for (nanobind::handle row : rows) matrix.push_back(to_row(row, width));
  return matrix;
}

// Takes over a new reference from Python's C API. If that is null, it throws the pending error.
inline nanobind::object owned(PyObject* made) {
  if (!made) throw nanobind::python_error();
  return nanobind::steal(made);
}

// An object that leads only to integers cannot be part of a cycle, so the garbage collector need
// not visit it. Those visits would take a quarter of the time of a long list of vertices.
inline nanobind::object untracked(nanobind::object object) {
  if (PyObject_GC_IsTracked(object.ptr())) PyObject_GC_UnTrack(object.ptr());
  return object;
}

inline nanobind::object to_python(const Big& x) {
  if (x.fits_slong_p()) return owned(PyLong_FromLong(x.get_si()));
  // This is several times faster than GMP's general conversion.
  thread_local std::string text;
  text.assign(1 + 16 * limbs(x), sgn(x) < 0 ? '-' : '+');
  char* digit = &text.back();
  for (i64 i = 0; i < limbs(x); ++i)
    for (u64 rest = limb(x, i), k = 0; k < 16; ++k, rest >>= 4)
      *digit-- = "0123456789abcdef"[rest & 15];
  return owned(PyLong_FromString(text.c_str(), nullptr, 16));
}

inline nanobind::object to_python(const std::vector<Big>& row) {
  nanobind::object tuple = owned(PyTuple_New(row.size()));
  for (size_t j = 0; j < row.size(); ++j)
    PyTuple_SetItem(tuple.ptr(), j, to_python(row[j]).release().ptr());
  return untracked(std::move(tuple));
}

// Copies the doubles that these bytes hold.
inline std::vector<double> to_doubles(nanobind::bytes bytes) {
  std::vector<double> doubles(bytes.size() / sizeof(double));
  std::copy_n(bytes.c_str(), doubles.size() * sizeof(double),
              reinterpret_cast<char*>(doubles.data()));
  return doubles;
}

// A Python function that stops the calling thread's work by raising. Its reference is never
// dropped, because static objects outlive the interpreter.
inline nanobind::handle interrupt_check;

// Returns a poll for an Interrupts. It runs Python's signal handlers, which may raise
// KeyboardInterrupt, and then `interrupt_check`. Both need the GIL, so the poll calls them at most
// once in 50 ms.
inline std::function<void()> poll_signals() {
  return [last = std::chrono::steady_clock::now()]() mutable {
    const auto now = std::chrono::steady_clock::now();
    if (now - last < std::chrono::milliseconds(50)) return;
    last = now;
    nanobind::gil_scoped_acquire gil;
    if (PyErr_CheckSignals()) throw nanobind::python_error();
    if (interrupt_check.is_valid()) interrupt_check();
  };
}

}  // namespace zerove
