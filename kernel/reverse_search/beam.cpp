#include "reverse_search/beam.hpp"

namespace zerove {

void Beam::start(Cursor& cursor, size_t width) {
  width_ = std::min(width, cursor.dictionary().how_many_fit());
  if (level_.size() < width_) level_.resize(width_), next_.resize(width_);
  level_[0].dictionary.release();
  level_[0].dictionary = cursor.dictionary(), level_[0].path = cursor.path();
  size_ = 1, weight_ = total_ = 1;
}

bool Beam::descend(std::mt19937_64& random) {
  children_.clear();
  for (Node& node : std::span(level_).first(size_))
    for (int j = 1; j < node.dictionary.columns(); ++j)
      if (const auto row = row_of_child(node.dictionary, j))
        children_.push_back({&node, {*row, j}});
  if (children_.empty()) return false;

  // The children that stay are evenly spaced, from a random offset.
  size_ = std::min(width_, children_.size());
  const size_t offset = random() % children_.size();
  for (size_t i = 0; i < size_; ++i) {
    const auto [parent, pivot] = children_[(i * children_.size() + offset) / size_];
    next_[i].dictionary.pivot(parent->dictionary, pivot);
    next_[i].path = parent->path, next_[i].path.push_back(pivot.column);
  }
  level_.swap(next_);
  total_ += weight_ * double(children_.size());
  weight_ *= double(children_.size()) / double(size_);
  return true;
}

}  // namespace zerove
