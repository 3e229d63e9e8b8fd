#include "subdivision/pieces/piece_rows.hpp"

#include <cmath>

#include "lanes/layer_forms.hpp"
#include "lanes/processor.hpp"
#include "subdivision/pieces/grouped_rows.hpp"

namespace zerove {
namespace {

// Returns a word whose byte i is bit i of `bits`.
u64 spread_to_bytes(u64 bits) {
  constexpr u64 kOnes = 0x0101010101010101;
  return (((bits & 0xff) * kOnes & 0x8040201008040201) + 0x7f * kOnes) >> 7 & kOnes;
}

// Returns the mask of those among the first `rows` rows that have no one proved sign.
u64 near_ones(CertainSigns signs, int rows) {
  const int spare = std::max(64 - rows, 0);
  return ~(signs.positive | signs.negative) << spare >> spare;
}

// Writes eight signs, from the lowest eight bits of two masks. A row in neither mask gets 0.
void write_eight_signs(signed char* to, u64 positive, u64 negative) {
  const u64 bytes = spread_to_bytes(positive) | spread_to_bytes(negative) * 0xff;
  for (int i = 0; i < 8; ++i) to[i] = static_cast<signed char>(bytes >> 8 * i);
}

}  // namespace

PieceRows::PieceRows(const Layers& layers, Interrupts& interrupts)
    : layers(layers),
      loops(chosen_lanes() ? chosen_lanes()->forms : kFormLoops),
      signs(layers.places.size() + 8),
      exact(layers, signs.data(), interrupts),
      interrupts_(interrupts),
      state_(layers.layers.size()),
      terms_(layers.weights.empty() ? 0 : layers.neurons() + layers.outputs() + 2),
      tightened_(layers.groups.empty() ? 0 : layers.places.size()),
      certain_(terms_.size() / 64 + 1) {
  state_[0].limits = layers.first_limits;
  state_[0].near_rows = layers.cutting_order;
  block_of_sums_.grow_to(FormSums::stride(layers.width));
  const size_t stride = FormBlock::stride(layers.width);
  if (!layers.groups.empty())
    forms_.grow_to(
        (layers.groups.back().first_block + blocks_for(layers.groups.back().rounded.rows)) *
        stride);

  auto fixed = [&](size_t number) {
    return layers.fixed_forms.data() + layers.form_position(number);
  };
  for (int row = 0; row < int(layers.places.size()); ++row) {
    const RowPlace& place = layers.places[row];
    if (row >= layers.neurons() && !layers.is_carried(row))
      form_of_.push_back(fixed(layers.forms(0) + row - layers.neurons()));
    else if (place.layer == 0)
      form_of_.push_back(fixed(place.position));
    else
      form_of_.push_back(forms_of(place.group) + layers.form_position(place.member));
    // GroupedRows does not record which rows are near, so all of them count as near.
    if (!layers.is_dense && place.layer > 0 && row < layers.neurons())
      state_[place.layer].near_rows.push_back(row);
  }
  leads_.grow_to(blocks_for(layers.outputs()) * stride);
  for (int k = 0; k < layers.outputs(); ++k)
    form_of_.push_back(leads_.data() + layers.form_position(k));
  form_of_.push_back(fixed(layers.forms(0) + layers.guards.size()));
}

void PieceRows::add_settled(size_t layer, PartialSums& sums) {
  if (layer == layers.weights.size()) return;
  if (!sums.numbers) terms_[term_count_++] = bias_term();  // New sums need their biases.
  if (term_count_ == 0) return;
  const RoundedWeights& weights = layers.groups[layer].rounded;
  const bool is_rough = layer + 1 >= layers.first_rough_layer;
  const int stride = is_rough ? layers.width * kRows : FormSums::stride(layers.width);
  const size_t size = layers.blocks(layer + 1) * stride;
  sums.own.grow_to(size);
  const int count = std::exchange(term_count_, 0);
  if (is_rough)
    loops.add_rough_terms(weights, terms_.data(), count, sums.numbers, sums.own.data(),
                          {layers.width, stride});
  else
    loops.add_terms(weights, terms_.data(), count, sums.numbers, sums.own.data(),
                    state_[layer].limits.largest);
  sums.numbers = sums.own.data();
  interrupts_.tick(size * count / 2);
}

// This settles 64 rows at a time from their masks, which is faster than calling `settle` for each.
void PieceRows::open(size_t layer, PartialSums& sums, const RoundedCorners& corners,
                     std::vector<int>& crossing, std::vector<int>& unsure) {
  const int blocks = layers.blocks(layer), end = layers.starts[layer + 1];
  OpenLayer& state = state_[layer];
  const double* complete = std::exchange(sums.numbers, nullptr);
  if (layer >= layers.first_rough_layer)
    finish_rough_layer(layer, complete, corners);
  else
    state.limits = loops.finish_sums(complete, layers.forms(layer), forms_of(layer - 1), corners,
                                     certain_.data());
  state.near_rows.clear();
  exact.forget(layer - 1);
  interrupts_.tick(i64(blocks) * corners.count * layers.width);
  for (int first = layers.starts[layer], word = 0; first < end; first += 64, ++word) {
    const auto [positive, negative, both] = certain_[word];
    const int rows = std::min(end - first, 64);
    // The last eight may overwrite signs of later layers, but those are not settled yet.
    for (int k = 0; k < rows; k += 8)
      write_eight_signs(&signs[first + k], positive >> k, negative >> k);
    if (layer < layers.weights.size()) {
      const bool is_leaky = layers.weights[layer].is_leaky;
      InputForm* term = &terms_[term_count_];
      for (u64 rest = positive | (is_leaky ? negative : 0); rest; rest &= rest - 1) {
        const int k = std::countr_zero(rest);
        *term++ = {form_of_[first + k], layers.input(layer, 64 * word + k, negative >> k & 1)};
      }
      term_count_ = int(term - terms_.data());
    }
    for (u64 rest = near_ones(certain_[word], rows); rest; rest &= rest - 1) {
      const int k = std::countr_zero(rest);
      (both >> k & 1 ? crossing : unsure).push_back(first + k);
      state.near_rows.push_back(first + k);
    }
  }
  for (int row : state.near_rows) tighten(row, kLooseForDoubles);
}

// Makes the forms of a rough layer, and fills `certain_`. Each block with a row that may be zero on
// the piece is summed again in pairs, and tested again.
//
// More blocks may be summed in pairs later, when the next layer needs them. So the limits are set
// high enough for the forms in pairs as well.
void PieceRows::finish_rough_layer(size_t layer, const double* sums,
                                   const RoundedCorners& corners) {
  OpenLayer& state = state_[layer];
  const auto [largest, error] =
      loops.finish_rough_sums(layers.groups[layer - 1].rounded, state_[layer - 1].limits, sums,
                              forms_of(layer - 1), corners, certain_.data());
  state.limits = {FormBlock::kBoundMargin * (largest + 2 * error), error};
  state.is_in_pairs.assign(layers.blocks(layer), false), state.terms.size = 0;
  for (int first = 0, size = layers.size(layer); first < size; first += 64) {
    CertainSigns& signs = certain_[first / 64];
    for (u64 rest = near_ones(signs, size - first); rest;) {
      const int shift = std::countr_zero(rest) / kRows * kRows;
      const CertainSigns finer = sum_in_pairs(layer, (first + shift) / kRows, corners);
      const u64 others = ~(u64(0xff) << shift);
      signs = {(signs.positive & others) | finer.positive << shift,
               (signs.negative & others) | finer.negative << shift,
               (signs.both & others) | finer.both << shift};
      rest &= others;
    }
  }
}

// Calls `visit` for each row of a settled layer that adds a term to the next layer. It passes the
// row's position in its layer, and its number as an input.
template <class Visit>
void PieceRows::for_each_term(size_t layer, Visit&& visit) const {
  const signed char* own = &signs[layers.starts[layer]];
  const int size = layers.size(layer);
  const bool is_leaky = layers.weights[layer].is_leaky;
  // The rows are first gathered in a mask, since a branch on each sign would often be mispredicted.
  for (int first = 0; first < size; first += 64) {
    u64 adding = 0;
    for (int k = std::min(size, first + 64); k-- > first;)
      adding = 2 * adding + (is_leaky ? own[k] != 0 : own[k] > 0);
    for (; adding; adding &= adding - 1) {
      const int k = first + std::countr_zero(adding);
      visit(k, layers.input(layer, k, own[k] < 0));
    }
  }
}

// Replaces one block of a rough layer's forms by forms in pairs, and tests their signs.
CertainSigns PieceRows::sum_in_pairs(size_t layer, int block, const RoundedCorners& corners) {
  OpenLayer& state = state_[layer];
  state.is_in_pairs[block] = true;
  if (state.terms.size == 0) {
    InputForm* term = state.terms.make_room(1 + layers.size(layer - 1));
    *term++ = bias_term();
    for_each_term(layer - 1, [&](int k, int input) {
      if (layer > layers.first_rough_layer && !state_[layer - 1].is_in_pairs[k / kRows])
        sum_in_pairs(layer - 1, k / kRows, corners);
      *term++ = {form_of_[layers.starts[layer - 1] + k], input};
    });
    state.terms.size = term - state.terms.begin();
  }
  RoundedWeights weights = layers.groups[layer - 1].rounded;
  const size_t first = block * kRows;
  weights.high += first * weights.inputs;
  if (weights.low) weights.low += first * weights.inputs;
  if (weights.floats) weights.floats += first * weights.inputs;
  weights.norms += first, weights.bias_sizes += first;
  weights.rows = std::min(weights.rows - int(first), kRows);
  loops.add_terms(weights, state.terms.begin(), int(state.terms.size), nullptr,
                  block_of_sums_.data(), state_[layer - 1].limits.largest);
  CertainSigns signs;
  loops.finish_sums(block_of_sums_.data(), weights.rows,
                    forms_of(layer - 1) + layers.form_position(first), corners, &signs);
  interrupts_.tick(state.terms.size * kRows * layers.width);
  return signs;
}

bool PieceRows::tighten(int row, double loose) {
  if (size_t(row) >= tightened_.size() || layers.places[row].group < 0) return false;
  const RowPlace& place = layers.places[row];
  // The bound by derivatives holds only for a form in pairs.
  if (!grouped && size_t(place.layer) >= layers.first_rough_layer &&
      !state_[place.layer].is_in_pairs[place.position / kRows])
    return false;
  const int width = layers.width;
  double* form = forms_of(place.group) + layers.form_position(place.member);
  double& error = form[FormBlock::entry_error_at(width)];
  const double norm = form[FormBlock::norm_at(width)];
  if (!(error > loose * norm) || error == tightened_[row]) return false;
  const double better =
      grouped ? grouped->error_by_derivatives(row) : error_by_derivatives(place.layer, row);
  const bool is_better = better < error;
  if (is_better) {
    error = better;
    form[FormBlock::value_error_at(width)] = FormBlock::value_error(width, better, norm);
  }
  tightened_[row] = error;
  return is_better;
}

// The bounds of add_terms assume that errors never cancel, and so they grow with every layer. The
// true errors do not. This bound multiplies the error that arises in each earlier row by the
// derivative of this row with respect to that one, as back-propagation finds it.
double PieceRows::error_by_derivatives(size_t layer, int row) {
  constexpr double kUnderflow = FormBlock::kUnderflowAllowance;
  derivatives_.assign(layers.blocks(layer) * kRows, 0);
  derivatives_[layers.places[row].position] = 1;
  double errors[kRows] = {}, rest = 0;  // Each lane has a sum of its own.
  for (; layer > 0; --layer) {
    const RoundedWeights& weights = layers.groups[layer - 1].rounded;
    const FormLimits limits = state_[layer - 1].limits;
    const int blocks = layers.blocks(layer);
    const double per_bias = FormSums::kOffsetFactor * weights.error_per_offset;
    const double per_norm =
        per_bias * limits.largest + FormSums::rough_error(layers.forms(layer)) * limits.error;
    const double* derivatives = derivatives_.data();
    for (int first = 0; first < blocks * kRows; first += kRows)
      for (int i = 0, k = first; i < kRows; ++i, ++k)
        errors[i] += std::abs(derivatives[k]) *
                     (per_norm * weights.norms[k] + per_bias * weights.bias_sizes[k] + kUnderflow);
    rest += kUnderflow * limits.error;

    earlier_derivatives_.assign(layers.blocks(layer - 1) * kRows, 0);
    for_each_term(layer - 1, [&](int k, int input) {
      double sums[kRows] = {};
      for (int block = 0; block < blocks; ++block)
        for (int i = 0; i < kRows; ++i)
          sums[i] += derivatives[block * kRows + i] *
                     weights.high[(size_t(block) * weights.inputs + input) * kRows + i];
      for (int half = kRows / 2; half > 0; half /= 2)
        for (int i = 0; i < half; ++i) sums[i] += sums[half + i];
      earlier_derivatives_[k] = sums[0];
    });
    derivatives_.swap(earlier_derivatives_);
    interrupts_.tick(i64(blocks) * kRows * weights.inputs);
  }
  for (double derivative : derivatives_) rest += std::abs(derivative) * layers.first_limits.error;
  for (double error : errors) rest += error;
  return FormBlock::kBoundMargin * rest + kUnderflow;
}

}  // namespace zerove
