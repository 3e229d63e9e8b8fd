// Counts the faces of a pointed cone from the sets of points on its facets, without storing a face.
//
// This is the face iterator of Kliem and Stump. It enters the facets of a face in turn, and then
// closes each, so that no face in it is counted again. But the faces through a simple point are
// counted at once, and only the facets that miss that point are entered. docs/internals/faces.md
// explains why that is right.
#pragma once

#include <span>

#include "interrupts.hpp"
#include "numbers/integers.hpp"

namespace zerove {

// Numbers of faces, kept as Boolean intervals of the face lattice. An interval of length n below a
// face of rank r has C(n, i) faces of rank r − i. The rank of a face of a cone is its dimension.
class Intervals {
 public:
  explicit Intervals(int most_rank) : ranks_(most_rank + 1), counts_(ranks_ * ranks_) {}

  void add(int rank, size_t length, u64 times = 1) { counts_[rank * ranks_ + length] += times; }
  // Adds the intervals of `other`, and empties that.
  void take(Intervals& other);
  std::vector<Big> faces_by_rank() const;

 private:
  size_t ranks_;
  std::vector<u64> counts_;
};

// A face, and the part of it that is still to be counted. Each set is one of points, as bits.
// There is one point on each extreme ray, and any other point must be forbidden.
struct Face {
  int rank = 0;
  size_t words = 0;  // The words in each set.
  // The sets before `closed` are faces in which nothing is counted. The others, up to `count`, are
  // all facets that lie in none of those. They are called open. Those from `stop` on need no visit.
  size_t closed = 0, stop = 0, count = 0;
  std::vector<u64> bits;

  // Makes a face with the points 0…points − 1, and with room for this many sets.
  void reset(int rank, size_t points, size_t most_sets);

  u64* points() { return bits.data(); }
  // No face is counted that has one of these points.
  u64* forbidden() { return bits.data() + words; }
  u64* set(size_t i) { return bits.data() + (2 + i) * words; }
};

inline void insert(u64* set, size_t point) { set[point / 64] |= u64(1) << point % 64; }

// One thread's search.
class FaceIterator {
 public:
  FaceIterator(int most_rank, Interrupts& interrupts)
      : found(most_rank), path_(most_rank + 2), interrupts_(interrupts) {}

  // Starts on a new face, once the last is finished or handed back. The sets after its closed ones
  // must be proper faces that include the open facets. This drops the others, and sets `stop`.
  void start(Face&& face);
  // Goes on with a face that `hand_back` has given.
  void resume(Face&& face);
  // Counts until it has finished, and then returns true. It returns false after a few milliseconds.
  bool advance();
  // Moves the unfinished faces to the end of `faces`, where any thread may resume them.
  void hand_back(std::vector<Face>& faces);

  Intervals found;

 private:
  static constexpr i64 kWorkInATurn = 1 << 21;

  void enter_next_facet(Face& face, Face& facet);
  void renumber(Face& face, Face& facet);
  // In these two, `kWords` is the number of words in a set, or 0 if only the face knows it.
  template <size_t kWords>
  void sift(Face& face, Face& facet);
  template <size_t kWords>
  void choose_pivot(Face& face);
  void tick(size_t work) { interrupts_.tick(i64(work)), work_left_ -= i64(work); }

  std::vector<Face> path_;  // The first `depth_` of these are each a facet of the one before.
  size_t depth_ = 0;
  Face renumbered_;  // A face's sets within one facet, whose points are numbered anew.
  std::vector<size_t> used_words_, new_numbers_;
  i64 work_left_ = kWorkInATurn;
  Interrupts& interrupts_;
};

}  // namespace zerove
