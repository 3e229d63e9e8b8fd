// The two tables in which edge_graph finds the number of the vertex at a point of a line. Several
// threads fill them, and then read them. Both are asked only for vertices that they hold.
#pragma once

#include <bit>
#include <stdexcept>

#include "flats/faces/edge_records.hpp"
#include "numbers/integers.hpp"
#include "run/team.hpp"
#include "text/graph.hpp"

namespace zerove {

// Finds a vertex by its key. The keys are divided into buckets by their high bits. Where most
// subsets are vertices, a bucket has just one key, and no search is needed.
class KeyedVertices {
 public:
  KeyedVertices() = default;

  // `keys` has the key of each vertex. They ascend.
  KeyedVertices(HugeVector<u64> keys, Team& team) : keys_(std::move(keys)) {
    if (keys_.empty()) return;
    while (keys_.back() >> shift_ > 2 * keys_.size()) ++shift_;
    buckets_.resize((keys_.back() >> shift_) + 2);
    buckets_.back() = Graph::Node(keys_.size());
    team.for_each(keys_.size(), 4, [&](size_t first, size_t stop, Interrupts& interrupts) {
      size_t bucket = first ? (keys_[first - 1] >> shift_) + 1 : 0;
      for (size_t i = first; i < stop; ++i)
        while (bucket <= keys_[i] >> shift_) buckets_[bucket++] = Graph::Node(i);
      interrupts.tick(4 * (stop - first));
    });
    if (shift_ == 0) keys_ = HugeVector<u64>();
  }

  Graph::Node find(u64 key) const {
    const Graph::Node* bucket = &buckets_[key >> shift_];
    if (shift_ == 0) return bucket[0];
    const u64* keys = keys_.data();
    return Graph::Node(std::lower_bound(keys + bucket[0], keys + bucket[1], key) - keys);
  }

 private:
  HugeVector<u64> keys_;
  int shift_ = 0;
  HugeVector<Graph::Node> buckets_;  // The first vertex of each bucket.
};

// Finds a keyless vertex in a hash table with linear probing, which is at most half full.
class KeylessVertices {
  using Word = LineRecord::Word;

 public:
  KeylessVertices() = default;

  // Makes room for this many vertices.
  KeylessVertices(size_t vertices, Team& team)
      : slots_(std::bit_ceil(2 * vertices + 1)), sets_(slots_.size()), mask_(slots_.size() - 1) {
    team.for_each(slots_.size(), 2, [&](size_t first, size_t stop, Interrupts& interrupts) {
      std::fill(slots_.begin() + first, slots_.begin() + stop, kEmpty);
      interrupts.tick(2 * (stop - first));
    });
  }

  // `set` is the number of the vertex's rows and then those rows. It must outlive the table.
  void add(Graph::Node vertex, Word hash, const Word* set) {
    size_t at = hash & mask_;
    while (!__sync_bool_compare_and_swap(&slots_[at], kEmpty, u64(hash) << 32 | vertex))
      at = (at + 1) & mask_;
    sets_[at] = set;
  }

  void prefetch(Word hash) const { __builtin_prefetch(&slots_[hash & mask_]); }

  // Returns the vertex with this hash at which `row` crosses the line of `path`. It is known to be
  // in the table, so the last one with its hash needs no check. That is nearly always the only one.
  Graph::Node find(Word hash, LineRecord::Words path, Word row) const {
    size_t found = kEmpty;
    for (size_t at = hash & mask_; slots_[at] != kEmpty; at = (at + 1) & mask_) {
      if (slots_[at] >> 32 != hash) continue;
      if (found != kEmpty && lies_on(found, path, row)) break;
      found = at;
    }
    if (found == kEmpty) throw std::logic_error("no line owns a vertex of the graph");
    return Graph::Node(slots_[found]);
  }

 private:
  static constexpr u64 kEmpty = u64(-1);

  // Says whether the vertex in a slot lies on these d independent rows, as only one vertex does.
  bool lies_on(size_t slot, LineRecord::Words path, Word row) const {
    const Word *first = sets_[slot] + 1, *stop = first + sets_[slot][0];
    auto has = [&](Word each) { return std::find(first, stop, each) != stop; };
    return has(row) && std::all_of(path.begin(), path.end(), has);
  }

  HugeVector<u64> slots_;  // Each has a hash in its upper half, and a vertex in its lower.
  HugeVector<const Word*> sets_;
  size_t mask_ = 0;
};

}  // namespace zerove
