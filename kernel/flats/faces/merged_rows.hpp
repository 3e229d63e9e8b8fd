// Of the rows that coincide in a flat, the search for edges keeps only the last. This class
// remembers which rows each kept one stands for, since a keyless vertex is known by all its rows.
#pragma once

#include <vector>

#include "flats/faces/edge_records.hpp"

namespace zerove {

// Rows go by their indices. At first, each stands for itself alone.
class MergedRows {
  using Word = LineRecord::Word;

 public:
  // A set of rows, in brief.
  struct Summary {
    Word size = 0, hash = 0;

    void operator+=(Summary other) { size += other.size, hash += other.hash; }
    void operator-=(Summary other) { size -= other.size, hash -= other.hash; }
  };

  // Every row must be below `rows`.
  explicit MergedRows(int rows) : summaries_(rows), latest_(rows, kNone) {
    for (int row = 0; row < rows; ++row) summaries_[row] = {1, LineRecord::hash_of(row)};
  }

  Summary summary(int row) const { return summaries_[row]; }

  // Appends the rows that `row` stands for.
  void list(int row, std::vector<Word>& rows) const {
    rows.push_back(row);
    for (int i = latest_[row]; i != kNone; i = merges_[i].earlier) list(merges_[i].dropped, rows);
  }

  // Lets `kept` also stand for all that `dropped` stands for.
  void merge(int dropped, int kept) {
    merges_.push_back({dropped, kept, std::exchange(latest_[kept], int(merges_.size()))});
    summaries_[kept] += summaries_[dropped];
  }

  size_t merges() const { return merges_.size(); }

  // Undoes all but this many of the first merges.
  void undo_to(size_t merges) {
    for (; merges_.size() > merges; merges_.pop_back()) {
      const Merge& last = merges_.back();
      latest_[last.kept] = last.earlier;
      summaries_[last.kept] -= summaries_[last.dropped];
    }
  }

 private:
  static constexpr int kNone = -1;

  struct Merge {
    int dropped, kept;
    int earlier;  // The merge before this one into the same row.
  };

  std::vector<Summary> summaries_;
  std::vector<int> latest_;  // For each row, the latest merge into it.
  std::vector<Merge> merges_;
};

}  // namespace zerove
