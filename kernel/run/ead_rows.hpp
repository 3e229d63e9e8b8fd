// The rows of an .ead file as a TaskTree with a single level, which lets a Run write them on
// several threads. The path {i} is the place just before row i.
#pragma once

#include "run/task_tree.hpp"
#include "text/graph.hpp"

namespace zerove {

class EadRows : public TaskTree {
 public:
  // `graph` must outlive this object.
  explicit EadRows(const Graph& graph) : graph_(graph) {}

  std::unique_ptr<Walker> walker(const Style&, Interrupts& interrupts) const override {
    return std::make_unique<RowWalker>(graph_, interrupts);
  }

 private:
  class RowWalker : public Walker {
   public:
    RowWalker(const Graph& graph, Interrupts& interrupts)
        : graph_(graph), interrupts_(interrupts) {}

    u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
      for (int i = range.start[0]; i < range.stop[0]; ++i) {
        interrupts_.tick(64);
        graph_.write_ead_row(i, printer.text);
        if (allowance.is_spent(printer)) range.stop[0] = i + 1;
      }
      return range.stop[0] - range.start[0];
    }

    Path task_end(const Range& range, double grain) override {
      return {int(std::min<double>(range.start[0] + std::max(grain, 1.0), range.stop[0]))};
    }

   private:
    const Graph& graph_;
    Interrupts& interrupts_;
  };

  const Graph& graph_;
};

}  // namespace zerove
