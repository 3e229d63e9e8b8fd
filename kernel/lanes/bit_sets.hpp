// The two loops over bit sets with which the cutter finds the neighbours of a degenerate corner.
//
// BitSetLoops in lanes/corner_bits.hpp says what they do. lanes.cpp compiles them for each width of
// vector, and polyhedra/facet_edges.cpp compiles them once more as portable code.
#pragma once

#include "lanes/lanes.hpp"
#if ZEROVE_VECTOR_BITS == 512
#include "lanes/vectors.hpp"
#endif

namespace zerove {
namespace {

constexpr int kBlockWords = IncidenceBits::kBlockWords;
using BitBlock = std::uint64_t __attribute__((vector_size(8 * kBlockWords)));

// These two take the block by reference, because it may be wider than any register.
void load_block(BitBlock& block, const std::uint64_t* words) {
  __builtin_memcpy(&block, words, sizeof block);
}
void store_block(const BitBlock& block, std::uint64_t* words) {
  __builtin_memcpy(words, &block, sizeof block);
}

// Writes to `marked` the set of corners that miss at most `most_misses` of the given rows.
//
// Each corner has a binary counter of kDigits bits. The counters are bit-sliced: digits[k] holds
// bit k of the counters of a whole block of corners, so a few logical operations advance them all.
// They start at the value from which one miss too many makes them overflow.
template <int kDigits>
void mark_corners_with_few_misses(const IncidenceBits& bits, const std::uint32_t* rows, int count,
                                  int most_misses, std::uint64_t* marked) {
  const std::uint64_t start = (std::uint64_t(1) << kDigits) - 1 - most_misses;
  for (std::int64_t at = 0; at < bits.corner_words; at += kBlockWords) {
    BitBlock digits[kDigits], overflowed = {};
    for (int k = 0; k < kDigits; ++k) digits[k] = BitBlock{} - (start >> k & 1);
    for (int i = 0; i < count; ++i) {
      BitBlock carry;
      load_block(carry, bits.by_row + rows[i] * bits.corner_words + at);
      carry = ~carry;
      for (BitBlock& digit : digits) {
        const BitBlock both = digit & carry;
        digit ^= carry, carry = both;
      }
      overflowed |= carry;
    }
    store_block(~overflowed, marked + at);
  }
}

std::int64_t find_candidates(const IncidenceBits& bits, std::uint32_t corner,
                             const std::uint32_t* rows, int count, int least,
                             std::uint64_t* scratch, NeighbourCandidate* found) {
  const int most_misses = count - least;
  const auto mark = most_misses < 2     ? mark_corners_with_few_misses<1>
                    : most_misses < 4   ? mark_corners_with_few_misses<2>
                    : most_misses < 8   ? mark_corners_with_few_misses<3>
                    : most_misses < 32  ? mark_corners_with_few_misses<5>
                    : most_misses < 256 ? mark_corners_with_few_misses<8>
                                        : mark_corners_with_few_misses<31>;
  // If a few corners lie on very many rows, it is faster to compare them all than to mark some.
  if (bits.corners * bits.row_words < count * bits.corner_words / 4)
    for (std::int64_t w = 0; w < bits.corner_words; ++w) scratch[w] = -(64 * w < bits.corners);
  else
    mark(bits, rows, count, most_misses, scratch);
  const std::uint64_t* own = bits.by_corner + corner * bits.row_words;
  NeighbourCandidate* end = found;
  for (std::int64_t w = 0; w < bits.corner_words; ++w)
    for (std::uint64_t rest = scratch[w]; rest; rest &= rest - 1) {
      const std::uint32_t other = std::uint32_t(64 * w + __builtin_ctzll(rest));
      if (other == corner || other >= bits.corners) continue;
      std::uint32_t shared = 0;
      for (std::int64_t k = 0; k < bits.row_words; ++k)
        shared += __builtin_popcountll(own[k] & bits.by_corner[other * bits.row_words + k]);
      if (int(shared) >= least) *end++ = {other, shared};
    }
  return end - found;
}

// Says whether any of kBlockWords sets contains `set`. Those sets are interleaved: word k of set i
// is sets[k·kBlockWords + i].
bool any_contains(const std::uint64_t* sets, const std::uint64_t* set, std::int64_t words) {
  BitBlock lacking = {}, block;
  for (std::int64_t k = 0; k < words; ++k)
    load_block(block, sets + k * kBlockWords), lacking |= set[k] & ~block;
#if ZEROVE_VECTOR_BITS == 512
  return _mm512_testn_epi64_mask(__m512i(lacking), __m512i(lacking));
#else
  lacking |= -lacking;  // This sets the top bit of each word that is not zero.
  std::uint64_t all = ~std::uint64_t(0);
  for (int i = 0; i < kBlockWords; ++i) all &= lacking[i];
  return !(all >> 63);
#endif
}

// `scratch` holds the shared rows of the current candidate, and then those of the kept candidates,
// interleaved in blocks as any_contains reads them.
std::int64_t keep_maximal(const IncidenceBits& bits, std::uint32_t corner,
                          NeighbourCandidate* candidates, std::int64_t known, std::int64_t kept,
                          std::int64_t first, std::int64_t stop, std::uint64_t* scratch) {
  const std::int64_t words = bits.row_words;
  const std::uint64_t* own = bits.by_corner + corner * words;
  std::uint64_t *const shared = scratch, *const maximal = scratch + words;
  for (std::int64_t i = first; i < stop; ++i) {
    for (std::int64_t k = 0; k < words; ++k)
      shared[k] = own[k] & bits.by_corner[candidates[i].corner * words + k];
    bool is_contained = false;
    for (std::int64_t at = 0; at < kept && i >= known && !is_contained; at += kBlockWords)
      is_contained = any_contains(maximal + at * words, shared, words);
    if (is_contained) continue;
    // A new block is filled with copies of its first set, so that its unused part does no harm.
    const std::int64_t position = kept % kBlockWords;
    std::uint64_t* const block = maximal + (kept - position) * words;
    for (std::int64_t k = 0; k < words; ++k)
      if (position == 0)
        store_block(BitBlock{} + shared[k], block + k * kBlockWords);
      else
        block[k * kBlockWords + position] = shared[k];
    candidates[kept++] = candidates[i];
  }
  return kept;
}

constexpr BitSetLoops kBitSetLoops = {find_candidates, keep_maximal};

}  // namespace
}  // namespace zerove
