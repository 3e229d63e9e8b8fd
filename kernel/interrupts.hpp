// Lets a long computation be stopped from outside.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

namespace zerove {

// Calls `poll` about once a millisecond of work. `poll` stops the work by throwing.
class Interrupts {
 public:
  explicit Interrupts(std::function<void()> poll) : poll_(std::move(poll)) {}

  // `work` is roughly in word multiplications.
  void tick(std::int64_t work) {
    if ((credit_ -= work) < 0) [[unlikely]]
      poll();
  }

  void poll() {
    credit_ = kInterval;
    poll_();
  }

 private:
  static constexpr std::int64_t kInterval = 1 << 18;
  std::function<void()> poll_;
  std::int64_t credit_ = kInterval;
};

}  // namespace zerove
