#include "flats/tree.hpp"

#include "flats/root.hpp"
#include "flats/tasks.hpp"

namespace zerove {
namespace {

template <class A>
class WalkerOf : public SamplingWalker {
 public:
  WalkerOf(const Flat<typename A::Int>& root, const Rules& rules, const Style& style,
           Interrupts& interrupts)
      : search_(root, rules, style, interrupts) {}

  u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
    return search_.run(range, printer, allowance);
  }
  Path task_end(const Range& range, double grain) override {
    return zerove::task_end(search_, range, grain);
  }
  Sample sample(std::mt19937_64& random, double grain, Printer& printer) override {
    return zerove::sample(search_, random, grain, printer);
  }

 private:
  Search<A> search_;
};

// Normals of too low a rank have no vertex.
class Rootless : public SamplingWalker {
  u64 run(Range&, Printer&, const Allowance&) override { return 0; }
  Path task_end(const Range& range, double) override { return range.stop; }
  Sample sample(std::mt19937_64&, double, Printer&) override { return {}; }
};

template <class A>
class TreeOf : public Tree {
 public:
  TreeOf(const char* name, const Problem& problem, const Rules& rules, Interrupts& interrupts)
      : rules_(rules) {
    A numbers(rules.bits, interrupts);
    root_ = terminal(numbers, problem, interrupts);
    arithmetic = name;
    bits = rules.bits;
    has_root = root_.has_value();
    end = {int(problem.hyperplanes.size())};
  }

  std::unique_ptr<SamplingWalker> sampler(const Style& style,
                                          Interrupts& interrupts) const override {
    if (!root_) return std::make_unique<Rootless>();
    return std::make_unique<WalkerOf<A>>(*root_, rules_, style, interrupts);
  }

 private:
  std::optional<Flat<typename A::Int>> root_;
  const Rules rules_;
};

std::shared_ptr<Tree> choose(const Problem& problem, const Rules& rules, Interrupts& interrupts) {
  const i64 bits = rules.bits;
  if (bits <= Narrow::kBits)
    return std::make_shared<TreeOf<Narrow>>("64-bit", problem, rules, interrupts);
  if (bits <= 63) return std::make_shared<TreeOf<Word64>>("64-bit", problem, rules, interrupts);
  if (bits <= 127) return std::make_shared<TreeOf<Word128>>("128-bit", problem, rules, interrupts);
  return std::make_shared<TreeOf<Gmp>>("GMP", problem, rules, interrupts);
}

}  // namespace

std::shared_ptr<Tree> Tree::make(Problem problem, i64 least_bits, bool for_shards,
                                 Interrupts& interrupts) {
  const int hyperplanes = int(problem.hyperplanes.size());
  if (!problem.repeats.empty()) problem.repeats.resize(hyperplanes);
  pad_to_a_plane(problem);
  const i64 bits = for_shards ? hadamard_bits(problem) : minor_bits(problem);
  auto tree =
      choose(problem, {std::max(least_bits, bits), problem.one_cell, !for_shards}, interrupts);
  tree->rows = {hyperplanes, std::move(problem.repeats)};
  return tree;
}

std::vector<Path> Tree::task_ends(Range range, double grain, size_t most,
                                  Interrupts& interrupts) const {
  auto splitter = walker(Style{}, interrupts);
  std::vector<Path> ends;
  while (ends.size() < most && range.start < range.stop)
    ends.push_back(range.start = splitter->task_end(range, grain));
  return ends;
}

std::vector<Sample> Tree::samples(const Style& style, double grain, size_t count, u64 seed,
                                  Interrupts& interrupts) const {
  auto walker = sampler(style, interrupts);
  std::mt19937_64 random(seed);
  Printer printer(style, rows, interrupts);
  std::vector<Sample> samples;
  while (samples.size() < count) {
    printer.text.clear();
    samples.push_back(walker->sample(random, grain, printer));
    samples.back().bytes = printer.text.size();
  }
  return samples;
}

}  // namespace zerove
