// Searches ranges of a tree on several threads, and hands the results over in order.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "run/task_tree.hpp"

namespace zerove {

// Buffers go round, because fresh memory costs a page fault for every few dozen vertices.
struct BufferPool {
  std::mutex mutex;
  std::vector<Buffer> buffers;
};

// What one task found.
struct Batch {
  explicit Batch(std::shared_ptr<BufferPool> pool);
  Batch(const Batch&) = delete;
  ~Batch();

  Buffer text;
  u64 vertices = 0;
  Path end;
  bool done = false;
  std::exception_ptr failure;

 private:
  std::shared_ptr<BufferPool> pool_;
};

// The caller of next() is one of the threads. The others run a bounded number of tasks ahead.
class Run {
 public:
  // `poll` is called, on the caller's thread only, and stops the run by throwing.
  Run(std::shared_ptr<const TaskTree> tree, std::vector<Range> ranges, Style style, double grain,
      int threads, std::function<void()> poll);
  ~Run() { stop(); }

  // Null after the last batch.
  std::unique_ptr<Batch> next();
  void stop();

 private:
  using Lock = std::unique_lock<std::mutex>;
  struct Worker;
  struct Stopped {};

  bool can_start_task() const;
  void do_task(Worker& worker, Lock& lock);
  void start_helpers();
  void help();

  const std::shared_ptr<const TaskTree> tree_;
  const Style style_;
  const double grain_;
  const int threads_;
  const std::shared_ptr<BufferPool> pool_ = std::make_shared<BufferPool>();
  std::shared_ptr<Worker> caller_;
  std::vector<std::thread> helpers_;
  bool helped_ = false;
  std::atomic<bool> stopping_ = false;

  std::mutex mutex_;  // guards all below
  std::condition_variable changed_;
  std::deque<Range> ranges_;  // what is not split off yet
  bool splitting_ = false, failed_ = false;
  std::deque<std::unique_ptr<Batch>> window_;
};

}  // namespace zerove
