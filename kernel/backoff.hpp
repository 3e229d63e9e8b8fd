// Keeps a shortcut that fails from being tried every time.
#pragma once

#include <algorithm>

namespace zerove {

class Backoff {
 public:
  // Returns what `attempt` does, or false if it is not its turn.
  template <class Attempt>
  bool succeeds(Attempt&& attempt) {
    if (!is_due()) return false;
    if (!attempt()) return fail(), false;
    return succeed(), true;
  }

  bool is_due() { return waiting_ == 0 || (--waiting_, false); }
  void succeed() { delay_ /= 2; }

  void fail() {
    waiting_ = delay_;
    delay_ = std::min(2 * delay_ + 1, kLongest);
  }

 private:
  static constexpr int kLongest = 100;
  int waiting_ = 0, delay_ = 0;
};

}  // namespace zerove
