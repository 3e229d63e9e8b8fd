// The list of rows 0, 1, 2, …, for where every row has a point to print.
#pragma once

#include <span>
#include <vector>

namespace zerove {

class FirstRows {
 public:
  std::span<const int> operator()(size_t count) {
    while (rows_.size() < count) rows_.push_back(int(rows_.size()));
    return {rows_.data(), count};
  }

 private:
  std::vector<int> rows_;
};

}  // namespace zerove
