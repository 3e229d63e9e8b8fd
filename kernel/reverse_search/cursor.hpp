// One thread's position in the tree of a polyhedron's bases. A step of a path is the column along
// whose edge the child lies.
//
// The cursor keeps the dictionaries of the nearest ancestors, so that going up usually costs
// nothing. Above those it pivots back, so a deep tree takes no more memory than a shallow one.
#pragma once

#include "reverse_search/pivot_rule.hpp"
#include "run/range.hpp"

namespace zerove {

class Cursor {
 public:
  // Starts at the root, and keeps only the first `rows` of its forms.
  Cursor(const Forms& root, int rows, i64 least_bits, Interrupts& interrupts);

  const Path& path() const { return path_; }
  Dictionary& dictionary() { return copies_[path_.size() % copies_.size()]; }

  // `seek` moves to the range's first node in the order of the paths, `advance` to the next node,
  // and `skip_subtree` to the first node after the current subtree. Each returns false if the range
  // has no such node.
  bool seek(const Range& range);
  bool advance() { return advance_from(1); }
  bool skip_subtree() { return advance_from(dictionary().columns()); }

 private:
  bool enter(int column);
  void leave();
  bool advance_from(int column);
  bool is_before_stop();

  std::vector<Dictionary> copies_;  // The dictionary at depth k is at k modulo their number.
  size_t highest_copy_ = 0;         // The least depth whose dictionary is still there.
  Path path_;
  std::vector<int> rows_;  // For each step of the path, the row of its pivot.
  Path stop_;
  size_t shared_steps_ = 0;  // At least this many first steps of the path are those of `stop_`.
};

}  // namespace zerove
