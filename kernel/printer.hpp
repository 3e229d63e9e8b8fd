// Turns points into the bytes of a style.
#pragma once

#include <span>

#include "arithmetic.hpp"
#include "buffer.hpp"
#include "fractions.hpp"
#include "lanes.hpp"
#include "style.hpp"

namespace zerove {

// A point is a positive denominator and then the numerators.
class Printer {
 public:
  // Only the first `hyperplanes` indices are listed as incident.
  Printer(Style style, int hyperplanes, Watch& watch);

  Buffer text;                 // complete after flush()
  std::vector<int> incidence;  // of the next point, in any order

  bool prints() const { return style_.numbers != Numbers::none; }
  bool lists_incidence() const { return style_.lists_incidence(); }

  template <class A>
  void print(std::span<const typename A::Int> point) {
    if constexpr (is_narrow<A>) {
      if (lanes_) return queue(point);
      if (style_.numbers == Numbers::binary) return write_narrow_binary(point);
    }
    write(point);
  }

  // Narrow fractions wait in a queue until there are enough to fill the vector lanes.
  bool queues() const { return lanes_; }

  struct Places {
    i64 *numerators, *denominators;
    size_t points;
  };

  // Room in the queue for one point of d coordinates or more, and at most `most`. Fill it all.
  Places take_places(size_t d, size_t most) {
    if (after_.empty()) [[unlikely]]
      make_queue(d);
    if (queued_ == capacity_) flush();
    const size_t at = queued_ * d, points = std::min(most, capacity_ - queued_);
    queued_ += points;
    return {&numerators_[at], &denominators_[at], points};
  }

  void flush();

 private:
  static constexpr size_t kQueue = 512;  // fractions

  void queue(std::span<const i64> point) {
    const Places places = take_places(point.size() - 1, 1);
    std::copy(point.begin() + 1, point.end(), places.numerators);
    std::fill_n(places.denominators, point.size() - 1, point[0]);
  }

  void write_narrow_binary(std::span<const i64> point) {
    char* at = text.room(8 * point.size());
    for (i64 x : point.subspan(1)) {
      const double value = double(x) / double(point[0]);
      at = std::copy_n(reinterpret_cast<const char*>(&value), 8, at);
    }
    text.extend_to(at);
  }

  void make_queue(size_t d);
  void write(std::span<const i64> point);
  void write(std::span<const i128> point);
  void write(std::span<const Big> point);
  template <class Int>
  void write_row(std::span<const Int> point);
  void write_double(double value);
  void write_incidence();

  Style style_;
  int hyperplanes_;
  FractionWriter fractions_;
  std::vector<Big> wide_;

  const Lanes* lanes_ = nullptr;
  std::vector<i64> numerators_, denominators_;
  std::vector<Glue> after_;
  size_t dimension_ = 0, queued_ = 0, capacity_ = 0;  // the last two in points
};

}  // namespace zerove
