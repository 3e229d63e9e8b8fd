// Puts the points where rows cross a line in their exact order along it.
//
// The points are first sorted by an estimate in floating point. That only proposes an order, and
// exact comparisons confirm or repair it.
#pragma once

#include <cmath>

#include "flats/planes/line.hpp"
#include "numbers/ranks.hpp"

namespace zerove {

template <class A>
class LineOrder {
  using Int = typename A::Int;

 public:
  explicit LineOrder(A& arithmetic) : arithmetic_(arithmetic) {}

  // Sorts `rows` by level / slope of their `forms`. The slopes must be positive.
  void sort(std::vector<int>& rows, const std::vector<Form<Int>>& forms) {
    auto compare = [&](int g, int h) {
      return arithmetic_.compare(forms[g].level, forms[h].slope, forms[h].level, forms[g].slope);
    };
    keyed_.resize(rows.size());
    for (size_t i = 0; i < rows.size(); ++i) keyed_[i] = key(forms[rows[i]]) << 32 | rows[i];
    sort_keys();
    for (size_t i = 0; i < rows.size(); ++i) rows[i] = int(std::uint32_t(keyed_[i]));

    // An insertion sort repairs a few mistakes, and gives way to a full sort if there are many.
    starts_point_.assign(rows.size(), true);
    size_t moves = 0;
    for (size_t i = 1; i < rows.size() && moves <= rows.size(); ++i) {
      int order = compare(rows[i - 1], rows[i]);
      starts_point_[i] = order != 0;
      for (size_t k = i; order > 0; order = --k ? compare(rows[k - 1], rows[k]) : 0)
        std::swap(rows[k - 1], rows[k]), ++moves;
    }
    if (moves == 0) return;
    if (moves > rows.size())
      std::sort(rows.begin(), rows.end(), [&](int g, int h) { return compare(g, h) < 0; });
    for (size_t i = 1; i < rows.size(); ++i) starts_point_[i] = compare(rows[i - 1], rows[i]) != 0;
  }

  // Says whether the i-th of the sorted rows crosses at another point than the row before it.
  bool starts_point(size_t i) const { return starts_point_[i]; }

 private:
  // Returns 32 bits that grow with the estimate of level / slope.
  static u64 key(const Form<Int>& form) {
    double ratio;
    if constexpr (std::is_same_v<Int, Big>) {
      long top, bottom;
      ratio = mpz_get_d_2exp(&top, form.level.get_mpz_t()) /
              mpz_get_d_2exp(&bottom, form.slope.get_mpz_t());
      ratio = std::ldexp(ratio, int(std::clamp(top - bottom, -1000L, 1000L)));
    } else {
      ratio = double(form.level) / double(form.slope);
    }
    const u64 bits = std::bit_cast<u64>(ratio);
    return (bits ^ (u64(i64(bits) >> 63) | u64(1) << 63)) >> 32;  // A negative one is inverted.
  }

  // Neither way to sort has a branch that depends on the keys. Many keys get a radix sort.
  void sort_keys() {
    spare_.resize(keyed_.size());
    if (keyed_.size() <= kMostRanked) return sort_few_keys();
    std::uint32_t starts[4][256] = {};
    for (u64 x : keyed_)
      for (int digit = 0; digit < 4; ++digit) ++starts[digit][x >> (32 + 8 * digit) & 255];
    for (int digit = 0; digit < 4; ++digit) {
      std::uint32_t sum = 0;
      for (std::uint32_t& start : starts[digit]) sum += std::exchange(start, sum);
      for (u64 x : keyed_) spare_[starts[digit][x >> (32 + 8 * digit) & 255]++] = x;
      keyed_.swap(spare_);
    }
  }

  // A key's position replaces its last bits, so that no two are equal.
  void sort_few_keys() {
    const size_t size = keyed_.size(), mask = std::bit_ceil(size) - 1;
    std::int32_t keys[kMostRanked], places[kMostRanked];
    for (size_t i = 0; i < size; ++i)
      keys[i] = std::int32_t((keyed_[i] >> 32 & ~mask) + i + INT32_MIN);
    count_smaller({keys, size}, places);
    for (size_t i = 0; i < size; ++i) spare_[places[i]] = keyed_[i];
    keyed_.swap(spare_);
  }

  A& arithmetic_;
  std::vector<u64> keyed_, spare_;  // Each holds a key in its upper half, and a row in its lower.
  std::vector<char> starts_point_;
};

}  // namespace zerove
