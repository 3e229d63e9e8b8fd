// Searches ranges of a TaskTree on several threads, and hands the results to Python in the tree's
// order. Each range is cut into tasks as the run goes, and each task gives one Batch of bytes.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>
#include <thread>

#include "run/chore.hpp"
#include "run/task_tree.hpp"

namespace zerove {

// What the reader hands back to a run's threads. Each batch refers to it, and may outlive the run.
struct Returns {
  std::mutex mutex;
  // The buffers of finished batches, kept for reuse. Fresh memory would cost a page fault for every
  // few dozen vertices.
  std::vector<Buffer> buffers;
  std::deque<std::weak_ptr<Chore>> chores;
};

// The results of one task. Its buffer goes back to the run when the batch is freed.
struct Batch {
  explicit Batch(std::shared_ptr<Returns> returns);
  Batch(const Batch&) = delete;
  ~Batch();

  // Lets the threads of this batch's run do a chore before their next tasks, if it is still going.
  void offer(const std::shared_ptr<Chore>& chore);

  Buffer text;
  u64 vertices = 0;   // The number of results, whether they are vertices, regions or orbits.
  std::string tally;  // See Walker::tally.
  Path end;           // The place where the task ended, and from which a run can be resumed.
  bool done = false;
  std::exception_ptr failure;  // What the task threw, if anything.

 private:
  std::shared_ptr<Returns> returns_;
};

// How large a task should be.
struct TaskSize {
  // The grain is the number of results that a task is cut to hold. This value is the grain of the
  // first task, and also the least that any later task gets.
  double grain;
  size_t bytes;  // How much a task should print.
};

// The thread that calls next() does tasks too. The helper threads run only a bounded number of
// tasks ahead of it, so a slow reader stops them and memory stays flat.
//
// A task is cut so that an upper bound on its results is about the grain. On degenerate input that
// bound is far too high. So the grain grows while tasks come out small, and a task that comes out
// far too large stops early and leaves the rest of its range as a new task.
class Run {
 public:
  // `poll` is called only on the thread that calls next(). It stops the run by throwing.
  Run(std::shared_ptr<const TaskTree> tree, std::vector<Range> ranges, Style style, TaskSize size,
      int threads, std::function<void()> poll);
  ~Run() { stop(); }

  // Returns the next batch in order, or null after the last. Rethrows the failure of a task when
  // that task's turn comes.
  std::unique_ptr<Batch> next();

  // Abandons the remaining tasks, and waits for the helper threads to end.
  void stop();

 private:
  using Lock = std::unique_lock<std::mutex>;
  struct Worker;
  struct Task {
    Range range;
    std::unique_ptr<Batch> batch;  // It is null until a thread takes the task.
  };
  using Tasks = std::list<Task>;

  Tasks::iterator next_free_task();
  void do_task(Worker& worker, Tasks::iterator task, Lock& lock);
  bool do_chore(Lock& lock);
  void split_at(Tasks::iterator task, const Path& stop);
  void start_helpers();
  void help();

  const std::shared_ptr<const TaskTree> tree_;
  const Style style_;
  const TaskSize size_;
  const int threads_;
  const std::shared_ptr<Returns> returns_ = std::make_shared<Returns>();
  std::shared_ptr<Worker> caller_;
  std::vector<std::thread> helpers_;
  bool started_helpers_ = false;
  std::atomic<bool> stopping_ = false;

  std::mutex mutex_;  // It guards the members below.
  std::condition_variable changed_;
  Tasks tasks_;  // Every range that next() has not yet returned, in order.
  double grain_;
};

}  // namespace zerove
