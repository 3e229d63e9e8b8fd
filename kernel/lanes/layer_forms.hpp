// Carries a network's affine forms from one layer to the next.
//
// On a piece where all signs of one layer are settled, each form of the next layer is a weighted
// sum of this layer's forms. `add_terms` builds those sums, and `finish_sums` turns them into
// forms. They work in pairs of doubles, and their rough versions in plain doubles. FormLoops in
// lanes/form_blocks.hpp gives their contracts, and docs/internals/network-error-bounds.md derives
// their error bounds.
//
// lanes.cpp compiles this file for each width of vector. subdivision/pieces/piece_rows.cpp compiles
// it once more as portable code, which gives the same bits.
#pragma once

#include "lanes/lanes.hpp"
#include "lanes/solve_forms.hpp"
#ifdef ZEROVE_VECTOR_BITS
#include "lanes/vectors.hpp"
#endif

namespace zerove {
namespace {

// The portable code has the operations of lanes/vectors.hpp, on vectors of one lane.
#ifndef ZEROVE_VECTOR_BITS
constexpr int kLanes = 1;
using Doubles = double;
double load(const double* from) { return *from; }
void store(double x, double* to) { *to = x; }
double broadcast(double x) { return x; }
double absolute(double x) { return __builtin_fabs(x); }
double larger(double a, double b) { return a > b ? a : b; }
double smaller(double a, double b) { return a < b ? a : b; }
unsigned is_above(double a, double b) { return a > b; }
double plus_product(double a, double b, double c) { return __builtin_fma(b, c, a); }
#endif

constexpr int kRows = FormBlock::kRows;

// Loads one vector of weights. Floats take half of the cache, which matters in a wide layer.
template <bool kAsFloats>
[[gnu::always_inline]] inline Doubles load_weights(const RoundedWeights& weights, std::int64_t at) {
  if constexpr (!kAsFloats) return load(weights.high + at);
  double widened[kLanes];
  for (int i = 0; i < kLanes; ++i) widened[i] = (weights.floats + at)[i];
  return load(widened);
}

// Does the work of add_terms for kColumns entries of each form, from entry `first` on. They stay in
// registers while all terms are added. `kHasLow` says whether the weights have low parts.
template <int kColumns, bool kAsFloats, bool kHasLow>
void add_columns(const RoundedWeights& weights, const InputForm* terms, int count, int first,
                 const double* from, double* to, double largest) {
  const int width = weights.width, stride = FormSums::stride(width);
  const int error_at = FormBlock::entry_error_at(width), offset_at = FormSums::offset_at(width);
  for (int row = 0; row < weights.rows; row += kLanes) {
    const int at = row / kRows * stride + row % kRows;
    const int column = row / kRows * weights.inputs * kRows + row % kRows;
    Doubles high[kColumns], low[kColumns], error, offset;
    if (from) {
      error = load(from + at + error_at), offset = load(from + at + offset_at);
      for (int j = 0; j < kColumns; ++j) {
        high[j] = load(from + at + (first + j) * kRows);
        low[j] = load(from + at + (width + first + j) * kRows);
      }
    } else {
      offset = FormSums::kOffsetFactor *
               (load(weights.norms + row) * largest + load(weights.bias_sizes + row));
      error = offset * weights.error_per_offset;
      for (int j = 0; j < kColumns; ++j) high[j] = offset, low[j] = Doubles{};
    }
    for (const InputForm* term = terms; term != terms + count; ++term) {
      const Doubles weight = load_weights<kAsFloats>(weights, column + term->input * kRows);
      error = plus_product(error, absolute(weight), broadcast(term->form[error_at]));
      for (int j = 0; j < kColumns; ++j) {
        const Doubles entry = broadcast(term->form[(first + j) * kRows]);
        const Doubles sum = plus_product(high[j], weight, entry);
        // The offset makes high[j] − sum exact, so this recovers what rounding `sum` has lost.
        Doubles rest = plus_product(high[j] - sum, weight, entry);
        rest = plus_product(rest, weight, broadcast(term->form[(width + first + j) * kRows]));
        if (kHasLow)
          rest = plus_product(rest, load(weights.low + column + term->input * kRows), entry);
        high[j] = sum, low[j] += rest;
      }
    }
    store(error, to + at + error_at), store(offset, to + at + offset_at);
    for (int j = 0; j < kColumns; ++j) {
      store(high[j], to + at + (first + j) * kRows);
      store(low[j], to + at + (width + first + j) * kRows);
    }
  }
}

template <bool... kKind>
constexpr decltype(&add_columns<1, kKind...>) kColumnAdders[] = {
    add_columns<1, kKind...>, add_columns<2, kKind...>, add_columns<3, kKind...>,
    add_columns<4, kKind...>, add_columns<5, kKind...>};

// At most five entries fit in the registers at once. Wider forms go three entries at a time, until
// five or fewer are left.
void add_terms(const RoundedWeights& weights, const InputForm* terms, int count, const double* from,
               double* to, double largest) {
  const auto* adders = weights.floats ? kColumnAdders<true, false>
                       : weights.low  ? kColumnAdders<false, true>
                                      : kColumnAdders<false, false>;
  for (int first = 0, columns; first < weights.width; first += columns) {
    columns = weights.width - first <= 5 ? weights.width - first : 3;
    adders[columns - 1](weights, terms, count, first, from, to, largest);
  }
}

// Does the work of add_rough_terms for kColumns entries from `first` on, and for kVectors vectors
// of forms from `row` on.
template <int kColumns, int kVectors, bool kAsFloats>
[[gnu::always_inline]] inline void add_rough_tile(const RoundedWeights& weights,
                                                  const InputForm* terms, int count, int row,
                                                  int first, const double* from, double* to,
                                                  int stride) {
  Doubles sums[kVectors][kColumns];
  int at[kVectors], columns[kVectors];
  for (int v = 0; v < kVectors; ++v, row += kLanes) {
    at[v] = row / kRows * stride + row % kRows + first * kRows;
    columns[v] = row / kRows * weights.inputs * kRows + row % kRows;
    for (int j = 0; j < kColumns; ++j)
      sums[v][j] = from ? load(from + at[v] + j * kRows) : Doubles{};
  }
  for (const InputForm* term = terms; term != terms + count; ++term) {
    Doubles entries[kColumns];
    for (int j = 0; j < kColumns; ++j) entries[j] = broadcast(term->form[(first + j) * kRows]);
    for (int v = 0; v < kVectors; ++v) {
      const Doubles weight = load_weights<kAsFloats>(weights, columns[v] + term->input * kRows);
      for (int j = 0; j < kColumns; ++j) sums[v][j] = plus_product(sums[v][j], weight, entries[j]);
    }
  }
  for (int v = 0; v < kVectors; ++v)
    for (int j = 0; j < kColumns; ++j) store(sums[v][j], to + at[v] + j * kRows);
}

// A tile has as many vectors as fit in sixteen registers, so that many sums are under way at once.
template <int kColumns, bool kAsFloats>
void add_rough_columns(const RoundedWeights& weights, const InputForm* terms, int count, int first,
                       const double* from, double* to, int stride) {
  constexpr int kMost = kColumns <= 3 ? 4 : 2;
  int row = 0;
  for (; row + (kMost - 1) * kLanes < weights.rows; row += kMost * kLanes)
    add_rough_tile<kColumns, kMost, kAsFloats>(weights, terms, count, row, first, from, to, stride);
  for (; row < weights.rows; row += kLanes)
    add_rough_tile<kColumns, 1, kAsFloats>(weights, terms, count, row, first, from, to, stride);
}

template <bool kAsFloats>
constexpr decltype(&add_rough_columns<1, kAsFloats>) kRoughAdders[] = {
    add_rough_columns<1, kAsFloats>, add_rough_columns<2, kAsFloats>,
    add_rough_columns<3, kAsFloats>, add_rough_columns<4, kAsFloats>,
    add_rough_columns<5, kAsFloats>};

void add_rough_terms(const RoundedWeights& weights, const InputForm* terms, int count,
                     const double* from, double* to, RoughLayout layout) {
  const auto* adders = weights.floats ? kRoughAdders<true> : kRoughAdders<false>;
  for (int first = 0, columns; first < layout.columns; first += columns) {
    columns = layout.columns - first <= 5 ? layout.columns - first : 3;
    adders[columns - 1](weights, terms, count, first, from, to, layout.stride);
  }
}

double largest_lane(Doubles x) {
  double lanes[kLanes], result = 0;
  store(x, lanes);
  for (double lane : lanes) result = lane > result ? lane : result;
  return result;
}

// The two kinds of complete sums. For the vector of forms from `row` on, `entry` gives the high and
// the low parts of one entry, and `error` bounds the error of those.
struct SumsInPairs {
  const double* sums;

