#include "run/run.hpp"

#include "run/threads.hpp"

namespace zerove {

Batch::Batch(std::shared_ptr<Returns> returns) : returns_(std::move(returns)) {
  std::lock_guard lock(returns_->mutex);
  if (returns_->buffers.empty()) return;
  text.swap(returns_->buffers.back());
  returns_->buffers.pop_back();
}

Batch::~Batch() {
  text.clear();
  // This does not wait for the lock, because in a forked child nothing may ever release it.
  std::unique_lock lock(returns_->mutex, std::try_to_lock);
  auto& buffers = returns_->buffers;
  if (lock && buffers.size() < buffers.capacity()) buffers.push_back(std::move(text));
}

void Batch::offer(const std::shared_ptr<Chore>& chore) {
  std::lock_guard lock(returns_->mutex);
  // The reader may have done the earlier chores itself.
  while (!returns_->chores.empty() && returns_->chores.front().expired())
    returns_->chores.pop_front();
  returns_->chores.push_back(chore);
}

namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

// A task should take at least kLeastTime. It is told to stop early after kMostTime.
constexpr Seconds kLeastTime{0.004}, kMostTime{0.25};
// A task should take this many times as long as it took to find its end.
constexpr int kSearchToSplitRatio = 32;
// A task is told to stop early once it has printed this many times the bytes that it should.
constexpr int kMostBytesFactor = 2;
// The grain grows by at most this factor with each task, and it always stays finite.
constexpr int kMostGrowth = 8;
constexpr double kMostGrain = 1e280;
// For each thread, a reader may hold this many batches for its chores, and no buffer is lost.
constexpr size_t kMostHeld = 64;

// Returns how many tasks, for each thread, may be running or waiting to be read. A count prints
// nothing, so its tasks take no memory and more of them may wait.
size_t tasks_ahead(const Style& style) { return style.numbers == Numbers::none ? 64 : 6; }

}  // namespace

// What one thread needs to do tasks.
struct Run::Worker {
  Worker(const Run& run, std::function<void()> poll)
      : interrupts([this, poll = std::move(poll)] {
          poll();
          allowance.overdue = Clock::now() - began > kMostTime;
        }),
        allowance{kMostBytesFactor * run.size_.bytes},
        walker(run.tree_->walker(run.style_, interrupts)),
        printer(run.style_, run.tree_->legend, interrupts) {}

  Path task_end(const Range& range, double grain) {
    began = Clock::now();
    Path end = walker->task_end(range, grain);
    // Make a task longer when walking down to its start is expensive, so that the walk stays a
    // small share of it.
    target_time = std::clamp<Seconds>(kSearchToSplitRatio * (Clock::now() - began), kLeastTime,
                                      kMostTime / 2);
    return end;
  }

  // Searches the range into the batch, and returns the task's load. That is its bytes or its time
  // as a share of what was intended, whichever share is larger.
  double search(Range& range, Batch& batch, size_t bytes) {
    began = Clock::now();
    allowance.overdue = false;
    printer.text.swap(batch.text);
    batch.vertices = walker->run(range, printer, allowance);
    printer.text.swap(batch.text);
    batch.tally = walker->tally();
    batch.end = range.stop;
    return std::max(double(batch.text.size()) / bytes, (Clock::now() - began) / target_time);
  }

  Interrupts interrupts;
  Allowance allowance;
  Clock::time_point began;
  Seconds target_time;
  std::unique_ptr<Walker> walker;
  Printer printer;
};

Run::Run(std::shared_ptr<const TaskTree> tree, std::vector<Range> ranges, Style style,
         TaskSize size, int threads, std::function<void()> poll)
    : tree_(std::move(tree)),
      style_(std::move(style)),
      size_(size),
      threads_(threads),
      grain_(size.grain) {
  for (Range& range : ranges)
    if (range.start < range.stop) tasks_.push_back({std::move(range), nullptr});
  returns_->buffers.reserve(threads_ * (tasks_ahead(style_) + kMostHeld));
  caller_ = std::make_shared<Worker>(*this, std::move(poll));
}

