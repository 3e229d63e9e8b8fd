// The part of PieceRows that makes the leads of one output over the others. "Leads" in
// docs/internals/network-error-bounds.md derives the bound.

#include "numbers/ball.hpp"
#include "subdivision/pieces/piece_rows.hpp"

namespace zerove {
namespace {

// The rounding error of a difference of pairs is at most this share of their sizes.
constexpr double kDifferenceOfPairs = 8 * FormBlock::kRoundoff * FormBlock::kRoundoff;

}  // namespace

void PieceRows::take_leads(int leader) {
  const int width = layers.width;
  const size_t error_at = FormBlock::entry_error_at(width), norm_at = FormBlock::norm_at(width);
  exact.take_leads(leader_ = leader);
  const RoundedForm own = rounded(layers.output(leader));
  for (int k = 0; k < layers.outputs(); ++k) {
    const RoundedForm other = rounded(layers.output(k));
    double *form = leads_.data() + layers.form_position(k), norm = 0;
    for (int j = 0; j < width; ++j) {
      const Ball highs = Ball::sum(own[j], -other[j]);
      const Ball entry = Ball::sum(highs.high, highs.low + (own[width + j] - other[width + j]));
      form[j * FormBlock::kRows] = entry.high, form[(width + j) * FormBlock::kRows] = entry.low;
      norm += std::abs(entry.high);
    }
    const double inherited = own.numbers[error_at] + other.numbers[error_at];
    const double rounding = kDifferenceOfPairs * (own.numbers[norm_at] + other.numbers[norm_at]);
    form[error_at] = FormBlock::kBoundMargin * (inherited + rounding);
    form[FormBlock::value_error_at(width)] = FormBlock::value_error(width, form[error_at], norm);
    form[norm_at] = FormBlock::kBoundMargin * norm;
  }
  interrupts_.tick(8 * layers.outputs() * width);
}

}  // namespace zerove
