#include "polyhedra/facet_edges.hpp"

#include <algorithm>
#include <bit>
#include <memory>
#include <numeric>

#include "lanes/bit_sets.hpp"
#include "numbers/integers.hpp"

namespace zerove {
namespace {

u64 hash_of_row(u64 x) {
  x = (x + 1) * 0x9e3779b97f4a7c15;
  return (x ^ x >> 29) * 0xbf58476d1ce4e5b9;
}

void add_edge(std::vector<Corner>& corners, Index a, Index b) {
  corners[a].neighbours.push_back(b), corners[b].neighbours.push_back(a);
}

// Says whether b contains every row of a except a[skipped]. The two lists have the same length.
bool shares_the_rest(const std::vector<Index>& a, size_t skipped, const std::vector<Index>& b) {
  size_t k = 0;
  for (size_t i = 0; i < a.size(); ++i) {
    if (i == skipped) continue;
    if (k < b.size() && b[k] != a[i]) ++k;
    if (k == b.size() || b[k++] != a[i]) return false;
  }
  return true;
}

// An entry of the hash table in which the two ends of an edge find each other.
struct EdgeEnd {
  std::uint32_t tag;  // Further bits of the edge's hash, which rule out most false matches.
  Index corner = kNoIndex;
};

// Returns 2^bits empty entries. Filling gigabytes takes seconds, so it can be interrupted.
std::vector<EdgeEnd> empty_edge_table(int bits, Interrupts& interrupts) {
  std::vector<EdgeEnd> table;
  table.reserve(size_t(1) << bits);
  while (table.size() >> bits == 0) {
    interrupts.tick(std::min<size_t>(table.size(), 1 << 16));
    table.resize(table.size() + (size_t(1) << std::min(bits, 16)));
  }
  return table;
}

// Adds the edges between simple corners, each of which is on `rows` rows. Two such corners are
// neighbours exactly when they share all rows but one. So leaving out each row of a corner in turn
// names each of its edges. The first end of an edge enters that name in a hash table, and the
// second end finds it there. Inlined in its caller, the loop would run short of registers.
[[gnu::noinline]] void join_simple(std::vector<Corner>& corners, std::span<const Index> simple,
                                   size_t rows, Interrupts& interrupts) {
  const int bits = std::bit_width(simple.size() * rows + simple.size() * rows / 4);
  std::vector<EdgeEnd> table = empty_edge_table(bits, interrupts);
  std::vector<u64> keys(rows);
  for (Index corner : simple) {
    interrupts.tick(32 * rows);
    const std::vector<Index>& own = corners[corner].rows;
    // The hash of a set of rows is the sum of their hashes, so leaving one out is a subtraction.
    u64 sum = 0;
    for (size_t i = 0; i < rows; ++i) sum += keys[i] = hash_of_row(own[i]);
    for (u64& key : keys) key = sum - key, __builtin_prefetch(&table[key >> (64 - bits)]);
    for (size_t i = 0; i < rows; ++i) {
      const std::uint32_t tag = std::uint32_t(keys[i] >> 8);
      size_t at = keys[i] >> (64 - bits);
      while (table[at].corner != kNoIndex &&
             !(table[at].tag == tag && table[at].corner != corner &&
               shares_the_rest(own, i, corners[table[at].corner].rows)))
        at = (at + 1) & (table.size() - 1);
      if (table[at].corner == kNoIndex)
        table[at] = {tag, corner};
      else
        add_edge(corners, corner, table[at].corner);
    }
  }
}

// Records which of a facet's corners are on which rows. To keep the bit sets short, a corner is
// numbered by its position in the facet, and the rows are numbered in order of first occurrence.
class FacetIncidences {
 public:
  FacetIncidences(const std::vector<Corner>& corners, std::span<const Index> facet,
                  Interrupts& interrupts) {
    size_t rows = renumber_rows(corners, facet);
    if (rows > facet.size()) rows = keep_the_shared_rows(rows);
    fill_bit_sets(facet.size(), rows, interrupts);
  }

  std::span<const Index> rows_of(size_t i) const {
    return {rows_.data() + starts_[i], starts_[i + 1] - starts_[i]};
  }

  IncidenceBits bits;

