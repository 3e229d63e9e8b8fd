// Counts the faces of a polyhedron by dimension, from the corners and edges that the cutter found.
//
// A sweep in a generic direction meets each face of the cone first at one corner. The faces that it
// meets at a simple corner are counted by binomial coefficients, and those at any other corner by
// the face iterator. docs/internals/faces.md has the details.
#pragma once

#include <mutex>

#include "polyhedra/cutter.hpp"
#include "polyhedra/face_iterator.hpp"

namespace zerove {

class FaceCount {
 public:
  // The cutter must have finished and kept its edges, and must outlive this object. It holds the
  // cone over a polyhedron that is not empty. With `is_dual` it holds the dual of that cone, whose
  // rows are points and rays. Either way, a point is what has a positive first entry.
  FaceCount(Cutter& cutter, bool is_dual, bool only_bounded);

  // Returns the numbers of faces, from the vertices up to the polyhedron itself. Call it only once.
  std::vector<Big> f_vector(int threads, Interrupts& interrupts);

  // Any thread may call this meanwhile.
  Big faces_so_far();

 private:
  void count_at_plain_corners(Team& team);
  void count_at_other_corners(int threads, Team& team);
  void work_until(std::atomic<bool>& round_is_over, bool can_grow, Interrupts& interrupts);
  bool meets_infinity(Index corner) const;
  void start_at(Index corner, FaceIterator& iterator, Interrupts& interrupts) const;

  Cutter& cutter_;
  const Skeleton& skeleton_;
  const bool is_dual_, only_bounded_;
  const int rank_;            // The dimension of the cone of a corner's edges.
  std::vector<bool> is_ray_;  // For each corner, or with `is_dual` for each row of the skeleton.

  std::mutex mutex_;  // It guards all below.
  Intervals found_;
  std::vector<Index> corners_left_;
  std::vector<Face> faces_left_;
};

}  // namespace zerove
