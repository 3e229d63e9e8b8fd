// Real numbers to about 100 bits, with a proven bound on their error. "Balls" in
// docs/internals/number-fields.md derives the constants.
//
// After an overflow, the radius is infinite or not a number. Every test here then says that it
// cannot tell.
#pragma once

#include <cmath>

namespace zerove {

// The number is within `radius` of high + low, and `high` is the double nearest to that sum.
struct Ball {
  static constexpr double kRounding = 0x1p-100;    // It bounds the relative error of one operation.
  static constexpr double kUnderflow = 0x1p-1000;  // It bounds the error from underflows.
  static constexpr double kSlack = 1 + 0x1p-48;    // It makes up for rounding a bound itself.

  double high = 0, low = 0, radius = 0;

  // Returns the ball that is exactly a + b.
  static Ball sum(double a, double b) {
    const double high = a + b, part = high - a;
    return {high, (a - (high - part)) + (b - part)};
  }

  Ball operator-() const { return {-high, -low, radius}; }

  // True proves that the number is zero. Only a number that no rounding has touched passes.
  bool is_zero() const { return high == 0 && radius == 0; }

  // Returns a bound on the distance of the number from `high`.
  double error() const { return (std::abs(low) + radius) * kSlack; }

  // Returns the number's sign, or 0 if the ball cannot tell.
  int sign() const { return std::abs(high) > error() ? (high > 0 ? 1 : -1) : 0; }

  // True proves that `high` is the double nearest to the number.
  bool rounds_to_high() const { return sign() && high - error() == high && high + error() == high; }
};

// Returns x + a·b.
inline Ball add_product(const Ball& x, const Ball& a, const Ball& b) {
  if (a.is_zero() || b.is_zero()) return x;
  const double product = a.high * b.high;
  const double rest = std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high);
  const Ball leading = Ball::sum(x.high, product);
  Ball result = Ball::sum(leading.high, leading.low + (x.low + rest));
  const double inherited =
      x.radius + std::abs(a.high) * b.radius + a.radius * (std::abs(b.high) + b.radius);
  const double own = Ball::kRounding * (std::abs(x.high) + std::abs(product)) + Ball::kUnderflow;
  // The last term is 0, unless the result has overflowed.
  result.radius = (inherited + own) * Ball::kSlack + 0 * result.low;
  return result;
}

// Returns a / b, where the sign of b must be known. Any guess q would do, since its error is the
// residual a − q·b divided by b.
inline Ball quotient(const Ball& a, const Ball& b) {
  if (a.is_zero()) return a;
  const double first = a.high / b.high;
  const double rest = std::fma(-first, b.high, a.high) + (a.low - first * b.low);
  Ball result = Ball::sum(first, rest / b.high);
  const Ball residual = add_product(a, -result, b);
  const double error =
      (std::abs(residual.high) + residual.error()) / (std::abs(b.high) - b.error());
  result.radius = error * Ball::kSlack + Ball::kUnderflow;
  return result;
}

}  // namespace zerove