 private:
  // Lists the rows of each corner by their new numbers, and returns how many rows there are.
  size_t renumber_rows(const std::vector<Corner>& corners, std::span<const Index> facet) {
    // This table is never cleared. An entry is valid only if `old_numbers` points back to it.
    thread_local std::vector<Index> new_numbers;
    std::vector<Index> old_numbers;
    starts_.push_back(0);
    for (Index corner : facet) {
      for (Index row : corners[corner].rows) {
        if (row >= new_numbers.size()) new_numbers.resize(2 * size_t(row) + 1);
        if (new_numbers[row] >= old_numbers.size() || old_numbers[new_numbers[row]] != row)
          new_numbers[row] = Index(old_numbers.size()), old_numbers.push_back(row);
        rows_.push_back(new_numbers[row]);
      }
      starts_.push_back(rows_.size());
    }
    return old_numbers.size();
  }

  // A row through only one corner decides no edge, and the apex of a pyramid has very many such
  // rows. This leaves them out, numbers the others again, and returns how many those are.
  size_t keep_the_shared_rows(size_t rows) {
    std::vector<Index> numbers(rows);
    for (Index row : rows_) ++numbers[row];
    Index shared = 0;
    for (Index& number : numbers) number = number > 1 ? shared++ : kNoIndex;
    size_t kept = 0;
    for (size_t i = 1, at = 0; i < starts_.size(); starts_[i++] = kept)
      for (; at < starts_[i]; ++at)
        if (numbers[rows_[at]] != kNoIndex) rows_[kept++] = numbers[rows_[at]];
    rows_.resize(kept);
    return shared;
  }

  void fill_bit_sets(size_t corners, size_t rows, Interrupts& interrupts) {
    constexpr size_t kBlock = IncidenceBits::kBlockWords;
    const size_t row_words = rows / 64 + 1, corner_words = (corners / (64 * kBlock) + 1) * kBlock;
    by_row_.resize(rows * corner_words), by_corner_.resize(corners * row_words);
    for (size_t i = 0; i < corners; ++i) {
      interrupts.tick(8 * rows_of(i).size());
      for (Index row : rows_of(i)) {
        by_row_[row * corner_words + i / 64] |= u64(1) << i % 64;
        by_corner_[i * row_words + row / 64] |= u64(1) << row % 64;
      }
    }
    bits = {by_row_.data(), by_corner_.data(), i64(corner_words), i64(row_words), Index(corners)};
  }

  std::vector<Index> rows_;
  std::vector<size_t> starts_;  // Where each corner's list begins in `rows_`.
  std::vector<u64> by_row_, by_corner_;
};

// Finds the neighbours of degenerate corners, which must be the first `degenerate` corners of the
// facet. Each thread has a finder of its own.
class NeighbourFinder {
 public:
  NeighbourFinder(const FacetIncidences& incidences, size_t degenerate, int dimension,
                  const Lanes* lanes)
      : incidences_(incidences),
        bits_(incidences.bits),
        loops_(lanes ? lanes->bit_sets : kBitSetLoops),
        degenerate_(degenerate),
        least_shared_(dimension - 2),
        scratch_(bits_.corner_words),
        candidates_(new NeighbourCandidate[bits_.corners]),
        old_neighbour_of_(degenerate, kNoIndex) {}

  // Notes, before `find` is called for `corner`, that it has an edge to `other` already.
  void note_old_edge(Index corner, Index other) { old_neighbour_of_[other] = corner; }

  // Appends to `found` the new neighbours of `corner` that have higher numbers than it has.
  //
  // The candidates are the corners that share enough rows with `corner`. A simple candidate is
  // always a neighbour, because its rows are independent. A degenerate candidate is a neighbour
  // unless another candidate lies on all the rows that it shares with `corner`.
  void find(Index corner, std::vector<Index>& found, Interrupts& interrupts) {
    const auto rows = incidences_.rows_of(corner);
    size_t count = loops_.find_candidates(bits_, corner, rows.data(), int(rows.size()),
                                          least_shared_, scratch_.data(), candidates_.get());
    interrupts.tick(rows.size() * bits_.corner_words + 16 * count);
    while (count > 0 && candidates_[count - 1].corner >= degenerate_)
      found.push_back(candidates_[--count].corner);
    if (count == 0 || candidates_[count - 1].corner < corner) return;

    const size_t old = sort_candidates(corner, rows.size(), count);
    scratch_.resize(
        std::max(scratch_.size(), (count + IncidenceBits::kBlockWords + 1) * bits_.row_words));
    constexpr size_t kBetweenTicks = 256;
    size_t kept = 0;
    for (size_t first = 0, stop; first < count; first = stop) {
      stop = std::min(first + kBetweenTicks, count);
      kept = loops_.keep_maximal(bits_, corner, sorted_.data(), old, kept, first, stop,
                                 scratch_.data());
      interrupts.tick((stop - first) * (kept / 16));
    }
    for (size_t k = old; k < kept; ++k)
      if (sorted_[k].corner > corner) found.push_back(sorted_[k].corner);
  }

