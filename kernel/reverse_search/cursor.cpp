#include "reverse_search/cursor.hpp"

namespace zerove {

Cursor::Cursor(const Forms& root, int rows, i64 least_bits, Interrupts& interrupts)
    : copies_(1, Dictionary(root, rows, least_bits, interrupts)) {
  constexpr size_t kMostCopies = 32;
  copies_.resize(std::min(copies_[0].how_many_fit(), kMostCopies));
}

bool Cursor::seek(const Range& range) {
  const Path& start = range.start;
  stop_ = range.stop, shared_steps_ = 0;
  const size_t kept =
      std::mismatch(path_.begin(), path_.end(), start.begin(), start.end()).first - path_.begin();
  while (path_.size() > kept) leave();
  while (path_.size() < start.size())
    if (const int column = start[path_.size()]; !enter(column))
      return advance_from(std::max(column, 1));
  return is_before_stop();
}

// Moves to the child along this column, and returns false if there is none.
bool Cursor::enter(int column) {
  Dictionary& parent = dictionary();
  if (column < 1 || column >= parent.columns()) return false;
  const std::optional<int> row = row_of_child(parent, column);
  if (!row) return false;
  path_.push_back(column), rows_.push_back(*row);
  if (path_.size() - highest_copy_ == copies_.size()) ++highest_copy_;
  dictionary().pivot(parent, {*row, column});
  return true;
}

// Moves to the parent. If its dictionary is gone, pivoting on the same cell again gives it back.
void Cursor::leave() {
  Dictionary& child = dictionary();
  const Dictionary::Cell pivot{rows_.back(), path_.back()};
  path_.pop_back(), rows_.pop_back();
  shared_steps_ = std::min(shared_steps_, path_.size());
  if (path_.size() < highest_copy_) highest_copy_ = path_.size(), dictionary().pivot(child, pivot);
  child.release();
}

bool Cursor::advance_from(int column) {
  for (const int columns = dictionary().columns();; leave()) {
    for (; column < columns; ++column)
      if (enter(column)) return is_before_stop();
    if (path_.empty()) return false;
    column = path_.back() + 1;
  }
}

// The steps that the path is known to share with the stop are not compared again, so this is quick
// however deep the tree is.
bool Cursor::is_before_stop() {
  const auto [ours, theirs] = std::mismatch(path_.begin() + shared_steps_, path_.end(),
                                            stop_.begin() + shared_steps_, stop_.end());
  shared_steps_ = ours - path_.begin();
  return theirs != stop_.end() && (ours == path_.end() || *ours < *theirs);
}

}  // namespace zerove
