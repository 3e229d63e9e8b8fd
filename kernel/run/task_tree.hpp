// What an engine gives a Run: a tree whose stretches can be searched independently.
#pragma once

#include <memory>

#include "interrupts.hpp"
#include "run/range.hpp"
#include "text/printer.hpp"

namespace zerove {

// One thread's hold on the tree.
class Walker {
 public:
  virtual ~Walker() = default;

  // Prints what lies in `range`, and returns how many that was.
  virtual u64 run(const Range& range, Printer& printer) = 0;

  // The end of the task that begins at range.start and holds about `grain` results at most.
  virtual Path task_end(const Range& range, double grain) = 0;
};

class TaskTree {
 public:
  virtual ~TaskTree() = default;
  virtual std::unique_ptr<Walker> walker(const Style& style, Interrupts& interrupts) const = 0;

  int hyperplanes = 0;  // how many may be listed as incident
};

}  // namespace zerove
