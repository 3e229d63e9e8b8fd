// Points of the wider arithmetics wait here until there are enough of them to fill the vector
// lanes.
#pragma once

#include <span>

#include "backoff.hpp"
#include "text/fractions.hpp"
#include "text/separators.hpp"

namespace zerove {

// What the vector code gives up on goes to `scalar`.
class LongQueue {
 public:
  LongQueue(const Lanes& lanes, const Style& style, size_t dimension, FractionWriter& scalar,
            Buffer& text);

  // As ShortQueue's, for numbers of up to `words` words. `fill` is also told how many to write.
  template <class Fill>
  void push_many(int points, int words, Fill&& fill) {
    for (int done = 0, count; done < points; done += count) {
      count = std::min(points - done, LongPoints::kBlock - queued_);
      if (words > block_.words) widen(words);
      fill(done, count, columns_.get(), queued_, block_.words);
      if ((queued_ += count) == LongPoints::kBlock) flush();
    }
  }

  static bool fits(std::span<const Big> point);
  void push(std::span<const Big> point);
  void flush();

 private:
  void widen(int words);
  void write_by_scalar(int coordinate, int lane);

  const Lanes& lanes_;
  FractionWriter& scalar_;
  Buffer& text_;
  const Separators separators_;
  const std::unique_ptr<LongPoints::Column[]> columns_;
  const std::unique_ptr<LongPoints::Fractions[]> fractions_;
  LongPoints block_;
  int queued_ = 0;
  Backoff sharing_;
  Big pair_[2];
};

}  // namespace zerove
