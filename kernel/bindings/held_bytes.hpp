// Lets the kernel use the bytes of a Python object in place, such as those of a batch or an array.
#pragma once

#include <nanobind/nanobind.h>

#include <memory>

namespace zerove {

// Keeps the object alive. Any thread may use the bytes, but freeing this needs the GIL.
class HeldBytes {
 public:
  explicit HeldBytes(nanobind::handle object, int flags = PyBUF_SIMPLE) : view_(new Py_buffer()) {
    if (PyObject_GetBuffer(object.ptr(), view_.get(), flags)) throw nanobind::python_error();
  }

  char* data() const { return static_cast<char*>(view_->buf); }
  size_t size() const { return size_t(view_->len); }

 private:
  struct Release {
    void operator()(Py_buffer* view) const {
      PyBuffer_Release(view);
      delete view;
    }
  };

  std::unique_ptr<Py_buffer, Release> view_;
};

}  // namespace zerove
