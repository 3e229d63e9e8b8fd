// Estimates the size of a subtree by going down it with a few bases at a time.
//
// Most of this tree hangs from a few long branches, which a single random descent nearly always
// misses. So the beam takes all children of its bases, and keeps a fair sample of them, as in
// Rubinstein's stochastic enumeration. Each base then stands for `weight` nodes of its level.
#pragma once

#include <random>

#include "reverse_search/cursor.hpp"

namespace zerove {

class Beam {
 public:
  struct Node {
    Dictionary dictionary;
    Path path;
  };

  // Starts with just the cursor's node. The beam will hold at most `width` nodes.
  void start(Cursor& cursor, size_t width);
  // Goes down one level, and returns false if that is empty.
  bool descend(std::mt19937_64& random);

  std::span<const Node> nodes() const { return {level_.data(), size_}; }
  double weight() const { return weight_; }
  // Returns the estimate for the number of nodes down to the current level.
  double total() const { return total_; }

 private:
  struct Child {
    Node* parent;
    Dictionary::Cell pivot;
  };

  size_t width_ = 0, size_ = 0;
  double weight_ = 0, total_ = 0;
  std::vector<Node> level_, next_;
  std::vector<Child> children_;
};

}  // namespace zerove