 private:
  // Fills `sorted_` by a counting sort, and returns the number of old neighbours. They come first.
  // The other candidates follow by falling numbers of shared rows, so each set of shared rows comes
  // after all the sets that could contain it.
  size_t sort_candidates(Index corner, size_t rows, size_t count) {
    auto rank = [&](const NeighbourCandidate& x) {
      return old_neighbour_of_[x.corner] == corner ? 0 : 1 + rows - x.shared_rows;
    };
    rank_starts_.assign(rows - least_shared_ + 3, 0);
    for (size_t k = 0; k < count; ++k) ++rank_starts_[rank(candidates_[k]) + 1];
    const size_t old = rank_starts_[1];
    std::partial_sum(rank_starts_.begin(), rank_starts_.end(), rank_starts_.begin());
    sorted_.resize(count);
    for (size_t k = 0; k < count; ++k)
      sorted_[rank_starts_[rank(candidates_[k])]++] = candidates_[k];
    return old;
  }

  const FacetIncidences& incidences_;
  const IncidenceBits& bits_;
  const BitSetLoops& loops_;
  const size_t degenerate_;
  const int least_shared_;  // The two ends of an edge share at least this many rows.
  std::vector<u64> scratch_;
  const std::unique_ptr<NeighbourCandidate[]> candidates_;
  std::vector<NeighbourCandidate> sorted_;
  std::vector<Index> old_neighbour_of_, rank_starts_;
};

// Adds the edges that have a degenerate end. The degenerate corners must come first in `facet`.
void join_degenerate(std::vector<Corner>& corners, std::span<const Index> facet, size_t degenerate,
                     int dimension, const Lanes* lanes, Team& team) {
  const FacetIncidences incidences(corners, facet, team.interrupts);
  // This table is never cleared. An entry is valid only if `facet` points back to it.
  thread_local std::vector<Index> positions;
  positions.resize(std::max(positions.size(), corners.size()));
  for (size_t i = 0; i < degenerate; ++i) positions[facet[i]] = Index(i);
  // The other threads need this pointer, since the name `positions` means their own table to them.
  const Index* const position_of = positions.data();

  std::vector<std::vector<Index>> found(degenerate);
  const double work = 1000 + double(facet.size()) * dimension / 16;
  team.for_each(degenerate, work, [&](size_t first, size_t stop, Interrupts& interrupts) {
    NeighbourFinder finder(incidences, degenerate, dimension, lanes);
    for (Index i = Index(first); i < stop; ++i) {
      for (Index other : corners[facet[i]].neighbours)
        if (const Index k = position_of[other]; k < degenerate && facet[k] == other)
          finder.note_old_edge(i, k);
      finder.find(i, found[i], interrupts);
    }
  });
  for (size_t i = 0; i < degenerate; ++i) {
    team.interrupts.tick(16 * found[i].size());
    for (Index other : found[i]) add_edge(corners, facet[i], facet[other]);
  }
}

}  // namespace

void add_facet_edges(std::vector<Corner>& corners, std::span<const Index> facet, int dimension,
                     const Lanes* lanes, Team& team) {
  if (dimension < 2) return;
  std::vector<Index> ordered(facet.begin(), facet.end());
  const auto first_simple = std::partition(ordered.begin(), ordered.end(), [&](Index corner) {
    return int(corners[corner].rows.size()) >= dimension;
  });
  if (first_simple != ordered.begin())
    join_degenerate(corners, ordered, first_simple - ordered.begin(), dimension, lanes, team);
  if (first_simple != ordered.end())
    join_simple(corners, {first_simple, ordered.end()}, dimension - 1, team.interrupts);
}

}  // namespace zerove
