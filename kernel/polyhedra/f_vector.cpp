#include "polyhedra/f_vector.hpp"

#include <numeric>

namespace zerove {
namespace {

// Calls `visit` on the position of each of the `rows` that is also among the `others`. Both lists
// ascend, and either may be far longer than the other.
template <class Visit>
void for_each_shared(const std::vector<Index>& rows, const std::vector<Index>& others,
                     Interrupts& interrupts, Visit visit) {
  const bool are_fewer = rows.size() <= others.size();
  const auto &few = are_fewer ? rows : others, &many = are_fewer ? others : rows;
  interrupts.tick(16 * few.size());
  auto at = many.begin();
  for (size_t i = 0; i < few.size(); ++i) {
    at = std::lower_bound(at, many.end(), few[i]);
    if (at != many.end() && *at == few[i]) visit(are_fewer ? i : size_t(at - many.begin()));
  }
}

}  // namespace

FaceCount::FaceCount(Cutter& cutter, bool is_dual, bool only_bounded)
    : cutter_(cutter),
      skeleton_(cutter.skeleton()),
      is_dual_(is_dual),
      only_bounded_(only_bounded),
      rank_(skeleton_.dimension() - 1),
      found_(rank_) {}

std::vector<Big> FaceCount::f_vector(int threads, Interrupts& interrupts) {
  is_ray_ = is_dual_ ? cutter_.rows_that_start_with_zero(interrupts) : cutter_.rays(interrupts);
  Team team(threads, interrupts);
  count_at_plain_corners(team);
  count_at_other_corners(threads, team);

  std::vector<Big> faces = found_.faces_by_rank();
  if (!is_dual_) return faces;
  // The faces of the dual cone are the proper ones in reverse order, and then the empty face.
  faces.pop_back();
  std::reverse(faces.begin(), faces.end());
  bool counts_itself = true;
  for (Index i = 0; i < skeleton_.index_limit() && only_bounded_; ++i)
    if (skeleton_[i].exists && meets_infinity(i)) counts_itself = false;
  faces.emplace_back(int(counts_itself));
  return faces;
}

Big FaceCount::faces_so_far() {
  const std::lock_guard lock(mutex_);
  const std::vector<Big> faces = found_.faces_by_rank();
  return std::accumulate(faces.begin(), faces.end(), Big(0));
}

bool FaceCount::meets_infinity(Index corner) const {
  if (!is_dual_) return is_ray_[corner];
  const auto& rows = skeleton_[corner].rows;
  return std::any_of(rows.begin(), rows.end(), [&](Index row) { return is_ray_[row]; });
}

// Counts the faces at each corner where the number of edges that lead up decides them, and leaves
// the other corners in `corners_left_`.
void FaceCount::count_at_plain_corners(Team& team) {
  auto count_some = [&](size_t first, size_t stop, Interrupts& interrupts) {
    Intervals found(rank_);
    std::vector<Index> left, lower, higher;
    for (Index i = Index(first); i < stop; ++i) {
      if (!skeleton_[i].exists) continue;
      const size_t edges = skeleton_[i].neighbours.size();
      const bool is_simple = edges == size_t(rank_);
      if (meets_infinity(i) || !(is_simple || rank_ == 3)) {
        left.push_back(i);
        continue;
      }
      cutter_.split_neighbours(i, lower, higher, interrupts);
      if (is_simple) {
        found.add(int(higher.size()), higher.size());
        continue;
      }
      // The edges form a cycle, in which those that lead up are consecutive.
      found.add(0, 0), found.add(1, 0, higher.size()), found.add(3, 0, lower.empty());
      found.add(2, 0, higher.size() - (!lower.empty() && !higher.empty()));
    }
    const std::lock_guard lock(mutex_);
    found_.take(found);
    corners_left_.insert(corners_left_.end(), left.begin(), left.end());
  };
  team.for_each(skeleton_.index_limit(), 50.0 * rank_, count_some);
}

// One corner may have most of all faces, so a thread hands its unfinished faces back after each
// turn. No thread waits for those. When one finds no work, the round ends, and a new one starts.
void FaceCount::count_at_other_corners(int threads, Team& team) {
  constexpr size_t kCornersWorthAThread = 64;
  constexpr double kMuchWork = 1e9;
  while (!corners_left_.empty() || !faces_left_.empty()) {
    const size_t tasks = faces_left_.size() + 1 + corners_left_.size() / kCornersWorthAThread;
    const size_t workers = std::min<size_t>(threads, tasks);
    std::atomic<bool> round_is_over = false;
    team.for_each(workers, kMuchWork, [&](size_t, size_t, Interrupts& interrupts) {
      try {
        work_until(round_is_over, workers < size_t(threads), interrupts);
      } catch (...) {
        round_is_over = true;
        throw;
      }
    });
  }
}

// If the next round `can_grow` to more threads, this one ends as soon as there is work for them.
void FaceCount::work_until(std::atomic<bool>& round_is_over, bool can_grow,
                           Interrupts& interrupts) {
  FaceIterator iterator(rank_, interrupts);
  std::unique_lock lock(mutex_);
  while (!round_is_over && !(faces_left_.empty() && corners_left_.empty())) {
    if (faces_left_.empty()) {
      const Index corner = corners_left_.back();
      corners_left_.pop_back();
      lock.unlock();
      start_at(corner, iterator, interrupts);
    } else {
      iterator.resume(std::move(faces_left_.back()));
      faces_left_.pop_back();
      lock.unlock();
    }
    const bool has_finished = iterator.advance();
    lock.lock();
    if (has_finished) continue;
    iterator.hand_back(faces_left_);
    found_.take(iterator.found);
    if (can_grow) break;
  }
  round_is_over = true;
  found_.take(iterator.found);
}

// Hands the iterator the faces that the sweep meets first at this corner. They are those of the
// cone of its edges that have no edge which leads down.
void FaceCount::start_at(Index corner, FaceIterator& iterator, Interrupts& interrupts) const {
  const auto& rows = skeleton_[corner].rows;
  const bool is_a_ray = !is_dual_ && is_ray_[corner];
  // The sweep meets all rays before any vertex, and so each unbounded face at a ray.
  if (is_a_ray && only_bounded_) return;
  auto is_a_ray_row = [&](Index row) { return is_dual_ && is_ray_[row]; };
  const size_t ray_rows = std::count_if(rows.begin(), rows.end(), is_a_ray_row);
  if (ray_rows && ray_rows == rows.size()) return;  // This is the facet at infinity.

  std::vector<Index> edges, higher;
  cutter_.split_neighbours(corner, edges, higher, interrupts);
  const size_t lower = edges.size();
  edges.insert(edges.end(), higher.begin(), higher.end());
  // Each row has a set, and those of rays come first. At a ray, set 0 is the face at infinity.
  Face face;
  const bool has_infinity = ray_rows && !only_bounded_;
  face.reset(rank_, edges.size() + has_infinity, rows.size() + is_a_ray);
  face.count = rows.size() + is_a_ray;
  face.closed = only_bounded_ ? ray_rows : is_a_ray;
  std::vector<u64*> sets;
  for (size_t of_a_ray = 0, other = ray_rows + is_a_ray; Index row : rows)
    sets.push_back(face.set(is_a_ray_row(row) ? of_a_ray++ : other++));

  for (size_t edge = 0; edge < edges.size(); ++edge) {
    if (edge < lower) insert(face.forbidden(), edge);
    if (is_a_ray && is_ray_[edges[edge]]) insert(face.set(0), edge);
    for_each_shared(rows, skeleton_[edges[edge]].rows, interrupts,
                    [&](size_t position) { insert(sets[position], edge); });
  }
  // In the dual cone, the faces at infinity are those through one point, on the row of each ray.
  if (has_infinity) {
    insert(face.forbidden(), edges.size());
    for (size_t i = 0; i < ray_rows; ++i) insert(face.set(i), edges.size());
  }
  iterator.start(std::move(face));
}

}  // namespace zerove
