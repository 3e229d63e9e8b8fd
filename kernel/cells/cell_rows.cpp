#include "cells/cell_rows.hpp"

#include <cmath>

namespace zerove {

CellRows::CellRows(const Layers& layers, Interrupts& interrupts)
    : layers(layers),
      signs(layers.neurons()),
      interrupts_(interrupts),
      rounded_(layers.rounded),
      exact_(size_t(layers.neurons() - layers.starts[1]) * layers.width),
      is_exact_(layers.neurons()) {}

void CellRows::begin(size_t layer, std::vector<double>& sums) const {
  if (layer < layers.transfers.size())
    sums = layers.transfers[layer].biases;
  else
    sums.clear();
}

void CellRows::settle(size_t layer, int row, int sign, std::vector<double>& sums) {
  signs[row] = sign;
  if (sums.empty() || sign == 0) return;
  const Layers::Transfer& transfer = layers.transfers[layer];
  const size_t input = row - layers.starts[layer], width = layers.width;
  const double slope = sign > 0 ? 1 : transfer.slopes[input];
  if (slope == 0) return;
  const size_t rows = layers.layers[layer + 1].rows.size();
  const double *form = rounded(row), *__restrict weights = &transfer.weights[input * rows];
  double* __restrict sum = sums.data();
  for (size_t j = 0; j < width; ++j, sum += rows) {
    const double entry = slope * form[j];
    for (size_t k = 0; k < rows; ++k) sum[k] += weights[k] * entry;
  }
  const double error = std::abs(slope) * (form[width] + transfer.slack * form[width + 1]);
  for (size_t k = 0; k < rows; ++k) sum[k] += std::abs(weights[k]) * error;
  interrupts_.tick(rows * width);
}

void CellRows::open(size_t layer, const std::vector<double>& sums) {
  const size_t first = layers.starts[layer], rows = layers.starts[layer + 1] - first;
  const size_t width = layers.width;
  for (size_t k = 0; k < rows; ++k) {
    double* form = &rounded_[(first + k) * (width + 2)];
    for (size_t j = 0; j < width; ++j) form[j] = sums[j * rows + k];
    layers.set_bounds(form, sums[width * rows + k]);
  }
  std::fill_n(&is_exact_[first], rows, false);
}

const Big* CellRows::exact(int row) {
  const auto& starts = layers.starts;
  if (row < starts[1]) return layers.layers[0].rows[row].data();
  if (row >= layers.neurons()) return layers.guards[row - layers.neurons()].data();
  if (!is_exact_[row])
    make_exact(std::upper_bound(starts.begin(), starts.end(), row) - starts.begin() - 1, row);
  return numbers(row);
}

void CellRows::make_exact(size_t layer, int row) {
  const Layer& before = layers.layers[layer - 1];
  const std::vector<Big>& weights = layers.layers[layer].rows[row - layers.starts[layer]];
  const bool is_scaled = before.slope_scale != 1;
  Big* form = numbers(row);
  multiply(form[0], weights[0], layers.denominators[layer - 1]);
  if (is_scaled) form[0] *= before.slope_scale;
  for (int j = 1; j < layers.width; ++j) form[j] = 0;
  for (size_t i = 0; i < before.rows.size(); ++i) {
    const int input = layers.starts[layer - 1] + int(i), sign = signs[input];
    if (sign == 0 || (sign < 0 && before.slopes[i] == 0)) continue;
    const Big *term = exact(input), *weight = &weights[1 + i];
    if (sign < 0 || is_scaled) {
      multiply(factor_, *weight, sign < 0 ? before.slopes[i] : before.slope_scale);
      weight = &factor_;
    }
    for (int j = 0; j < layers.width; ++j)
      mpz_addmul(form[j].get_mpz_t(), term[j].get_mpz_t(), weight->get_mpz_t());
    interrupts_.tick(layers.width * (8 + limbs(*term) * limbs(*weight)));
  }
  is_exact_[row] = true;
}

}  // namespace zerove
