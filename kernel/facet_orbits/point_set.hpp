// A set of the points that generate a cone. Every face of the cone goes by the set of its points.
#pragma once

#include <numeric>
#include <span>
#include <unordered_set>

#include "flats/symmetry/group.hpp"

namespace zerove {

// Counts bits in a way that the compiler can put into vector code. On x86, std::popcount is a call
// unless the whole kernel is built for newer processors.
inline u64 bits_in(u64 x) {
  x -= x >> 1 & 0x5555555555555555;
  x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
  x = (x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f;
  x += x >> 8, x += x >> 16, x += x >> 32;
  return x & 127;
}

inline Permutation identity_permutation(size_t points) {
  Permutation element(points);
  std::iota(element.begin(), element.end(), 0);
  return element;
}

class PointSet {
 public:
  PointSet() = default;
  // Makes a set that can hold the numbers below `points`. Two sets that meet in an operation must
  // agree in this.
  explicit PointSet(size_t points, std::span<const RowNumber> members = {})
      : words_((points + 63) / 64) {
    for (RowNumber x : members) insert(x);
  }

  bool has(size_t x) const { return words_[x / 64] >> x % 64 & 1; }
  void insert(size_t x) { words_[x / 64] |= u64(1) << x % 64; }
  void clear() { std::fill(words_.begin(), words_.end(), 0); }

  size_t capacity() const { return 64 * words_.size(); }
  size_t size() const { return size_in_common(*this); }
  size_t size_in_common(const PointSet& other) const {
    size_t count = 0;
    for (size_t w = 0; w < words_.size(); ++w) count += bits_in(words_[w] & other.words_[w]);
    return count;
  }
  bool contains(const PointSet& other) const {
    for (size_t w = 0; w < words_.size(); ++w)
      if (other.words_[w] & ~words_[w]) return false;
    return true;
  }
  friend PointSet operator&(PointSet a, const PointSet& b) {
    for (size_t w = 0; w < a.words_.size(); ++w) a.words_[w] &= b.words_[w];
    return a;
  }
  bool operator==(const PointSet& other) const { return words_ == other.words_; }
  bool operator<(const PointSet& other) const { return words_ < other.words_; }

  void for_each(auto&& visit) const {
    for (size_t w = 0; w < words_.size(); ++w)
      for (u64 rest = words_[w]; rest; rest &= rest - 1)
        visit(RowNumber(64 * w + trailing_zeros(rest)));
  }
  std::vector<RowNumber> members() const {
    std::vector<RowNumber> all;
    all.reserve(size());
    for_each([&](RowNumber x) { all.push_back(x); });
    return all;
  }
  PointSet moved_by(const Permutation& element) const { return renamed(element, element.size()); }
  // Replaces each point x by names[x], which is below `points`.
  PointSet renamed(const std::vector<RowNumber>& names, size_t points) const {
    PointSet image(points);
    for_each([&](RowNumber x) { image.insert(names[x]); });
    return image;
  }

  struct Hash {
    size_t operator()(const PointSet& set) const {
      u64 hash = 0;
      for (u64 word : set.words_) hash = (hash ^ word) * 0x9e3779b97f4a7c15, hash ^= hash >> 32;
      return hash;
    }
  };

 private:
  std::vector<u64> words_;
};

using PointSets = std::vector<PointSet>;
using DistinctSets = std::unordered_set<PointSet, PointSet::Hash>;

}  // namespace zerove
