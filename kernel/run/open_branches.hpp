// The subtrees of a depth-first search that no thread has taken yet.
//
// A thread that has nothing to do waits here, and a busy thread then gives up a branch of its own.
// So there are never many more branches than threads. Unlike Run, this keeps no order, and needs
// no tree that is fixed in advance.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "interrupts.hpp"

namespace zerove {

template <class Branch>
class OpenBranches {
 public:
  void add(Branch branch) {
    std::lock_guard lock(mutex_);
    branches_.push_back(std::move(branch));
    --wanted_;
    changed_.notify_one();
  }

  // Says whether a thread is waiting for a branch.
  bool is_one_wanted() const { return wanted_.load(std::memory_order_relaxed) > 0; }

  // Calls `search` on branches, which may add others, until all threads have run out of them. If
  // one thread fails, the others take no further branch.
  template <class Search>
  void work(Interrupts& interrupts, Search&& search) {
    std::unique_lock lock(mutex_);
    for (++wanted_; !has_failed_ && (busy_ > 0 || !branches_.empty());) {
      if (branches_.empty()) {
        changed_.wait_for(lock, std::chrono::milliseconds(20));
        lock.unlock(), interrupts.poll(), lock.lock();
        continue;
      }
      const Branch branch = std::move(branches_.front());
      branches_.pop_front(), ++busy_;
      lock.unlock();
      try {
        search(branch);
      } catch (...) {
        has_failed_ = true;
        throw;
      }
      lock.lock();
      --busy_, ++wanted_;
    }
    changed_.notify_all();
  }

  // A long `search` should ask this, since Team stops only the helpers when a thread fails.
  bool has_failed() const { return has_failed_; }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Branch> branches_;
  int busy_ = 0;                 // The threads that are searching.
  std::atomic<int> wanted_ = 0;  // The other threads, less the branches that wait for them.
  std::atomic<bool> has_failed_ = false;
};

}  // namespace zerove
