// Shares a loop among threads, where its steps are independent and their order does not matter.
#pragma once

#include <cstddef>

#include "interrupts.hpp"

namespace zerove {

class Team {
 public:
  using Body = std::function<void(size_t first, size_t stop, Interrupts& interrupts)>;

  // The caller is one of the threads, and the only one that uses `interrupts`.
  Team(int threads, Interrupts& interrupts) : interrupts(interrupts), threads_(threads) {}

  // Calls `body` on pieces of 0…count−1. A step costs about `work`, as Interrupts counts it.
  void for_each(size_t count, double work, const Body& body);

  Interrupts& interrupts;

 private:
  const int threads_;
};

}  // namespace zerove
