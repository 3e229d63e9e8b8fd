// Sorts a few numbers with no branch that depends on them. The place of each is the number of
// smaller ones, which vector instructions count for several at a time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>

namespace zerove {

// The time is quadratic, so for more numbers than this an ordinary sort is faster.
constexpr size_t kMostRanked = 128;

// Counts for 4·kVectors numbers at a time. There must be at least that many.
template <size_t kVectors>
void count_smaller_in_blocks(std::span<const std::int32_t> numbers, std::int32_t* smaller) {
  using Four = std::int32_t __attribute__((vector_size(16)));
  for (size_t first = 0; first < numbers.size(); first += 4 * kVectors) {
    const size_t at = std::min(first, numbers.size() - 4 * kVectors);  // The last block overlaps.
    Four own[kVectors], counts[kVectors] = {};
    for (size_t k = 0; k < kVectors; ++k) std::memcpy(&own[k], &numbers[at + 4 * k], sizeof(Four));
    for (std::int32_t other : numbers)
      for (size_t k = 0; k < kVectors; ++k) counts[k] -= own[k] > other;  // True is −1 here.
    for (size_t k = 0; k < kVectors; ++k)
      std::memcpy(smaller + at + 4 * k, &counts[k], sizeof(Four));
  }
}

// Sets smaller[i] to how many of the numbers are smaller than numbers[i].
inline void count_smaller(std::span<const std::int32_t> numbers, std::int32_t* smaller) {
  if (numbers.size() >= 12) return count_smaller_in_blocks<3>(numbers, smaller);
  if (numbers.size() >= 8) return count_smaller_in_blocks<2>(numbers, smaller);
  if (numbers.size() >= 4) return count_smaller_in_blocks<1>(numbers, smaller);
  for (std::int32_t own : numbers)
    *smaller++ = std::int32_t(
        std::count_if(numbers.begin(), numbers.end(), [&](auto x) { return x < own; }));
}

}  // namespace zerove
