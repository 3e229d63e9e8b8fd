// Turns points into the bytes of a style.
#pragma once

#include <climits>

#include "numbers/arithmetic.hpp"
#include "text/long_queue.hpp"
#include "text/short_queue.hpp"

namespace zerove {

// Which rows an index stands for, where incidence is listed.
struct RowNumbers {
  int hyperplanes = INT_MAX;              // higher indices stand for none
  std::vector<std::vector<int>> repeats;  // empty, or the other rows of each index
};

// A point is a positive denominator and then the numerators.
class Printer {
 public:
  // `rows` must outlive the printer.
  Printer(Style style, const RowNumbers& rows, Interrupts& interrupts);
  Printer(const Printer&) = delete;

  Buffer text;                 // complete after flush()
  std::vector<int> incidence;  // of the next point, in any order

  bool prints() const { return style_.numbers != Numbers::none; }
  bool lists_incidence() const { return style_.lists_incidence(); }

  template <class A>
  void print(std::span<const typename A::Int> point) {
    if constexpr (is_narrow<A>) {
      if (ShortQueue* queue = short_queue(point.size() - 1)) return queue->push(point);
      if (style_.numbers == Numbers::binary) return write_narrow_binary(point);
    }
    write(point);
  }

  // Whether only the nearest doubles of a point are wanted. They may then come ready made.
  bool rounds() const {
    return style_.numbers == Numbers::decimal || style_.numbers == Numbers::binary;
  }
  // The coordinates of point p are at coordinates + p, RoundedRows::kBlock apart.
  void print_rounded(const double* coordinates, size_t dimension, size_t points);

  // Null if the vector code has no part in this style. A printer uses just one of the two.
  ShortQueue* short_queue(size_t dimension) {
    return queue(short_, dimension, suits_lanes_ || style_.numbers == Numbers::binary);
  }
  LongQueue* long_queue(size_t dimension) { return queue(long_, dimension, suits_lanes_); }

  void flush();

 private:
  template <class Queue>
  Queue* queue(std::unique_ptr<Queue>& queue, size_t dimension, bool suits) {
    if (lanes_ && suits && !queue)
      queue = std::make_unique<Queue>(*lanes_, style_, dimension, fractions_, text);
    return queue.get();
  }

  void write_narrow_binary(std::span<const i64> point) {
    char* at = text.room(8 * point.size());
    for (i64 x : point.subspan(1)) {
      const double value = double(x) / double(point[0]);
      at = std::copy_n(reinterpret_cast<const char*>(&value), 8, at);
    }
    text.extend_to(at);
  }

  void write(std::span<const i64> point);
  void write(std::span<const i128> point);
  void write(std::span<const Big> point);
  template <class Int>
  void write_as_big(std::span<const Int> point);
  template <class Int>
  void write_row(std::span<const Int> point);
  void write_double(double value);
  void write_incidence();

  const Style style_;
  const RowNumbers& rows_;
  const Lanes* const lanes_;
  const bool suits_lanes_;
  FractionWriter fractions_;
  std::unique_ptr<ShortQueue> short_;
  std::unique_ptr<LongQueue> long_;
  std::vector<Big> wide_;
};

}  // namespace zerove
