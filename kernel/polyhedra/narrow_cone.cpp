#include "polyhedra/narrow_cone.hpp"

#include <array>
#include <deque>
#include <iterator>
#include <numeric>
#include <random>

#include "numbers/certain_sign.hpp"
#include "numbers/primitive.hpp"
#include "numbers/unit_vector.hpp"
#include "polyhedra/corner.hpp"
#include "polyhedra/simplex.hpp"

namespace zerove {
namespace {

using Rounded = std::array<double, kMostNarrowWidth>;  // Entries past the width are zero.

// A row that is zero at a corner counts as positive there, as if it had been moved outwards a
// little. So each corner is on just width − 1 rows, and a degenerate one is several that coincide.
// Unlike the cutter's, no corner then has long lists of rows or neighbours to go through.
struct SimpleCorner {
  std::array<Index, kMostNarrowWidth - 1> rows{};
  std::array<Index, kMostNarrowWidth - 1> neighbours{};  // Neighbour k is on all but rows[k].
  std::vector<Big> coordinates;                          // They are the minors of `rows`.
  Rounded rounded{};
  std::vector<Index> conflicts;  // The rows that are negative here, in ascending order.
  bool exists = true;
};

// The cone of some rows, which cut it in ascending order.
class SimpleCone {
 public:
  // The first `width` rows must be those of the simplex.
  SimpleCone(const Matrix& rows, Matrix simplex, Interrupts& interrupts)
      : rows_(rows),
        width_(simplex.size()),
        interrupts_(interrupts),
        rounded_rows_(rows.size()),
        negative_corner_(rows.size(), kNoIndex),
        open_edges_(rows.size(), {kNoIndex, 0}),
        corners_(width_) {
    for (size_t i = 0; i < rows.size(); ++i)
      to_unit_vector(rows[i].data(), std::span(rounded_rows_[i]).first(width_));
    for (Index i = 0; i < width_; ++i) {
      for (Index k = 0; k + 1 < width_; ++k)
        corners_[i].rows[k] = corners_[i].neighbours[k] = k + (k >= i);
      corners_[i].coordinates = std::move(simplex[i]);
      candidates_.resize(rows.size() - width_);
      std::iota(candidates_.begin(), candidates_.end(), Index(width_));
      find_conflicts(i);
    }
  }

  // If a row was negative at a removed corner and still is anywhere, then it is negative at a new
  // corner too. So the row cuts nothing unless its latest negative corner is still one.
  void cut(Index row) {
    const Index first = negative_corner_[row];
    if (first == kNoIndex || !is_removed_by(row, first)) return;
    removed_.assign(1, first), corners_[first].exists = false;
    for (size_t i = 0; i < removed_.size(); ++i)
      for (size_t k = 0; k + 1 < width_; ++k) {
        const Index other = corners_[removed_[i]].neighbours[k];
        if (is_removed_by(row, other))
          removed_.push_back(other), corners_[other].exists = false;
        else if (corners_[other].exists)
          add_corner(row, removed_[i], k);
      }
    for (Index i : removed_) corners_[i].conflicts = std::vector<Index>(), unused_.push_back(i);
  }

  // After the last cut, returns the rows that are on at least width − 1 different corners. In these
  // dimensions, a face with so many is a facet.
  std::vector<Index> facet_rows() {
    std::vector<std::vector<Index>> different(rows_.size());
    for (Index i = 0; i < corners_.size(); ++i) {
      SimpleCorner& corner = corners_[i];
      if (!corner.exists) continue;
      tick_for(corner), make_primitive(corner.coordinates);
      auto coincides = [&](Index other) {
        return corners_[other].coordinates == corner.coordinates;
      };
      for (size_t k = 0; k + 1 < width_; ++k)
        if (auto& known = different[corner.rows[k]];
            known.size() + 1 < width_ && std::none_of(known.begin(), known.end(), coincides))
          known.push_back(i);
    }
    std::vector<Index> found;
    for (Index row = 0; row < rows_.size(); ++row)
      if (different[row].size() + 1 == width_) found.push_back(row);
    return found;
  }

 private:
  // Every earlier row that was negative at a corner has removed it, so this row would be the first.
  bool is_removed_by(Index row, Index i) const {
    const SimpleCorner& corner = corners_[i];
    return corner.exists && !corner.conflicts.empty() && corner.conflicts[0] == row;
  }

