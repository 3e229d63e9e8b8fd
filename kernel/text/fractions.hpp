// Fractions in lowest terms as text, one point at a time.
#pragma once

#include <span>
#include <string>

#include "interrupts.hpp"
#include "numbers/integers.hpp"
#include "text/buffer.hpp"

namespace zerove {

// A point is a positive denominator and then the numerators. Reducing it takes one full gcd: each
// coordinate's gcd divides G = gcd(product of the non-zero numerators, denominator), which is
// nearly always tiny.
class FractionWriter {
 public:
  explicit FractionWriter(Interrupts& interrupts) : interrupts_(interrupts) {}

  void write(std::span<const i64> point, std::string_view between, Buffer& text);
  void write(std::span<const Big> point, std::string_view between, Buffer& text);

 private:
  Interrupts& interrupts_;
  Big product_, shared_, common_, part_;
  Buffer denominator_;
};

}  // namespace zerove
