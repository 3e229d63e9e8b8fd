// A plane of numbers of a few words, in digits for the vector code.
#pragma once

#include "flats/flat.hpp"
#include "text/long_queue.hpp"

namespace zerove {

// By Sylvester's identity, an output's value at the point of rows s and h is the determinant of
// those three rows, over the square of the plane's own. So one inverse serves the whole plane.
class DigitPlane {
 public:
  // Every value is known to be below 2^bits. Returns false if they need too many digits.
  template <class Int>
  bool prepare(const Flat<Int>& plane, int rows, i64 bits) {
    if constexpr (std::is_same_v<Int, Big>) {
      return prepare({plane.row(0), 3 * size_t(rows)}, plane.outputs, plane.det, bits);
    } else {
      const size_t cells = 3 * size_t(rows), outputs = plane.outputs.size();
      copies_.resize(std::max(copies_.size(), cells + outputs + 1));
      for (size_t i = 0; i < cells; ++i) assign(copies_[i], plane.crossing[i]);
      for (size_t i = 0; i < outputs; ++i) assign(copies_[cells + i], plane.outputs[i]);
      assign(copies_.back(), plane.det);
      return prepare({&copies_[0], cells}, {&copies_[cells], outputs}, copies_.back(), bits);
    }
  }

  // Queues the points where `rows` cross the line of row s. All are among the prepared rows.
  void queue_points(const Lanes& lanes, int s, std::span<const int> rows, LongQueue& queue);

 private:
  bool prepare(std::span<const Big> rows, std::span<const Big> outputs, const Big& det, i64 bits);

  DigitLine line_{};
  int words_ = 0;
  std::vector<u64> rows_;
  std::vector<DigitLine::Row> outputs_;
  std::vector<Big> copies_;
  Big modulus_, inverse_, product_;
};

}  // namespace zerove