  // Makes the corner at which `row` crosses edge k of a removed corner.
  void add_corner(Index row, Index removed, size_t k) {
    if (unused_.empty()) unused_.push_back(Index(corners_.size())), corners_.emplace_back();
    const Index made = unused_.back();
    unused_.pop_back();
    const SimpleCorner& below = corners_[removed];
    SimpleCorner &above = corners_[below.neighbours[k]], &corner = corners_[made];
    corner.exists = true, corner.rows = below.rows, corner.rows[k] = row;
    corner.neighbours[k] = below.neighbours[k];
    *std::find(above.neighbours.begin(), above.neighbours.end(), removed) = made;
    for (size_t j = 0; j + 1 < width_; ++j)
      if (j != k) join(made, j, width_ == kMostNarrowWidth ? corner.rows[3 - j - k] : row);

    // Plücker's relation gives the divisor that leaves minors, as in Cell::make_corner.
    tick_for(below);
    dot(high_, rows_[row], above.coordinates), dot(low_, rows_[row], below.coordinates);
    dot(divisor_, rows_[below.rows[k]], above.coordinates);
    corner.coordinates.resize(width_);
    for (size_t j = 0; j < width_; ++j) {
      cross(value_, below.coordinates[j], high_, above.coordinates[j], low_);
      mpz_divexact(corner.coordinates[j].get_mpz_t(), value_.get_mpz_t(), divisor_.get_mpz_t());
    }

    // The corner lies between the two, so a row that is negative at it is so at one of them. If
    // it coincides with the one above, the other's rows need no test, which would often be exact.
    candidates_.clear();
    const auto first = high_ == 0 ? below.conflicts.end() : below.conflicts.begin() + 1;
    std::set_union(first, below.conflicts.end(), above.conflicts.begin(), above.conflicts.end(),
                   std::back_inserter(candidates_));
    find_conflicts(made);
  }

  // Joins edge j of a new corner to the one other new corner that has this edge. Within the new
  // facet, one row on the edge is enough to name it.
  void join(Index corner, size_t j, Index row_on_the_edge) {
    auto& [other, others_edge] = open_edges_[row_on_the_edge];
    if (other == kNoIndex) {
      other = corner, others_edge = j;
    } else {
      corners_[other].neighbours[others_edge] = corner;
      corners_[corner].neighbours[j] = std::exchange(other, kNoIndex);
    }
  }

  // Keeps those of the `candidates_` that are negative at a new corner, as its conflicts.
  void find_conflicts(Index i) {
    SimpleCorner& corner = corners_[i];
    to_unit_vector(corner.coordinates.data(), std::span(corner.rounded).first(width_));
    interrupts_.tick(8 * candidates_.size());
    std::erase_if(candidates_, [&](Index row) { return !is_negative(row, corner); });
    corner.conflicts = candidates_;
    for (Index row : candidates_) negative_corner_[row] = i;
  }

  bool is_negative(Index row, const SimpleCorner& corner) {
    const Rounded &a = rounded_rows_[row], &b = corner.rounded;
    const double value = std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    if (is_sign_certain(value, a.data(), b.data(), a.size())) return value < 0;
    tick_for(corner), dot(value_, rows_[row], corner.coordinates);
    return value_ < 0;
  }

  void tick_for(const SimpleCorner& corner) {
    for (const Big& x : corner.coordinates) interrupts_.tick(16 + limbs(x) * limbs(x));
  }

  const Matrix& rows_;
  const size_t width_;
  Interrupts& interrupts_;
  std::vector<Rounded> rounded_rows_;
  std::vector<Index> negative_corner_;  // For each row, the latest corner at which it is negative.
  // For each row, the new corner and its edge that wait in `join` for their other end.
  std::vector<std::pair<Index, size_t>> open_edges_;
  std::deque<SimpleCorner> corners_;
  std::vector<Index> unused_;  // The places in `corners_` that are free.

  // The rest is scratch space.
  std::vector<Index> removed_, candidates_;
  Big high_, low_, divisor_, value_;
};

}  // namespace

// The order of the rows changes only the time, which for a random order is short on any input.
std::vector<int> narrow_facet_rows(Matrix rows, size_t width, std::atomic<size_t>& rows_done,
                                   Interrupts& interrupts) {
  if (width < 2 || width > kMostNarrowWidth) throw std::invalid_argument("the cone is not narrow");
  std::vector<int> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), std::minstd_rand());
  auto row_at = [&](size_t k) { return k < order.size() ? &rows[order[k]] : nullptr; };
  Simplex simplex = first_simplex(row_at, width, interrupts);
  for (size_t i = 0; i < width; ++i) std::swap(order[i], order[simplex.rows[i]]);
  Matrix shuffled;
  for (int row : order) shuffled.push_back(std::move(rows[row]));

  SimpleCone cone(shuffled, std::move(simplex.corners), interrupts);
  for (Index row = 0; row < shuffled.size(); ++row, ++rows_done) cone.cut(row);
  std::vector<int> found;
  for (Index row : cone.facet_rows()) found.push_back(order[row]);
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace zerove
