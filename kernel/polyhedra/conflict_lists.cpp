#include "polyhedra/conflict_lists.hpp"

#include <numeric>

#include "numbers/certain_sign.hpp"

namespace zerove {

ConflictLists::ConflictLists(const InputRows& rows, std::span<const int> taken,
                             RoundCorner round_corner, Interrupts& interrupts)
    : width_(rows.width()),
      round_corner_(std::move(round_corner)),
      rows_(rows.size() * width_),
      lists_(width_),
      next_(rows.size()),
      waiting_(rows.size() - taken.size()),
      targets_(width_) {
  std::iota(targets_.begin(), targets_.end(), 0);
  round_the_targets();
  for (Index row = 0; row < rows.size(); ++row) {
    if (std::binary_search(taken.begin(), taken.end(), int(row))) continue;
    interrupts.tick(4 * width_ * width_);
    rows.round(row, std::span(rows_).subspan(row * width_, width_));
    place(row);
  }
}

ConflictLists::Pick ConflictLists::pick() {
  for (; !queue_.empty(); queue_.pop_front())
    if (List& list = lists_[queue_.front()]; list.first != kNoIndex)
      return --waiting_, Pick{std::exchange(list.first, next_[list.first]), queue_.front()};
  const Index row = doubtful_.back();
  doubtful_.pop_back(), --waiting_;
  return Pick{row, kNoIndex};
}

// The corners at which a row is not positive are connected by edges. These rows were negative at a
// removed corner. So each that is positive on the whole new facet is positive on the whole cell.
void ConflictLists::update(const CutPlan& plan, Interrupts& interrupts) {
  auto has_rows = [&](Index corner) { return lists_[corner].first != kNoIndex; };
  for (const CrossedEdge& edge : plan.edges)
    if (edge.new_corner >= lists_.size()) lists_.resize(edge.new_corner + 1);
  if (std::none_of(plan.negative.begin(), plan.negative.end(), has_rows)) return;

  targets_ = plan.zero;
  for (const CrossedEdge& edge : plan.edges) targets_.push_back(edge.new_corner);
  round_the_targets();
  for (Index corner : plan.negative)
    for (Index row = std::exchange(lists_[corner].first, kNoIndex); row != kNoIndex;) {
      interrupts.tick(targets_.size() * width_);
      place(std::exchange(row, next_[row]));
    }
}

void ConflictLists::round_the_targets() {
  rounded_targets_.resize(targets_.size() * width_);
  for (size_t k = 0; k < targets_.size(); ++k)
    round_corner_(targets_[k], std::span(rounded_targets_).subspan(k * width_, width_));
}

// Puts a row in the list of the first target at which it is certainly negative.
void ConflictLists::place(Index row) {
  const size_t width = width_;
  const double* entries = &rows_[row * width];
  // No entry is larger than 1 in size, so a value above this needs no closer look.
  const double plainly_positive = relative_error_of_a_value(width) * double(width + 1);
  bool is_doubtful = false;
  for (size_t k = 0; k < targets_.size(); ++k) {
    const double* corner = &rounded_targets_[k * width];
    double value = 0;
    for (size_t j = 0; j < width; ++j) value += entries[j] * corner[j];
    if (value > plainly_positive) continue;
    if (!is_sign_certain(value, entries, corner, width))
      is_doubtful = true;
    else if (value < 0)  // For a point (1, y), this depth is its distance beyond a facet.
      return add_to_list(targets_[k], row, -value / (entries[0] > 0 ? entries[0] : 1));
  }
  if (is_doubtful)
    doubtful_.push_back(row);
  else
    --waiting_;
}

void ConflictLists::add_to_list(Index corner, Index row, double depth) {
  List& list = lists_[corner];
  if (list.first == kNoIndex) queue_.push_back(corner);
  if (list.first == kNoIndex || depth > list.depth)
    next_[row] = list.first, list = {row, depth};
  else
    next_[row] = std::exchange(next_[list.first], row);
}

}  // namespace zerove
