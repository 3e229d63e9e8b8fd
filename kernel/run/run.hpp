// Searches ranges of a tree on several threads, and hands the results over in order.
#pragma once

#include <atomic>
#include <condition_variable>
#include <list>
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
  std::string tally;
  Path end;
  bool done = false;
  std::exception_ptr failure;

 private:
  std::shared_ptr<BufferPool> pool_;
};

// How large a task should be.
struct TaskSize {
  double grain;  // to begin with, and at least
  size_t bytes;
};

// The caller of next() is one of the threads. The others run a bounded number of tasks ahead.
//
// A grain bounds a task's results, and on degenerate input is far too high. So it grows while
// tasks come out small, and a task that comes out far too large hands its rest back.
class Run {
 public:
  // `poll` is called, on the caller's thread only, and stops the run by throwing.
  Run(std::shared_ptr<const TaskTree> tree, std::vector<Range> ranges, Style style, TaskSize size,
      int threads, std::function<void()> poll);
  ~Run() { stop(); }

  // Null after the last batch.
  std::unique_ptr<Batch> next();
  void stop();

 private:
  using Lock = std::unique_lock<std::mutex>;
  struct Worker;
  struct Stopped {};
  struct Task {
    Range range;
    std::unique_ptr<Batch> batch;  // null until a thread takes the task
  };
  using Tasks = std::list<Task>;

  Tasks::iterator waiting_task();
  void do_task(Worker& worker, Tasks::iterator task, Lock& lock);
  void shorten(Tasks::iterator task, const Path& stop);
  void start_helpers();
  void help();

  const std::shared_ptr<const TaskTree> tree_;
  const Style style_;
  const TaskSize size_;
  const int threads_;
  const std::shared_ptr<BufferPool> pool_ = std::make_shared<BufferPool>();
  std::shared_ptr<Worker> caller_;
  std::vector<std::thread> helpers_;
  bool helped_ = false;
  std::atomic<bool> stopping_ = false;

  std::mutex mutex_;  // guards all below
  std::condition_variable changed_;
  Tasks tasks_;  // all that is not handed over yet, in order
  double grain_;
};

}  // namespace zerove
