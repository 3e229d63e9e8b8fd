// Fractions wait here until there are enough of them to fill the vector lanes.
#pragma once

#include <span>

#include "lanes/lanes.hpp"
#include "text/fractions.hpp"
#include "text/style.hpp"

namespace zerove {

// Whether the style's rows are exact fractions with short strings between them, and no more.
bool suits_lanes(const Style& style);

// For Narrow arithmetic.
class ShortQueue {
 public:
  struct Places {
    i64 *numerators, *denominators;
    size_t points;
  };

  ShortQueue(const Lanes& lanes, const Style& style, size_t dimension, Buffer& text);

  // Room for one point or more, and at most `most`. The caller fills it all.
  Places take_places(size_t most) {
    if (queued_ == capacity_) flush();
    const size_t at = queued_ * dimension_, points = std::min(most, capacity_ - queued_);
    queued_ += points;
    return {&numerators_[at], &denominators_[at], points};
  }

  void push(std::span<const i64> point) {
    const Places places = take_places(1);
    std::copy(point.begin() + 1, point.end(), places.numerators);
    std::fill_n(places.denominators, dimension_, point[0]);
  }

  void flush();

 private:
  const Lanes& lanes_;
  const Style& style_;
  Buffer& text_;
  const size_t dimension_, capacity_;
  size_t queued_ = 0;  // points
  std::vector<i64> numerators_, denominators_;
  std::vector<Separator> after_;
};

// For every other arithmetic. What the vector code gives up on goes to `scalar`.
class LongQueue {
 public:
  LongQueue(const Lanes& lanes, const Style& style, FractionWriter& scalar, Buffer& text);

  static bool fits(std::span<const Big> point);
  void push(std::span<const Big> point);
  void flush();

 private:
  struct Place {
    bool negative, first, last;
  };

  void write_by_scalar(int i);

  const Lanes& lanes_;
  FractionWriter& scalar_;
  Buffer& text_;
  const Separator open_, between_, close_;
  LongFractions block_{};
  Place places_[LongFractions::kBlock];
  int queued_ = 0;
  Big pair_[2];
};

}  // namespace zerove
