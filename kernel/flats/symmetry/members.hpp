// Remembers which input rows each row of a flat stands for, when coinciding rows are merged. The
// searches with symmetry need that, because they know a flat by the input rows that contain it.
#pragma once

#include <numeric>

#include "flats/elimination.hpp"
#include "flats/first_rows.hpp"
#include "flats/row_classes.hpp"
#include "flats/symmetry/group.hpp"

namespace zerove {

// The members of row h of a flat are the input rows that are the same hyperplane within that flat.
// The last of them is the row's own index, index[h].
template <class Index>
struct MembersOf {
  std::vector<Index> rows;
  std::vector<int> starts;  // Those of row h are rows[starts[h]] … rows[starts[h + 1] − 1].

  size_t size(int h) const { return starts[h + 1] - starts[h]; }
  std::span<const Index> operator[](int h) const { return {&rows[starts[h]], size(h)}; }

  // Lets each row of a root stand for itself.
  template <class Int>
  void assign(const Flat<Int>& root) {
    rows.assign(root.index.begin(), root.index.begin() + root.rows);
    starts.resize(root.rows + 1);
    std::iota(starts.begin(), starts.end(), 0);
  }
};

using Members = MembersOf<RowNumber>;

// Makes the children of projective flats, with all coinciding rows merged. A projective flat has
// homogeneous coordinates, of which column 0 is one (see make_projective). So no row is parallel to
// such a flat: every row either crosses it or contains it.
template <class A>
class MergingRestriction {
  using Int = typename A::Int;
  // RowClasses is certain to find whole classes of machine words only if doubles hold them exactly.
  static_assert(is_short<A> || std::is_same_v<A, Gmp>);

 public:
  MergingRestriction(A& arithmetic, i64 bits)
      : arithmetic_(arithmetic), classes_(arithmetic, bits, RowClasses<A>::Effort::complete) {}

  // Fills `child` and `members` for row s of a parent in which no two rows coincide.
  template <class Index>
  void operator()(const Flat<Int>& parent, const MembersOf<Index>& of_parent, int s,
                  Flat<Int>& child, MembersOf<Index>& members) {
    const Elimination<A> eliminate(arithmetic_, parent, s);
    child.free = parent.free - 1;
    eliminate.crossing(child, parent.rows);
    eliminate(parent.outputs, child.outputs);
    eliminate.cobasis(child);
    classes_.find(child, first_rows_(child.rows));
    auto inherited = [&](int h) { return of_parent[h + (h >= s)]; };  // The child lacks row s.

    // This is a counting sort of the members by their class. `ends_` first holds the size of each
    // class, and then the position at which its next member goes.
    ends_.assign(child.rows, 0);
    for (int h = 0; h < child.rows; ++h) ends_[classes_.representative(h)] += inherited(h).size();
    kept_.clear();
    members.starts.assign(1, 0);
    for (int h = 0; h < child.rows; ++h) {
      if (classes_.representative(h) != h) continue;
      kept_.push_back(h);
      const int start = members.starts.back();
      members.starts.push_back(start + std::exchange(ends_[h], start));
    }
    members.rows.resize(members.starts.back());
    for (int h = 0; h < child.rows; ++h)
      for (Index row : inherited(h)) members.rows[ends_[classes_.representative(h)]++] = row;
    child.keep_rows(kept_);
  }

 private:
  A& arithmetic_;
  RowClasses<A> classes_;
  FirstRows first_rows_;
  std::vector<int> ends_, kept_;
};

}  // namespace zerove
