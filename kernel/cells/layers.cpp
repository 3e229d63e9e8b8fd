#include "cells/layers.hpp"

#include <cmath>

#include "numbers/problem.hpp"

namespace zerove {
namespace {

// With factors in this range and errors of at least kLeastError, no bound underflows, and what a
// value loses by underflow is far below its bound.
constexpr i64 kMostExponent = 200;
constexpr double kLeastError = 0x1p-400;

// x·2^exponent, within two roundoffs or else an underflow.
double scaled(const Big& x, i64 exponent) {
  long own;
  const double mantissa = mpz_get_d_2exp(&own, x.get_mpz_t());
  return std::ldexp(mantissa, int(std::clamp<i64>(own + exponent, -2000, 2000)));
}

// x/denominator, within five roundoffs.
double factor(const Big& x, const Big& denominator) {
  const i64 length = bit_length(denominator);
  if (x != 0 && std::abs(bit_length(x) - length) > kMostExponent) return NAN;
  return scaled(x, -length) / scaled(denominator, -length);
}

// Numbers with their bits reversed. Sorted rows then cut in halves, and the tree stays shallow.
std::vector<int> spread_out(int first, int count) {
  std::vector<int> order;
  const unsigned size = std::bit_ceil(unsigned(count));
  for (unsigned i = 0, reversed = 0; i < size; ++i) {
    if (reversed < unsigned(count)) order.push_back(first + reversed);
    for (unsigned bit = size / 2; bit && !((reversed ^= bit) & bit);) bit /= 2;
  }
  std::reverse(order.begin(), order.end());
  return order;
}

}  // namespace

Layers::Layers(std::vector<Layer> given, Matrix given_guards, int width, i64 least_bits)
    : width(width), layers(std::move(given)), guards(std::move(given_guards)), starts{0} {
  guards.emplace_back(width).front() = 1;
  Big denominator = 1;
  for (const Layer& layer : layers) {
    order.push_back(spread_out(starts.back(), int(layer.rows.size())));
    starts.push_back(starts.back() + int(layer.rows.size()));
    denominators.push_back(denominator *= layer.scale);
    denominator *= layer.slope_scale;
  }

  // A value's terms add up to less than √width times the bound on minors.
  const Matrix& first = layers[0].rows;
  Problem all;
  all.dimension = width - 1, all.hyperplanes = first;
  all.hyperplanes.insert(all.hyperplanes.end(), guards.begin(), guards.end());
  is_small = layers.size() == 1 && std::max(least_bits, hadamard_bits(all)) <= 48;
  choose_shifts();

  // Rows that a next layer adds up must keep their proportions.
  i64 common = 0;
  for (const auto& row : first) common = std::max(common, top_bit(row));
  rounded.resize(size_t(infinity() + 1) * (width + 2));
  for (int h = 0; h < starts[1]; ++h)
    round_row(first[h], layers.size() > 1 ? common : top_bit(first[h]), h);
  for (int h = neurons(); const auto& row : guards) round_row(row, top_bit(row), h++);
  const double unit = factor(layers[0].scale, Big(1) << common);
  for (size_t layer = 1; layer < layers.size(); ++layer)
    transfers.push_back(make_transfer(layer, unit));
}

// By the median of where the rows meet each axis.
void Layers::choose_shifts() {
  shifts.assign(width, 0);
  std::vector<i64> lengths;
  for (int j = 1; j < width && !is_small; ++j) {
    lengths.clear();
    for (const auto& row : guards.size() > 1 ? guards : layers[0].rows)
      if (row[0] != 0 && row[j] != 0) lengths.push_back(bit_length(row[0]) - bit_length(row[j]));
    if (lengths.empty()) continue;
    std::nth_element(lengths.begin(), lengths.begin() + lengths.size() / 2, lengths.end());
    shifts[j] = std::clamp(lengths[lengths.size() / 2], -kMostExponent, kMostExponent);
  }
}

i64 Layers::top_bit(const std::vector<Big>& row) const {
  i64 top = 0;
  for (int j = 0; j < width && !is_small; ++j)
    if (row[j] != 0) top = std::max(top, bit_length(row[j]) + shifts[j]);
  return top;
}

void Layers::round_row(const std::vector<Big>& row, i64 top, int number) {
  double* out = &rounded[size_t(number) * (width + 2)];
  for (int j = 0; j < width; ++j) out[j] = scaled(row[j], shifts[j] - top);
  set_bounds(out, 0);
}

// Two of the roundoffs are for rounding a first layer's entries.
void Layers::set_bounds(double* row, double error) const {
  double size = 0;
  for (int j = 0; j < width; ++j) size += std::abs(row[j]);
  row[width] = 1.001 * (error + (width + 3) * kRoundoff * size) + kLeastError;
  row[width + 1] = 1.001 * size;
}

void Layers::round_point(const Big* point, double* out) const {
  i64 top = is_small ? 0 : -kMostExponent;
  for (int j = 0; j < width && !is_small; ++j)
    if (point[j] != 0) top = std::max(top, bit_length(point[j]) - shifts[j]);
  double largest = 0;
  for (int j = 0; j < width; ++j)
    largest = std::max(largest, std::abs(out[j] = scaled(point[j], -shifts[j] - top)));
  for (int j = 0; j < width && !is_small; ++j) out[j] /= largest;
  out[width] = is_small ? 0 : 4 * kRoundoff;
}

// `unit` is what the first layer's rounded rows have for the value 1.
Layers::Transfer Layers::make_transfer(size_t number, double unit) const {
  const Layer &layer = layers[number], &before = layers[number - 1];
  const size_t rows = layer.rows.size(), inputs = before.rows.size();
  // A term has two rounded factors and two products, and is summed with all others.
  Transfer transfer{{}, {}, std::vector<double>((width + 1) * rows), (inputs + 16) * kRoundoff};
  for (size_t i = 0; i < inputs; ++i) {
    transfer.slopes.push_back(factor(before.slopes[i], before.slope_scale));
    for (const auto& row : layer.rows) transfer.weights.push_back(factor(row[1 + i], layer.scale));
  }
  for (size_t k = 0; k < rows; ++k) {
    transfer.biases[k] = factor(layer.rows[k][0], layer.scale) * unit;
    transfer.biases[width * rows + k] = transfer.slack * std::abs(transfer.biases[k]);
  }
  return transfer;
}

}  // namespace zerove
