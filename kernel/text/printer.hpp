// Turns points into the bytes of a style.
#pragma once

#include "numbers/arithmetic.hpp"
#include "text/queues.hpp"

namespace zerove {

// A point is a positive denominator and then the numerators.
class Printer {
 public:
  // Only the first `hyperplanes` indices are listed as incident.
  Printer(Style style, int hyperplanes, Interrupts& interrupts);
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

  // Null if the vector code has no part in this style.
  ShortQueue* short_queue(size_t dimension) {
    if (lanes_ && !short_) short_ = std::make_unique<ShortQueue>(*lanes_, style_, dimension, text);
    return short_.get();
  }

  void flush();

 private:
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
  const int hyperplanes_;
  const Lanes* const lanes_;
  FractionWriter fractions_;
  std::unique_ptr<ShortQueue> short_;
  std::unique_ptr<LongQueue> long_;
  std::vector<Big> wide_;
};

}  // namespace zerove
