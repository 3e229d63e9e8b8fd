// What an engine gives a Run: a tree whose stretches can be searched independently.
#pragma once

#include <memory>

#include "interrupts.hpp"
#include "run/range.hpp"
#include "text/printer.hpp"

namespace zerove {

// What a task may use, before it hands the rest of its range back.
struct Allowance {
  size_t bytes = SIZE_MAX;
  bool overdue = false;

  bool is_spent(const Printer& printer) const { return overdue || printer.text.size() > bytes; }
};

// What a walk does at a node.
enum class Step { enter, skip, halt };

// One thread's hold on the tree.
class Walker {
 public:
  virtual ~Walker() = default;

  // Prints what lies in `range`, and returns how many that was. If the allowance is spent
  // first, range.stop becomes the place that was reached, which is beyond range.start.
  virtual u64 run(Range& range, Printer& printer, const Allowance& allowance) = 0;

  // What else the last run found: rationals between spaces, to be summed over all tasks.
  virtual std::string tally() { return {}; }

  // The end of the task that begins at range.start and holds about `grain` results at most.
  virtual Path task_end(const Range& range, double grain) = 0;
};

template <class Number>
std::string tally_of(const std::vector<Number>& numbers) {
  std::string text;
  for (const Number& x : numbers) text += x.get_str() + " ";
  return text;
}

class TaskTree {
 public:
  virtual ~TaskTree() = default;
  virtual std::unique_ptr<Walker> walker(const Style& style, Interrupts& interrupts) const = 0;

  Legend legend;
};

}  // namespace zerove
