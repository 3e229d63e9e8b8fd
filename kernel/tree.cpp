#include "tree.hpp"

#include "root.hpp"
#include "tasks.hpp"

namespace zerove {
namespace {

template <class A>
class WalkerOf : public Walker {
 public:
  WalkerOf(const Flat<typename A::Int>& root, bool one_cell, i64 bits, const Style& style,
           Watch& watch)
      : search_(root, one_cell, bits, style, watch) {}

  u64 run(const Range& range, Printer& printer) override { return search_.run(range, printer); }
  Path cut(const Range& range, double grain) override { return zerove::cut(search_, range, grain); }
  Sample sample(std::mt19937_64& random, double grain, Printer& printer) override {
    return zerove::sample(search_, random, grain, printer);
  }

 private:
  Search<A> search_;
};

// Normals of too low a rank have no vertex.
class Rootless : public Walker {
  u64 run(const Range&, Printer&) override { return 0; }
  Path cut(const Range& range, double) override { return range.stop; }
  Sample sample(std::mt19937_64&, double, Printer&) override { return {}; }
};

template <class A>
class TreeOf : public Tree {
 public:
  TreeOf(const char* name, const Problem& problem, i64 bound, Watch& watch)
      : one_cell_(problem.one_cell) {
    A numbers(bound, watch);
    root_ = terminal(numbers, problem, watch);
    arithmetic = name;
    bits = bound;
    has_root = root_.has_value();
    end = {int(problem.hyperplanes.size())};
  }

  std::unique_ptr<Walker> walker(const Style& style, Watch& watch) const override {
    if (!root_) return std::make_unique<Rootless>();
    return std::make_unique<WalkerOf<A>>(*root_, one_cell_, bits, style, watch);
  }

 private:
  std::optional<Flat<typename A::Int>> root_;
  bool one_cell_;
};

std::shared_ptr<Tree> choose(const Problem& problem, i64 bits, Watch& watch) {
  if (bits <= Narrow::kBits)
    return std::make_shared<TreeOf<Narrow>>("64-bit", problem, bits, watch);
  if (bits <= 63) return std::make_shared<TreeOf<Word64>>("64-bit", problem, bits, watch);
  if (bits <= 127) return std::make_shared<TreeOf<Word128>>("128-bit", problem, bits, watch);
  return std::make_shared<TreeOf<Gmp>>("GMP", problem, bits, watch);
}

}  // namespace

std::shared_ptr<Tree> Tree::plant(Problem problem, i64 least_bits, Watch& watch) {
  for (const Matrix* matrix : {&problem.hyperplanes, &problem.guards, &problem.outputs})
    for (const auto& row : *matrix)
      if (int(row.size()) != problem.dimension + 1)
        throw std::invalid_argument("every row needs dimension + 1 entries");
  const int hyperplanes = int(problem.hyperplanes.size());
  pad_to_a_plane(problem);
  auto tree = choose(problem, std::max(least_bits, hadamard_bits(problem)), watch);
  tree->hyperplanes = hyperplanes;
  return tree;
}

std::vector<Path> Tree::cuts(Range range, double grain, size_t most, Watch& watch) const {
  auto cutter = walker(Style{}, watch);
  std::vector<Path> ends;
  while (ends.size() < most && range.start < range.stop)
    ends.push_back(range.start = cutter->cut(range, grain));
  return ends;
}

std::vector<Sample> Tree::samples(const Style& style, double grain, size_t count, u64 seed,
                                  Watch& watch) const {
  auto sampler = walker(style, watch);
  std::mt19937_64 random(seed);
  Printer printer(style, hyperplanes, watch);
  std::vector<Sample> samples;
  while (samples.size() < count) {
    printer.text.clear();
    samples.push_back(sampler->sample(random, grain, printer));
    samples.back().bytes = printer.text.size();
  }
  return samples;
}

}  // namespace zerove
