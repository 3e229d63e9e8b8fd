// A problem's search tree, with the choice of arithmetic hidden.
#pragma once

#include <memory>
#include <random>
#include <string>

#include "numbers/problem.hpp"
#include "run/task_tree.hpp"

namespace zerove {

// One random subtree, which stands for `weight` of its kind.
struct Sample {
  Path path;
  double weight = 1;
  double seconds = 0;  // times the weight already
  u64 vertices = 0;
  u64 bytes = 0;
};

class SamplingWalker : public Walker {
 public:
  virtual Sample sample(std::mt19937_64& random, double grain, Printer& printer) = 0;
};

class Tree : public TaskTree {
 public:
  // Finds the root in the narrowest arithmetic that is safe for `least_bits` and the problem.
  // Stored shards depend on the tree's task_ends. So `for_shards` keeps it as it was in their
  // version 1, with Hadamard's bound alone and no shortcuts. All trees have the same places.
  static std::shared_ptr<Tree> make(Problem problem, i64 least_bits, bool for_shards,
                                    Interrupts& interrupts);

  std::unique_ptr<Walker> walker(const Style& style, Interrupts& interrupts) const final {
    return sampler(style, interrupts);
  }

  // The ends of the first `most` tasks in `range`.
  std::vector<Path> task_ends(Range range, double grain, size_t most, Interrupts& interrupts) const;
  std::vector<Sample> samples(const Style& style, double grain, size_t count, u64 seed,
                              Interrupts& interrupts) const;

  std::string arithmetic;
  i64 bits = 0;
  bool has_root = false;
  Path end;

 private:
  virtual std::unique_ptr<SamplingWalker> sampler(const Style& style,
                                                  Interrupts& interrupts) const = 0;
};

}  // namespace zerove
