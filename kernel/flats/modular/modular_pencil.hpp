// A pencil among the rows of a flat modulo a prime: rows that are all parallel, or that all pass
// through one flat of codimension two. Without it, a flat in which most rows belong to one pencil
// would take quadratic time for an answer of linear size.
//
// Within one member, the other members all coincide, or else none of them crosses it. So the last
// of them alone gives the same child as all of them together.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace zerove {

class ModularPencil {
 public:
  void forget() { members_.clear(); }

  // Takes the positions of the members, in any order, among the `rows` rows of the flat.
  void assign(std::vector<int> members, int rows) {
    members_ = std::move(members);
    std::sort(members_.begin(), members_.end());
    others_.clear();
    for (int h = 0; h < rows; ++h)
      if (!has(h)) others_.push_back(h);
  }

  bool has(int h) const { return std::binary_search(members_.begin(), members_.end(), h); }

  // Lists those of the first `rows` rows from which the child of row s must be made. The last
  // member needs all, since its child may list the other members as rows through a vertex.
  void needed_rows(int s, int rows, std::vector<int>& needed) const {
    if (!has(s) || (s == members_.back() && s < rows)) {
      needed.resize(rows);
      return std::iota(needed.begin(), needed.end(), 0);
    }
    needed.assign(others_.begin(), std::lower_bound(others_.begin(), others_.end(), rows));
    const auto end = std::lower_bound(members_.begin(), members_.end(), rows);
    if (end != members_.begin())
      needed.insert(std::lower_bound(needed.begin(), needed.end(), end[-1]), end[-1]);
  }

 private:
  std::vector<int> members_, others_;  // Both ascend.
};

}  // namespace zerove
