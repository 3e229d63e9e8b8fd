// A problem's search tree, with the choice of arithmetic hidden.
#pragma once

#include <memory>
#include <random>
#include <string>

#include "printer.hpp"
#include "problem.hpp"
#include "range.hpp"
#include "watch.hpp"

namespace zerove {

// One random subtree, which stands for `weight` of its kind.
struct Sample {
  Path path;
  double weight = 1;
  double seconds = 0;  // times the weight already
  u64 vertices = 0;
  u64 bytes = 0;
};

// One thread's hold on the tree.
class Walker {
 public:
  virtual ~Walker() = default;
  virtual u64 run(const Range& range, Printer& printer) = 0;
  virtual Path cut(const Range& range, double grain) = 0;
  virtual Sample sample(std::mt19937_64& random, double grain, Printer& printer) = 0;
};

class Tree {
 public:
  // Finds the root in the narrowest arithmetic that is safe for `least_bits` and the problem.
  static std::shared_ptr<Tree> plant(Problem problem, i64 least_bits, Watch& watch);

  virtual ~Tree() = default;
  virtual std::unique_ptr<Walker> walker(const Style& style, Watch& watch) const = 0;

  // The ends of the first `most` tasks in `range`.
  std::vector<Path> cuts(Range range, double grain, size_t most, Watch& watch) const;
  std::vector<Sample> samples(const Style& style, double grain, size_t count, u64 seed,
                              Watch& watch) const;

  std::string arithmetic;
  i64 bits = 0;
  int hyperplanes = 0;  // without those of pad_to_a_plane
  bool has_root = false;
  Path end;
};

}  // namespace zerove