std::unique_ptr<Batch> Run::next() {
  caller_->interrupts.poll();
  Lock lock(mutex_);
  while (true) {
    if (stopping_ || tasks_.empty()) return nullptr;
    if (tasks_.front().batch && tasks_.front().batch->done) break;
    if (do_chore(lock)) continue;
    if (const auto task = next_free_task(); task != tasks_.end()) {
      do_task(*caller_, task, lock);
    } else if (changed_.wait_for(lock, std::chrono::milliseconds(50)) == std::cv_status::timeout) {
      lock.unlock();
      caller_->interrupts.poll();
      lock.lock();
    }
  }
  auto batch = std::move(tasks_.front().batch);
  tasks_.pop_front();
  changed_.notify_one();
  if (batch->failure) std::rethrow_exception(batch->failure);
  return batch;
}

void Run::stop() {
  {
    Lock lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  for (std::thread& helper : helpers_)
    if (helper.joinable()) helper.join();
}

// Returns the first task that no thread has taken, or tasks_.end() if none may start now. No task
// starts too far ahead of the reader, or after a failed one, since the run will end there.
Run::Tasks::iterator Run::next_free_task() {
  size_t room = threads_ * tasks_ahead(style_);
  for (auto task = tasks_.begin(); task != tasks_.end() && room > 0; ++task, --room) {
    if (!task->batch) return task;
    if (task->batch->failure) break;
  }
  return tasks_.end();
}

// Ends a task at `stop`, and makes the rest of its range a new task.
void Run::split_at(Tasks::iterator task, const Path& stop) {
  if (task->range.stop <= stop) return;
  tasks_.insert(std::next(task), {{stop, task->range.stop}, nullptr});
  task->range.stop = stop;
  changed_.notify_all();
}

// Cuts a task of the current grain from the start of `task`, and searches it. The lock is held on
// entry and on return, but not during the work.
//
// A helper's exception is stored in the batch, and thrown when that batch is read. An exception on
// the calling thread is thrown at once, because it may be Ctrl-C.
void Run::do_task(Worker& worker, Tasks::iterator task, Lock& lock) {
  const bool is_caller = &worker == caller_.get();
  const double grain = grain_;
  Range range = task->range;
  Batch& batch = *(task->batch = std::make_unique<Batch>(returns_));
  try {
    lock.unlock();
    range.stop = worker.task_end(range, grain);
    lock.lock();
    split_at(task, range.stop);
    const bool more = tasks_.size() > 1;
    lock.unlock();
    // The helpers start only once there is a second task, so a small search starts no threads.
    if (more && is_caller && !std::exchange(started_helpers_, true)) start_helpers();

    const double load = worker.search(range, batch, size_.bytes);
    lock.lock();
    const bool overran = range.stop < task->range.stop;
    split_at(task, range.stop);
    // Move to the grain that would have given a load of 1. If the task stopped early, its whole
    // load is unknown, so take it to be four times the part that was done.
    const double fitting = grain / std::max(overran ? 4 * load : load, 1.0 / kMostGrowth);
    grain_ = std::max(std::min({fitting, kMostGrowth * grain_, kMostGrain}), size_.grain);
  } catch (...) {
    if (is_caller) throw;
    if (!lock) lock.lock();
    batch.failure = std::current_exception();
  }
  batch.done = true;
  changed_.notify_all();
}

// Does the oldest chore that is on offer, and returns false if there is none. The lock is held on
// entry and on return, but not during the work.
bool Run::do_chore(Lock& lock) {
  Lock of_returns(returns_->mutex);
  if (returns_->chores.empty()) return false;
  const std::shared_ptr<Chore> chore = returns_->chores.front().lock();
  returns_->chores.pop_front();
  of_returns.unlock();
  lock.unlock();
  if (chore) chore->help();
  lock.lock();
  return true;
}

void Run::start_helpers() {
  try {
    helpers_.reserve(threads_);
    while (int(helpers_.size()) + 1 < threads_)
      helpers_.push_back(start_thread([this] { help(); }));
  } catch (const std::system_error&) {
    // The system refused another thread. The run gives the same result with fewer.
  }
}

// The loop of a helper thread.
void Run::help() try {
  Worker worker(*this, [this] {
    if (stopping_) throw Stopped();
  });
  Lock lock(mutex_);
  while (!stopping_) {
    if (do_chore(lock)) continue;
    const auto task = next_free_task();
    if (task == tasks_.end()) {
      changed_.wait(lock);
      continue;
    }
    do_task(worker, task, lock);
    // After a failure the printer may hold part of a task, so this worker cannot be used again.
    if (task->batch->failure) return;
  }
} catch (const std::bad_alloc&) {
  // This helper holds no task, so the others can go on without it.
} catch (const Stopped&) {
  // The run was stopped while this helper was making its worker.
}

}  // namespace zerove
