// The input of a subdivision: its rows, layer by layer, both exact and rounded to doubles.
//
// A network has one layer of rows for each layer of neurons, and an arrangement is a single layer.
// This data is prepared once, and all threads read it. The forms of the later layers differ from
// piece to piece, so they are kept in PieceRows. docs/internals/network-error-bounds.md derives the
// error bounds.
#pragma once

#include "interrupts.hpp"
#include "lanes/lanes.hpp"
#include "numbers/integers.hpp"

namespace zerove {

// A row (b, w1, w2, …) has the value (b + w·x)/scale. For the first layer, x is the point itself.
// For a later layer, x holds the activations of the layer before. A row's activation is its value
// where that is positive, and its value times its slope where that is negative.
struct Layer {
  Matrix rows;
  Big scale;
  std::vector<Big> slopes;  // The slope of row i is slopes[i]/slope_scale. For a ReLU it is 0.
  Big slope_scale;
};

// An array that begins on a cache line, so that no vector load straddles two lines.
template <class Number>
class AlignedNumbers {
 public:
  void grow_to(size_t size) {
    if (size > kInALine * lines_.size()) lines_.resize((size + kInALine - 1) / kInALine);
  }
  Number* data() { return reinterpret_cast<Number*>(lines_.data()); }
  const Number* data() const { return reinterpret_cast<const Number*>(lines_.data()); }

 private:
  static constexpr size_t kInALine = 64 / sizeof(Number);
  struct alignas(64) CacheLine {
    Number numbers[kInALine];
  };
  std::vector<CacheLine> lines_;
};
using AlignedDoubles = AlignedNumbers<double>;

// A view of one form in a FormBlock.
struct RoundedForm {
  const double* numbers;

  // Returns the high part of entry j.
  double operator[](size_t j) const { return numbers[j * FormBlock::kRows]; }

  double value_at(const double* point, size_t width) const {
    double value = numbers[0] * point[0];
    for (size_t j = 1; j < width; ++j) value += (*this)[j] * point[j];
    return value;
  }

  // Bounds the error of value_at, for a point whose coordinates are at most 1 in size and are each
  // off by at most `point_error`. If anything has overflowed, the bound is infinite or NaN. So
  // callers must test `size > bound`, which is false in both cases.
  double error_bound(size_t width, double point_error) const {
    return numbers[FormBlock::value_error_at(width)] +
           numbers[FormBlock::norm_at(width)] * point_error;
  }
};

// The weights with which one layer's forms are summed to give those of the next layer.
//
// The inputs of a sum are numbered in three groups: first the bias, then the rows of the layer
// before, and then those rows again. A row is taken from the second group on a piece where it is
// positive, and from the third where it is negative. The weights of the third group include the
// slopes. That group exists only if `is_leaky`.
struct LayerWeights {
  AlignedDoubles high, low, norms, bias_sizes;
  AlignedNumbers<float> floats;
  RoundedWeights rounded;  // This points into the five arrays above.
  bool is_leaky;           // Whether any row of the layer before has a slope other than 0.

  // ExactForms uses these two.
  i64 weight_bits = 0;             // The length of the longest exact weight.
  std::vector<i64> short_weights;  // All exact weights, row by row, if each fits in a word.
};

// All rows have one numbering: first the layers in order, then the guards, and last the hyperplane
// at infinity. That is the form (1, 0, …, 0), which is zero at the rays and positive at the
// vertices.
class Layers {
 public:
  // The error bound of a point that has been rounded from its exact coordinates.
  static constexpr double kFreshPointError = 4 * FormBlock::kRoundoff;

  Layers(std::vector<Layer> layers, Matrix guards, int width, i64 least_bits,
         Interrupts& interrupts);
  Layers(Layers&&) = default;  // There is no copying, since a copy would point into these weights.

  const int width;  // The number of entries in a form, which is the dimension plus 1.
  std::vector<Layer> layers;
  Matrix guards;                   // The hyperplane at infinity is appended to these.
  std::vector<int> starts;         // The first row of each layer, and then the first guard.
  std::vector<int> cutting_order;  // The first layer's rows. The last in this list cuts first.

  // Returns the number of rows in all layers together.
  int neurons() const { return starts.back(); }
  // Returns the row number of the hyperplane at infinity.
  int infinity() const { return neurons() + int(guards.size()) - 1; }
  int size(size_t layer) const { return starts[layer + 1] - starts[layer]; }
  // Returns how many FormBlocks a layer's forms take.
  int blocks(size_t layer) const { return (size(layer) + FormBlock::kRows - 1) / FormBlock::kRows; }

  // Whether the input is so small that rows, corners and values are all integers which doubles hold
  // exactly. Then nothing is scaled or rounded, and signs need no error bound.
  bool doubles_are_exact;
  // In that case, a corner with coordinates below 2^short_corner_bits has exact values even if it
  // has not been divided by its gcd. It is at most 50, and combine_exactly needs at most 51.
  i64 short_corner_bits;
  // Rounded points measure coordinate j in units of 2^shifts[j]. That makes all coordinates about
  // equally large, so that one error bound suits them all.
  std::vector<i64> shifts;

  // The rounded forms that are the same on every piece, in FormBlocks. They are those of the first
  // layer, then the guards, and last the constant form which the biases of later layers multiply.
  AlignedDoubles fixed_forms;
  // Returns where the form with this number begins in an array of FormBlocks.
  size_t form_position(size_t number) const {
    return number / FormBlock::kRows * FormBlock::stride(width) + number % FormBlock::kRows;
  }
  FormLimits first_limits{};  // The limits of the first layer's forms.

  // weights[k] leads from layer k to layer k + 1.
  std::vector<LayerWeights> weights;
  // From this layer on, forms are first summed in plain doubles. See PieceRows.
  size_t first_rough_layer;

  // Returns the number that a layer's k-th row has as an input of the next layer. See LayerWeights.
  int input(size_t layer, int k, bool is_negative) const {
    return 1 + k + is_negative * size(layer);
  }

  // Writes width + 1 doubles: a positive multiple of the point, in the units of `shifts`, and then
  // a bound on the error of each coordinate. The largest coordinate has size 1. But if
  // `doubles_are_exact`, the integers are copied as they are, and the bound is 0.
  void round_point(const Big* point, double* out) const;

 private:
  void decide_whether_doubles_are_exact(i64 least_bits);
  void choose_shifts();
  void choose_rough_layers();
  double round_fixed_forms();
  i64 top_bit(const std::vector<Big>& row) const;
  double round_row(const std::vector<Big>& row, i64 top, size_t number);
  LayerWeights round_weights(size_t layer, double rounded_one, Interrupts& interrupts) const;
};

}  // namespace zerove
