// Names each simple vertex by one word, its key. A simple vertex lies on just d rows. Its key is
// the position of those rows among all d-subsets, in the order in which the Zero tree lists them.
// For the rows s1 > s2 > … > sd, that position is C(s1, d) + C(s2, d − 1) + … + C(sd, 1).
#pragma once

#include <span>

#include "numbers/integers.hpp"

namespace zerove {

class SubsetKeys {
 public:
  using Row = std::uint32_t;

  // Every row must be below `rows`.
  SubsetKeys(int rows, int dimension)
      : rows_(rows), dimension_(dimension), binomials_((dimension + 1) * (rows_ + 1)) {
    std::fill_n(binomials_.begin(), rows + 1, 1);
    for (int k = 1; k <= dimension; ++k)
      for (int n = 1; n <= rows; ++n)
        binomials_[k * (rows_ + 1) + n] = std::min(choose(n - 1, k) + choose(n - 1, k - 1), kLimit);
  }

  // Says whether the subsets are few enough for a word. Otherwise no vertex has a key.
  bool fit() const { return choose(rows_, dimension_) < kLimit; }

  // Gives the keys of the points of one line after another.
  class OnLine {
   public:
    explicit OnLine(const SubsetKeys& keys) : keys_(keys), sums_(keys.dimension_) {}

    // Starts on the line of these d − 1 rows, which must descend.
    void start(std::span<const Row> rows) {
      const int d = keys_.dimension_;
      line_ = rows;
      sums_[0] = 0;
      for (int i = 0; i + 1 < d; ++i) sums_[0] += keys_.choose(rows[i], d - 1 - i);
      for (int i = 0; i + 1 < d; ++i)
        sums_[i + 1] = sums_[i] + keys_.choose(rows[i], d - i) - keys_.choose(rows[i], d - 1 - i);
    }

    // Returns how many of the line's rows are above this one.
    int rows_above(Row row) const {
      int above = 0;
      for (Row other : line_) above += other > row;
      return above;
    }

    // Returns the key of the line's rows together with `row`. `above` is rows_above(row).
    u64 key(Row row, int above) const {
      return sums_[above] + keys_.choose(row, keys_.dimension_ - above);
    }

   private:
    const SubsetKeys& keys_;
    std::span<const Row> line_;
    // Entry i is what the line's rows add to a key, if i of them are above the crossing row.
    std::vector<u64> sums_;
  };

 private:
  static constexpr u64 kLimit = u64(1) << 62;

  u64 choose(size_t n, int k) const { return binomials_[k * (rows_ + 1) + n]; }

  const size_t rows_;
  const int dimension_;
  std::vector<u64> binomials_;  // An entry that would be larger than kLimit is kLimit.
};

}  // namespace zerove
