// Work on batches that have been read, such as copying them into an array. The reader of a Run
// would have to do all of it alone, and so would hold up the other threads. Instead it offers each
// chore to them, and calls finish() some batches later.
#pragma once

#include <exception>
#include <functional>
#include <mutex>
#include <utility>

namespace zerove {

// The first thread that asks for it does the work.
class Chore {
 public:
  explicit Chore(std::function<void()> work) : work_(std::move(work)) {}

  // Does the work, unless another thread has taken it.
  void help() {
    if (std::unique_lock lock(mutex_, std::try_to_lock); lock) work_once();
  }

  // Returns once the work is done, on this thread if need be. Rethrows what the work threw.
  void finish() {
    std::lock_guard lock(mutex_);
    work_once();
    if (failure_) std::rethrow_exception(failure_);
  }

  // Makes sure that the work is not running, and that it never starts.
  void cancel() {
    std::lock_guard lock(mutex_);
    work_ = nullptr;
  }

 private:
  void work_once() try {
    if (const auto work = std::exchange(work_, nullptr)) work();
  } catch (...) {
    failure_ = std::current_exception();
  }

  std::mutex mutex_;
  std::function<void()> work_;
  std::exception_ptr failure_;
};

}  // namespace zerove
