// Runs work that cannot always stop quickly, so that Ctrl-C need not wait for it. One operation on
// millions of digits takes seconds, and so does freeing or rehashing millions of entries.
#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <system_error>

#include "interrupts.hpp"
#include "run/memory.hpp"
#include "run/threads.hpp"

namespace zerove {

// Returns work(interrupts), which runs on a thread of its own while this one calls `poll`. If that
// throws, the work is left to stop by itself at its next poll. So it must own all that it uses.
// The work also stops if memory is nearly used up.
template <class Work>
auto run_abandonable(Work work, const std::function<void()>& poll) {
  using Task = std::packaged_task<std::invoke_result_t<Work, Interrupts&>(Interrupts&)>;
  const auto task = std::make_shared<Task>(std::move(work));
  const auto is_abandoned = std::make_shared<std::atomic<bool>>(false);
  auto result = task->get_future();
  try {
    start_thread([task, is_abandoned] {
      Interrupts interrupts([&, memory = MemoryGuard()] {
        if (*is_abandoned) throw Stopped();
        memory.check();
      });
      (*task)(interrupts);
    }).detach();
  } catch (const std::system_error&) {  // No thread could be started, so this one does the work.
    Interrupts interrupts([&, memory = MemoryGuard()] { poll(), memory.check(); });
    (*task)(interrupts);
  }
  try {
    while (result.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) poll();
  } catch (...) {
    *is_abandoned = true;
    throw;
  }
  return result.get();
}

// Starting a thread would cost more than brief work does. So this thread tries the work first, and
// if that is not brief, it starts again on the other. The work must poll, and may run twice.
template <class Work>
auto run_abandonable_unless_brief(Work work, const std::function<void()>& poll) {
  constexpr int kBriefPolls = 3;
  try {
    Interrupts interrupts([polls = 0]() mutable {
      if (++polls > kBriefPolls) throw Stopped();
    });
    return std::as_const(work)(interrupts);
  } catch (const Stopped&) {
  }
  return run_abandonable(std::move(work), poll);
}

}  // namespace zerove