  [[gnu::always_inline]] const double* at(int row, int width) const {
    return sums + row / kRows * FormSums::stride(width) + row % kRows;
  }
  [[gnu::always_inline]] void entry(int row, int width, int j, Doubles& high, Doubles& low) const {
    const double* sum = at(row, width);
    // Taking the offset off is exact, and so is Knuth's two-sum, which makes a new pair.
    const Doubles a = load(sum + j * kRows) - load(sum + FormSums::offset_at(width));
    const Doubles b = load(sum + (width + j) * kRows);
    high = a + b;
    const Doubles part = high - a;
    low = (a - (high - part)) + (b - part);
  }
  [[gnu::always_inline]] Doubles error(int row, int width) const {
    return load(at(row, width) + FormBlock::entry_error_at(width));
  }
};

struct RoughSums {
  const double *sums, *norms, *bias_sizes;
  double error_per_norm, error_per_bias;

  [[gnu::always_inline]] void entry(int row, int width, int j, Doubles& high, Doubles& low) const {
    high = load(sums + (row / kRows * width + j) * kRows + row % kRows), low = Doubles{};
  }
  [[gnu::always_inline]] Doubles error(int row, int) const {
    return load(norms + row) * error_per_norm + load(bias_sizes + row) * error_per_bias;
  }
};

// Turns one vector of sums into forms, and raises `largest` and `largest_error` to cover them. With
// a fixed kWidth it also leaves their high parts in `highs`. Returns a bound on the error of their
// values at any point whose error is `point_error`.
template <int kWidth, class Sums>
[[gnu::always_inline]] inline Doubles finish_forms(const Sums& sums, int row, int width,
                                                   double point_error, double* form, Doubles* highs,
                                                   Doubles& largest, Doubles& largest_error) {
  Doubles norm{};
  for (int j = 0; j < width; ++j) {
    Doubles high, low;
    sums.entry(row, width, j, high, low);
    store(high, form + j * kRows), store(low, form + (width + j) * kRows);
    norm += absolute(high), largest = larger(absolute(high), largest);
    highs[kWidth ? j : 0] = high;
  }
  const Doubles entry_error =
      FormBlock::kBoundMargin * sums.error(row, width) + FormBlock::kUnderflowAllowance;
  const Doubles value_error = FormBlock::value_error(width, entry_error, norm);
  store(entry_error, form + FormBlock::entry_error_at(width));
  store(value_error, form + FormBlock::value_error_at(width));
  store(norm *= FormBlock::kBoundMargin, form + FormBlock::norm_at(width));
  largest_error = larger(entry_error, largest_error);
  return value_error + norm * point_error;
}

// Finishes sums of either kind. A kWidth of 0 means that the width is known only at run time.
template <int kWidth, class Sums>
FormLimits finish_sums_of_width(const Sums sums, int rows, double* forms,
                                const RoundedCorners& given_corners, CertainSigns* signs) {
  const RoundedCorners corners = given_corners;  // No store can change a copy.
  const int width = kWidth ? kWidth : corners.width;
  Doubles largest{}, largest_error{};
  CertainSigns own{};
  for (int row = 0; row < rows; row += kLanes) {
    double* form = forms + row / kRows * FormBlock::stride(width) + row % kRows;
    Doubles highs[kWidth ? kWidth : 1];
    const Doubles bound =
        finish_forms<kWidth>(sums, row, width, corners.error, form, highs, largest, largest_error);

    Doubles least = broadcast(__builtin_inf()), most = -least;
    for (std::uint32_t i = 0; i < corners.count; ++i) {
      const double* point = corners.points + std::uint64_t(corners.numbers[i]) * (width + 1);
      Doubles value{};
      for (int j = 0; j < width; ++j)
        value =
            plus_product(value, kWidth ? highs[j] : load(form + j * kRows), broadcast(point[j]));
      least = smaller(least, value), most = larger(most, value);
    }
    if (row % 64 == 0) own = {};
    own.positive |= std::uint64_t(is_above(least, bound)) << row % 64;
    own.negative |= std::uint64_t(is_above(-bound, most)) << row % 64;
    own.both |= std::uint64_t(is_above(most, bound) & is_above(-bound, least)) << row % 64;
    signs[row / 64] = own;
  }
  // A weight that has underflowed to zero does not pass a form's error on to the next layer's
  // bound. The next offset covers it instead, and so `largest` must grow with the errors.
  return {largest_lane(larger(largest_error, largest)), largest_lane(largest_error)};
}

template <class Sums>
FormLimits finish_any_sums(const Sums& sums, int rows, double* forms, const RoundedCorners& corners,
                           CertainSigns* signs) {
  const int width = corners.width;
  return (width == 3   ? finish_sums_of_width<3, Sums>
          : width == 4 ? finish_sums_of_width<4, Sums>
          : width == 5 ? finish_sums_of_width<5, Sums>
                       : finish_sums_of_width<0, Sums>)(sums, rows, forms, corners, signs);
}

FormLimits finish_sums(const double* sums, int rows, double* forms, const RoundedCorners& corners,
                       CertainSigns* signs) {
  return finish_any_sums(SumsInPairs{sums}, rows, forms, corners, signs);
}

FormLimits finish_rough_sums(const RoundedWeights& weights, FormLimits limits, const double* sums,
                             double* forms, const RoundedCorners& corners, CertainSigns* signs) {
  const RoughSums rough{sums, weights.norms, weights.bias_sizes,
                        weights.rough_error * limits.largest + limits.error, weights.rough_error};
  return finish_any_sums(rough, weights.rows, forms, corners, signs);
}

template <int kWidth>
double rough_ranges_of_width(const double* forms, int rows, RoughLayout layout, int given_width,
                             const double* points, int count, double* least, double* most) {
  const int width = kWidth ? kWidth : given_width;
  Doubles largest{};
  for (int row = 0; row < rows; row += kLanes) {
    const double* form = forms + row / kRows * layout.stride + row % kRows;
    Doubles norm{}, spread{};
    for (int j = 0; j < width; ++j) norm += absolute(load(form + j * kRows));
    for (int j = width; j < layout.columns; ++j) spread += absolute(load(form + j * kRows));
    Doubles low = broadcast(__builtin_inf()), high = -low;
    const double* point = points;
    for (int i = 0; i < count; ++i) {
      Doubles value = load(form);
      for (int j = 1; j < width; ++j)
        value = plus_product(value, load(form + j * kRows), broadcast(*point++));
      low = smaller(value, low), high = larger(value, high);
    }
    // A size that is infinite or NaN makes `spread` NaN, and with it both ends of the range.
    norm += spread, spread += norm - norm;
    store(low - spread, least + row), store(high + spread, most + row);
    largest = larger(norm, largest);
  }
  return largest_lane(largest);
}

double rough_ranges(const double* forms, int rows, RoughLayout layout, int width,
                    const double* points, int count, double* least, double* most) {
  return (width == 3   ? rough_ranges_of_width<3>
          : width == 4 ? rough_ranges_of_width<4>
          : width == 5 ? rough_ranges_of_width<5>
          : width == 6
              ? rough_ranges_of_width<6>
              : rough_ranges_of_width<0>)(forms, rows, layout, width, points, count, least, most);
}

constexpr FormLoops kFormLoops{add_terms,         finish_sums,  add_rough_terms,
                               finish_rough_sums, rough_ranges, solve_forms};

}  // namespace
}  // namespace zerove
