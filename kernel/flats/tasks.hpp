// Splits the tree into tasks, and samples it. Sizes here steer effort and never decide a result.
#pragma once

#include <chrono>
#include <random>

#include "flats/search.hpp"
#include "flats/tree.hpp"

namespace zerove {

// C(n, k). Only products and quotients, so that every IEEE machine splits shards alike.
inline double binomial(int n, int k) {
  double value = 1;
  for (int i = 1; i <= std::min(k, n - k) && value < 1e290; ++i) value = value * (n + 1 - i) / i;
  return value;
}

// See Walker::task_end.
// The child s has s rows below it, so it has no more than C(s, free − 1) vertices.
template <class A>
Path task_end(Search<A>& search, const Range& range, double grain) {
  using Step = typename Search<A>::Step;
  Path end = range.stop;
  double size = 0;
  search.walk(range, [&](int depth, int s, bool whole) {
    if (!whole) return Step::enter;
    const auto& flat = search.flat(depth);
    const double pass = flat.rows / 8, most = binomial(s, flat.free - 1) + pass;
    const bool split = most > grain && flat.free > 2 && !flat.is_own_vertex(s);
    const double more = split ? pass : most;
    if (size > 0 && size + more > grain) {
      end = search.path(depth, s);
      return Step::halt;
    }
    size += more;
    return split ? Step::enter : Step::skip;
  });
  return end;
}

// Picks a child with odds proportional to its bound, and divides `weight` by its probability.
template <class Int>
int pick_child(const Flat<Int>& flat, std::mt19937_64& random, double& weight) {
  std::vector<double> odds(flat.bound - flat.first, 1.0);
  for (int s = flat.bound - 1; s > flat.first; --s)
    odds[s - 1 - flat.first] = odds[s - flat.first] * (s - flat.free + 1) / s;
  double total = 0;
  for (double x : odds) total += x;
  double left = double(random() >> 11) * 0x1p-53 * total;
  size_t i = odds.size() - 1;
  while (i > 0 && (left -= odds[i]) >= 0) --i;
  weight *= total / odds[i];
  return flat.first + int(i);
}

// Knuth's estimator: descend at random to a small subtree, search it, and scale up.
template <class A>
Sample sample(Search<A>& search, std::mt19937_64& random, double grain, Printer& printer) {
  Sample sample;
  auto timed = [&](auto&& work) {
    const auto before = std::chrono::steady_clock::now();
    const auto result = work();
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - before;
    sample.seconds += sample.weight * took.count();
    return result;
  };
  constexpr size_t kLargeFlat =
      1 << 14;  // in high dimension, a whole stack of these takes gigabytes
  search.restart();
  for (int depth = 0;; ++depth) {
    const auto& flat = search.flat(depth);
    const int s = pick_child(flat, random, sample.weight);
    sample.path = search.path(depth, s);
    if (flat.free == 2 || binomial(s, flat.free - 1) <= grain) break;
    if (!timed([&] { return search.enter(depth, s); })) return sample;
    if (depth > 0 && flat.crossing.size() + flat.outputs.size() > kLargeFlat) search.release(depth);
  }
  Range subtree{sample.path, sample.path};
  ++subtree.stop.back();
  sample.vertices = timed([&] { return search.run(subtree, printer, {}); });
  return sample;
}

}  // namespace zerove
