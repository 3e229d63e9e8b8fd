#include "subdivision/layers/layers.hpp"

#include <cfloat>
#include <cmath>
#include <numeric>
#include <string_view>
#include <unordered_set>

#include "numbers/problem.hpp"
#include "numbers/rounding.hpp"

namespace zerove {
namespace {

// docs/internals/network-error-bounds.md derives the constants of this file.

// Shifts are limited to this size, so that scaling by them cannot leave the range of doubles.
constexpr i64 kMostShift = 200;
// Bounds the relative error of a RoundedPair, apart from underflow.
constexpr double kPairError = 8 * FormBlock::kRoundoff * FormBlock::kRoundoff;
// A fraction is divided out to at least this many bits before it is cut to a RoundedPair.
constexpr i64 kQuotientBits = 120;
// Doubles are used as exact integers only if minors, and the terms of values, are this short.
constexpr i64 kExactMinorBits = 48, kExactTermBits = 50;
// Adding this to the bound on the constant form makes that form's error at most kPairError of it.
constexpr double kLeastBiasFactor = FormBlock::kUnderflowAllowance / kPairError;

// These two affect only the speed. A layer is narrow if the one before has this many times its
// rows, and plain doubles are used only in a layer of at least this many blocks.
constexpr int kNarrowRatio = 16, kLeastRoughBlocks = 3;

// The number high + low. The size of `low` is at most two roundoffs of `high`.
struct RoundedPair {
  double high, low;
};

// Doubles hold every power of two below the first exponent in size, without loss of precision.
// Beyond the second, any scaled number is infinite or zero.
constexpr i64 kNormalExponent = 1000, kSaturatingExponent = 2000;

// Returns x·2^exponent.
RoundedPair scaled_pair(const Big& x, i64 exponent) {
  const auto [high, low, length] = leading_bits(x);
  const i64 power = length + exponent;
  if (std::abs(power) < kNormalExponent)
    return {high * power_of_two(power), low * power_of_two(power)};
  const int clamped = int(std::clamp<i64>(power, -kSaturatingExponent, kSaturatingExponent));
  return {std::ldexp(high, clamped), std::ldexp(low, clamped)};
}

// Returns x/denominator. The denominator is mostly a power of two, which needs no division.
RoundedPair quotient_pair(const Big& x, const Big& denominator) {
  const i64 length = bit_length(denominator);
  if (i64(mpz_scan1(denominator.get_mpz_t(), 0)) == length - 1) return scaled_pair(x, 1 - length);
  const i64 shift = std::max<i64>(length - bit_length(x) + kQuotientBits, 0);
  return scaled_pair((x << shift) / denominator, -shift);
}

// Returns 0…count−1 in bit-reversed order, read from the back. If the rows are sorted, as parallel
// rows often are, each cut in this order halves the rest, and the tree stays shallow.
std::vector<int> bit_reversed_order(int count) {
  std::vector<int> order;
  const unsigned size = std::bit_ceil(unsigned(count));
  for (unsigned i = 0, reversed = 0; i < size; ++i) {
    if (reversed < unsigned(count)) order.push_back(reversed);
    for (unsigned bit = size / 2; bit && !((reversed ^= bit) & bit);) bit /= 2;
  }
  std::reverse(order.begin(), order.end());
  return order;
}

}  // namespace

Layers::Layers(std::vector<Layer> input_layers, Matrix input_guards, int width, i64 least_bits,
               Interrupts& interrupts)
    : width(width), layers(std::move(input_layers)), guards(std::move(input_guards)), starts{0} {
  guards.emplace_back(width).front() = 1;
  number_rows();
  cutting_order = bit_reversed_order(starts[1]);
  decide_whether_doubles_are_exact(least_bits);
  choose_shifts();
  choose_rough_layers();
  const double rounded_one = round_fixed_forms();
  for (size_t layer = 1; layer < layers.size(); ++layer) add_groups(layer, rounded_one, interrupts);
  if (!is_dense) share_equal_floats();
  list_uses();
}

void Layers::number_rows() {
  for (const Layer& layer : layers) starts.push_back(starts.back() + layer.neurons());
  carried_starts_.push_back(infinity() + 1);
  for (const Layer& layer : layers) {
    carried_starts_.push_back(carried_starts_.back() + layer.carried());
    is_dense &= layer.carried() == 0 || (&layer == &layers.back() && layers.size() > 1);
  }
  places.resize(carried_starts_.back());
  for (size_t layer = 0; layer < layers.size(); ++layer)
    for (int k = 0; k < forms(layer); ++k)
      places[row(layer, k)] = {.layer = int(layer),
                               .position = k,
                               .has_slope = k >= size(layer) || layers[layer].slopes[k] != 0};
}

void Layers::decide_whether_doubles_are_exact(i64 least_bits) {
  Problem all;
  all.dimension = width - 1, all.hyperplanes = layers[0].rows;
  all.hyperplanes.insert(all.hyperplanes.end(), guards.begin(), guards.end());
  const i64 row_bits = longest_entry_bits(all.hyperplanes);
  short_corner_bits = std::max<i64>(kMantissaBits - row_bits - std::bit_width(unsigned(width)), 0);
  doubles_are_exact =
      !has_one_scale() && std::max(least_bits, hadamard_bits(all)) <= kExactMinorBits;
  if (!doubles_are_exact) return;
  // A row is also evaluated at the corners that it defines, and then it enters each term twice.
  // Giving all rows as guards too makes hadamard_bits count the longest row twice.
  all.guards = all.hyperplanes;
  doubles_are_exact = hadamard_bits(all) <= kExactTermBits;
}

// The unit of an axis is about the median distance from the origin at which the rows meet that
// axis. If there is a box, its sides are used in place of the rows.
void Layers::choose_shifts() {
  shifts.assign(width, 0);
  std::vector<i64> lengths;
  for (int j = 1; j < width && !doubles_are_exact; ++j) {
    lengths.clear();
    for (const auto& row : guards.size() > 1 ? guards : layers[0].rows)
      if (row[0] != 0 && row[j] != 0) lengths.push_back(bit_length(row[0]) - bit_length(row[j]));
    if (lengths.empty()) continue;
    std::nth_element(lengths.begin(), lengths.begin() + lengths.size() / 2, lengths.end());
    shifts[j] = std::clamp(lengths[lengths.size() / 2], -kMostShift, kMostShift);
  }
}

// A form in pairs needs all forms of the layer before it in pairs. So plain doubles save work only
// in the last layer, and in the one before it if the last is so narrow that it seldom cuts.
// Outputs are wanted in pairs everywhere.
void Layers::choose_rough_layers() {
  const size_t count = layers.size();
  const bool ends_narrow = count > 2 && kNarrowRatio * size(count - 1) <= size(count - 2);
  first_rough_layer = count - 1 - ends_narrow;
  if (first_rough_layer == 0 || blocks(first_rough_layer) < kLeastRoughBlocks || outputs() > 0)
    first_rough_layer = count;
}

// Fills `fixed_forms`, and returns a bound on the number that stands for the value 1 in the layers.
// Each row is scaled by a power of two so that its entries are below 1. In a network, all rows of
// the first layer must get the same factor, because the next layer adds them up.
double Layers::round_fixed_forms() {
  const Matrix& first = layers[0].rows;
  for (const auto& row : first) common_top = std::max(common_top, top_bit(row));
  fixed_forms.grow_to(form_position(first.size() + guards.size()) + FormBlock::stride(width));
  size_t number = 0;
  for (const auto& row : first) {
    const i64 top = has_one_scale() ? common_top : top_bit(row);
    first_limits.largest = std::max(first_limits.largest, round_row(row, top, number++));
  }
  first_limits.error = kPairError * first_limits.largest + FormBlock::kUnderflowAllowance;
  for (const auto& row : guards) round_row(row, top_bit(row), number++);
  std::vector<Big> one(width);
  one[0] = layers[0].scale;
  return round_row(one, common_top, number) + kLeastBiasFactor;
}

// Returns an exponent such that the row's entries, in the units of `shifts`, are below 2^exponent.
// If doubles are exact, rows are not scaled, and it returns 0.
i64 Layers::top_bit(const std::vector<Big>& row) const {
  i64 top = 0;
  for (int j = 0; j < width && !doubles_are_exact; ++j)
    if (row[j] != 0) top = std::max(top, bit_length(row[j]) + shifts[j]);
  return top;
}

// Stores row/2^top as the fixed form with this number. Returns the largest size of its high parts.
double Layers::round_row(const std::vector<Big>& row, i64 top, size_t number) {
  double* form = fixed_forms.data() + form_position(number);
  double norm = 0, largest = 0;
  for (int j = 0; j < width; ++j) {
    const auto [high, low] = scaled_pair(row[j], shifts[j] - top);
    form[j * FormBlock::kRows] = high, form[(width + j) * FormBlock::kRows] = low;
    norm += std::abs(high), largest = std::max(largest, std::abs(high));
  }
  const double entry_error = kPairError * largest + FormBlock::kUnderflowAllowance;
  form[FormBlock::entry_error_at(width)] = entry_error;
  form[FormBlock::value_error_at(width)] = FormBlock::value_error(width, entry_error, norm);
  form[FormBlock::norm_at(width)] = FormBlock::kBoundMargin * norm;
  return largest;
}

void Layers::round_point(const Big* point, double* out) const {
  i64 top = doubles_are_exact ? 0 : -kMostShift;
  for (int j = 0; j < width && !doubles_are_exact; ++j)
    if (point[j] != 0) top = std::max(top, bit_length(point[j]) - shifts[j]);
  double largest = 0;
  for (int j = 0; j < width; ++j)
    largest = std::max(largest, std::abs(out[j] = scaled_pair(point[j], -shifts[j] - top).high));
  for (int j = 0; j < width && !doubles_are_exact; ++j) out[j] /= largest;
  out[width] = doubles_are_exact ? 0 : kFreshPointError;
}

void Layers::add_groups(size_t layer, double rounded_one, Interrupts& interrupts) {
  const std::vector<Big>& slopes = layers[layer - 1].slopes;
  LayerWeights& all = weights.emplace_back();
  all.is_leaky = std::any_of(slopes.begin(), slopes.end(), [](const Big& x) { return x != 0; });
  all.first_group = groups.size();
  std::vector<int> sources;  // Each row of the first layer is a source of its own.
  for (int k = 0; k < forms(layer - 1); ++k)
    sources.push_back(layer == 1 ? k : places[row(layer - 1, k)].group);
  for (RowGroup& rows : group_rows(layers[layer], sources, interrupts)) {
    const size_t first_block =
        groups.empty() ? 0 : groups.back().first_block + blocks_for(groups.back().rounded.rows);
    GroupWeights& group = groups.emplace_back();
    static_cast<RowGroup&>(group) = std::move(rows);
    group.layer = layer, group.first_block = first_block;
    round_weights(group, rounded_one, interrupts);
    for (int member = 0; int k : group.members) {
      all.largest_norm = std::max(all.largest_norm, group.rounded.norms[member]);
      all.largest_bias = std::max(all.largest_bias, group.rounded.bias_sizes[member]);
      RowPlace& place = places[group.rows.emplace_back(row(layer, k))];
      place.group = int(groups.size()) - 1, place.member = member++;
    }
  }
  all.end_group = groups.size();
  is_dense &= all.end_group == all.first_group + 1;
}

void Layers::round_weights(GroupWeights& out, double rounded_one, Interrupts& interrupts) const {
  constexpr size_t kRows = FormBlock::kRows;
  const Layer &layer = layers[out.layer], &before = layers[out.layer - 1];
  const bool is_leaky = weights[out.layer - 1].is_leaky;
  const size_t terms = out.inputs.size(), inputs = 1 + terms * (1 + is_leaky);
  const size_t rows = blocks_for(int(out.members.size())) * kRows;
  out.high.grow_to(rows * inputs), out.low.grow_to(rows * inputs);
  out.norms.grow_to(rows), out.bias_sizes.grow_to(rows);
  out.signs.resize((rows + 63) / 64 * inputs);

  const Big leaky_scale = layer.scale * before.slope_scale;
  bool has_low = false;
  for (size_t k = 0; k < out.members.size(); ++k) {
    // Stores one weight of member k. Returns its size, enlarged in case it has underflowed.
    auto store = [&](size_t input, const Big& numerator, const Big& denominator) {
      const RoundedPair weight = quotient_pair(numerator, denominator);
      SignMasks& signs = out.signs[k / 64 * inputs + input];
      signs.positive |= u64(numerator > 0) << k % 64;
      signs.negative |= u64(numerator < 0) << k % 64;
      const size_t at = (k / kRows * inputs + input) * kRows + k % kRows;
      out.high.data()[at] = weight.high, out.low.data()[at] = weight.low;
      has_low |= weight.low != 0;
      return std::abs(weight.high) + FormBlock::kUnderflowAllowance;
    };
    const std::vector<Big>& row = layer.rows[out.members[k]];
    interrupts.tick(inputs * (32 + limbs(leaky_scale) * limbs(leaky_scale)));
    out.bias_sizes.data()[k] = store(0, row[0], layer.scale) * rounded_one;
    for (size_t t = 0; t < terms; ++t) {
      // A sum takes only one of a row's two weights, so the norm counts the larger.
      double size = store(1 + t, row[1 + t], layer.scale);
      if (const int i = out.inputs[t]; is_leaky && i < before.neurons())
        size = std::max(size, store(1 + terms + t, row[1 + t] * before.slopes[i], leaky_scale));
      out.norms.data()[k] += size;
    }
    for (const Big& x : row) out.weight_bits = std::max(out.weight_bits, bit_length(x));
  }
  if (!has_low) out.low = {};
  auto is_float = [](double x) { return std::abs(x) <= FLT_MAX && float(x) == x; };
  const std::span high(out.high.data(), rows * inputs);
  const bool are_floats = !has_low && std::all_of(high.begin(), high.end(), is_float);
  if (are_floats)
    out.floats.grow_to(high.size()), std::copy(high.begin(), high.end(), out.floats.data());
  if (out.weight_bits < 64)
    for (int k : out.members)
      for (const Big& x : layer.rows[k]) assign(out.short_weights.emplace_back(), x);
  out.rounded = {.high = out.high.data(),
                 .low = has_low ? out.low.data() : nullptr,
                 .floats = are_floats ? out.floats.data() : nullptr,
                 .norms = out.norms.data(),
                 .bias_sizes = out.bias_sizes.data(),
                 .inputs = int(inputs),
                 .rows = int(out.members.size()),
                 .width = width,
                 .error_per_offset = FormSums::error_per_offset(terms + 1),
                 .rough_error = FormSums::rough_error(terms + 1)};
}

// A convolution has the same weights at every place, and one copy of them stays in the cache.
void Layers::share_equal_floats() {
  std::unordered_set<std::string_view> known;
  for (GroupWeights& group : groups) {
    RoundedWeights& weights = group.rounded;
    if (!weights.floats) continue;
    const size_t count = size_t(blocks_for(weights.rows)) * FormBlock::kRows * weights.inputs;
    const auto [first, is_new] =
        known.emplace(reinterpret_cast<const char*>(weights.floats), count * sizeof(float));
    if (!is_new) weights.floats = reinterpret_cast<const float*>(first->data()), group.floats = {};
  }
}

void Layers::list_uses() {
  // Each row's entry first marks the end of its uses, and moves to their start as they are written.
  use_starts_.assign(places.size() + 1, 0);
  for (const GroupWeights& group : groups)
    for (int k : group.inputs) ++use_starts_[row(group.layer - 1, k)];
  std::partial_sum(use_starts_.begin(), use_starts_.end(), use_starts_.begin());
  uses_.resize(use_starts_.back());
  for (int number = int(groups.size()); number-- > 0;) {
    const GroupWeights& group = groups[number];
    for (int input = 1; int k : group.inputs) {
      const int with_slope = input + int(group.inputs.size());
      uses_[--use_starts_[row(group.layer - 1, k)]] = {number, {input++, with_slope}};
    }
  }
}

void Layers::sum_roughly(const FormLoops& loops, size_t layer, std::span<const InputForm> terms,
                         double* to, RoughLayout layout) const {
  constexpr size_t kRows = FormBlock::kRows;
  const auto own =
      std::span(groups).first(weights[layer].end_group).subspan(weights[layer].first_group);
  if (own.size() == 1)
    return loops.add_rough_terms(own[0].rounded, terms.data(), int(terms.size()), nullptr, to,
                                 layout);
  const int inputs = forms(layer);
  std::vector<const double*> form_of(1 + 2 * inputs);
  for (const auto [form, input] : terms) form_of[input] = form;
  // The spare forms of the last block must be finite too.
  std::fill_n(to + size_t(blocks(layer + 1) - 1) * layout.stride, layout.columns * kRows, 0);
  std::vector<InputForm> own_terms;
  AlignedDoubles sums;
  const RoughLayout packed{layout.columns, int(layout.columns * kRows)};
  for (const GroupWeights& group : own) {
    own_terms.assign(1, {form_of[0], 0});
    for (int run = 0, number = 1; run <= weights[layer].is_leaky; ++run)
      for (int k : group.inputs) {
        if (const double* form = form_of[input(layer, k, run)]) own_terms.push_back({form, number});
        ++number;
      }
    sums.grow_to(size_t(blocks_for(group.rounded.rows)) * packed.stride);
    loops.add_rough_terms(group.rounded, own_terms.data(), int(own_terms.size()), nullptr,
                          sums.data(), packed);
    for (size_t member = 0; size_t k : group.members) {
      const double* from = sums.data() + member / kRows * packed.stride + member % kRows;
      double* form = to + k / kRows * layout.stride + k % kRows;
      for (int j = 0; j < layout.columns; ++j) form[j * kRows] = from[j * kRows];
      ++member;
    }
  }
}

}  // namespace zerove
