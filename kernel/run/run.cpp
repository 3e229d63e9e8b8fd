#include "run/run.hpp"

namespace zerove {

Batch::Batch(std::shared_ptr<BufferPool> pool) : pool_(std::move(pool)) {
  std::lock_guard lock(pool_->mutex);
  if (pool_->buffers.empty()) return;
  text.swap(pool_->buffers.back());
  pool_->buffers.pop_back();
}

Batch::~Batch() {
  text.clear();
  std::lock_guard lock(pool_->mutex);
  auto& buffers = pool_->buffers;
  if (buffers.size() < buffers.capacity()) buffers.push_back(std::move(text));
}

struct Run::Worker {
  Worker(const Run& run, std::function<void()> poll)
      : interrupts(std::move(poll)),
        walker(run.tree_->walker(run.style_, interrupts)),
        printer(run.style_, run.tree_->hyperplanes, interrupts) {}

  Interrupts interrupts;
  std::unique_ptr<Walker> walker;
  Printer printer;
};

namespace {

// How many tasks may wait or run for each thread. Counts take no room.
size_t lead(const Style& style) { return style.numbers == Numbers::none ? 64 : 6; }

}  // namespace

Run::Run(std::shared_ptr<const TaskTree> tree, std::vector<Range> ranges, Style style, double grain,
         int threads, std::function<void()> poll)
    : tree_(std::move(tree)), style_(std::move(style)), grain_(grain), threads_(threads) {
  for (Range& range : ranges)
    if (range.start < range.stop) ranges_.push_back(std::move(range));
  pool_->buffers.reserve(threads_ * lead(style_) + 4);
  caller_ = std::make_shared<Worker>(*this, std::move(poll));
}

std::unique_ptr<Batch> Run::next() {
  caller_->interrupts.poll();
  Lock lock(mutex_);
  while (!stopping_ && (window_.empty() || !window_.front()->done)) {
    if (window_.empty() && ranges_.empty()) return nullptr;
    if (can_start_task()) {
      do_task(*caller_, lock);
    } else if (changed_.wait_for(lock, std::chrono::milliseconds(50)) == std::cv_status::timeout) {
      lock.unlock();
      caller_->interrupts.poll();
      lock.lock();
    }
  }
  if (stopping_) return nullptr;
  auto batch = std::move(window_.front());
  window_.pop_front();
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

bool Run::can_start_task() const {
  return !failed_ && !splitting_ && !ranges_.empty() && window_.size() < threads_ * lead(style_);
}

// Splits the next task off and searches it. A helper's failure waits for its turn in the window.
// The caller's may be an interrupt, and cannot wait.
void Run::do_task(Worker& worker, Lock& lock) {
  const bool is_caller = &worker == caller_.get();
  Range range = ranges_.front();
  Batch& batch = *window_.emplace_back(std::make_unique<Batch>(pool_));
  splitting_ = true;
  lock.unlock();
  try {
    batch.end = range.stop = worker.walker->task_end(range, grain_);
    lock.lock();
    ranges_.front().start = range.stop;
    if (ranges_.front().stop <= range.stop) ranges_.pop_front();
    splitting_ = false;
    const bool more = !ranges_.empty();
    lock.unlock();
    changed_.notify_all();
    if (more && is_caller && !std::exchange(helped_, true)) start_helpers();

    worker.printer.text.swap(batch.text);
    batch.vertices = worker.walker->run(range, worker.printer);
    worker.printer.text.swap(batch.text);
  } catch (...) {
    if (is_caller) throw;
    batch.failure = std::current_exception();
  }
  if (!lock) lock.lock();
  if (batch.failure) failed_ = true;
  batch.done = true;
  changed_.notify_all();
}

void Run::start_helpers() {
  try {
    while (int(helpers_.size()) + 1 < threads_) helpers_.emplace_back(&Run::help, this);
  } catch (const std::system_error&) {
    // Fewer threads give the same result.
  }
}

void Run::help() try {
  Worker worker(*this, [this] {
    if (stopping_) throw Stopped();
  });
  Lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [&] { return stopping_ || ranges_.empty() || can_start_task(); });
    if (stopping_ || ranges_.empty()) return;
    do_task(worker, lock);
  }
} catch (const std::bad_alloc&) {
  // This helper holds no task, so the others can go on without it.
}

}  // namespace zerove
