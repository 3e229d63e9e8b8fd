// The input of a subdivision: its rows, layer by layer, both exact and rounded to doubles.
//
// A network has one layer of rows for each layer of neurons, and an arrangement is a single layer.
// This data is prepared once, and all threads read it. The forms of the later layers differ from
// piece to piece, so they are kept in PieceRows. docs/internals/network-error-bounds.md derives the
// error bounds.
#pragma once

#include <span>

#include "lanes/lanes.hpp"
#include "subdivision/layers/row_groups.hpp"

namespace zerove {

// Returns how many FormBlocks this many forms take.
inline int blocks_for(int forms) { return (forms + FormBlock::kRows - 1) / FormBlock::kRows; }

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

// Which of 64 rows have something positive, and which have something negative.
struct SignMasks {
  u64 positive = 0, negative = 0;
};

// The weights with which one layer's forms are summed to give those of a group in the next layer.
//
// The inputs of a sum are numbered in three runs: first the bias, then the group's inputs, and then
// those again. A neuron is taken from the second run on a piece where it is positive, and from the
// third where it is negative. The weights of the third run include the slopes. That run exists only
// if the layer is leaky. A carried row is always taken from the second.
struct GroupWeights : RowGroup {
  size_t layer;        // The layer of its members.
  size_t first_block;  // How many FormBlocks the groups before it take.
  AlignedDoubles high, low, norms, bias_sizes;
  AlignedNumbers<float> floats;
  // This points into the five arrays above. Groups with equal floats share those of the first.
  RoundedWeights rounded;
  std::vector<int> rows;  // The number of each member.
  // The signs of the exact weights, for each 64 members and then for each input.
  std::vector<SignMasks> signs;

  // ExactForms uses these two.
  i64 weight_bits = 0;             // The length of the longest exact weight.
  std::vector<i64> short_weights;  // All exact weights, row by row, if each fits in a word.
};

// What holds for all the weights from one layer to the next.
struct LayerWeights {
  size_t first_group, end_group;  // The groups of the next layer, as positions in Layers::groups.
  bool is_leaky;                  // Whether any neuron of this layer has a slope other than 0.
  double largest_norm = 0, largest_bias = 0;  // See `norms` and `bias_sizes` in RoundedWeights.
};

// Where a row of some layer is. A row of the first layer has no group.
struct RowPlace {
  int layer = 0, position = 0, group = -1, member = 0;
  bool has_slope = false;  // Whether its activation is not zero where it is negative.
};

// A group that sums a row, and the row's numbers as its input: without the slope, and with it.
struct RowUse {
  int group, inputs[2];
};

// All rows have one numbering: first the neurons, layer by layer, then the guards, then the
// hyperplane at infinity, the carried rows, and last the leads. The hyperplane at infinity is the
// form (1, 0, …, 0), which is zero at the rays and positive at the vertices.
class Layers {
 public:
  // The error bound of a point that has been rounded from its exact coordinates.
  static constexpr double kFreshPointError = 4 * FormBlock::kRoundoff;

  Layers(std::vector<Layer> layers, Matrix guards, int width, i64 least_bits,
         Interrupts& interrupts);
  Layers(Layers&&) = default;  // There is no copying, since a copy would point into these weights.

  const int width;            // The number of entries in a form, which is the dimension plus 1.
  std::vector<Layer> layers;  // The rows after the first layer are as group_rows leaves them.
  Matrix guards;              // The hyperplane at infinity is appended to these.
  std::vector<int> starts;    // The first neuron of each layer, and then the first guard.
  std::vector<int> cutting_order;  // The first layer's neurons. The last of these cuts first.

  // Returns the number of neurons in all layers together.
  int neurons() const { return starts.back(); }
  // Returns the row number of the hyperplane at infinity.
  int infinity() const { return neurons() + int(guards.size()) - 1; }
  // Returns the number of a layer's neurons, and that of its neurons and its carried rows.
  int size(size_t layer) const { return starts[layer + 1] - starts[layer]; }
  int forms(size_t layer) const { return int(layers[layer].rows.size()); }
  // Returns how many FormBlocks a layer's forms take, if they are stored together.
  int blocks(size_t layer) const { return blocks_for(forms(layer)); }
  // Returns the number of the row at position k of a layer.
  int row(size_t layer, int k) const {
    return k < size(layer) ? starts[layer] + k : carried_starts_[layer] + k - size(layer);
  }
  bool is_carried(int row) const { return row >= carried_starts_[0] && row < lead(0); }
  // Says whether a row is a guard or the hyperplane at infinity.
  bool is_a_side(int row) const { return row >= neurons() && row <= infinity(); }
  // The carried rows of the last layer are called outputs. One of them minus output k is its lead
  // over k. That is a row too, which PieceRows::take_leads makes.
  int outputs() const { return layers.back().carried(); }
  int output(int k) const { return carried_starts_[layers.size() - 1] + k; }
  int lead(int k) const { return carried_starts_.back() + k; }
  std::vector<RowPlace> places;  // For each row. Those of the guards mean nothing.
  // Says whether a row with this sign has an activation other than zero.
  bool has_a_term(int row, int sign) const {
    return sign > 0 || (sign < 0 && places[row].has_slope);
  }
  std::span<const RowUse> uses(int row) const {
    return std::span(uses_).subspan(use_starts_[row], use_starts_[row + 1] - use_starts_[row]);
  }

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
  // In a network, a rounded form is its true value times the first layer's scale, over
  // 2^common_top.
  i64 common_top = 0;
  FormLimits first_limits{};  // The limits of the first layer's forms.

  // weights[k] leads from layer k to layer k + 1.
  std::vector<LayerWeights> weights;
  // The groups of all layers after the first, in order.
  std::vector<GroupWeights> groups;
  // Whether only outputs are carried, and each layer is one group. Then groups[k] is layer k + 1,
  // and PieceRows settles the rows. Otherwise GroupedRows does.
  bool is_dense = true;
  // From this layer on, the forms of a dense network are first summed in plain doubles.
  size_t first_rough_layer;

  // Returns the number that a layer's k-th row has as an input of the whole next layer, as if that
  // were one group. See GroupWeights.
  int input(size_t layer, int k, bool is_negative) const {
    return 1 + k + is_negative * forms(layer);
  }
  // Makes all forms of the layer after `layer` in plain doubles, as FormLoops::add_rough_terms does
  // for new sums. The terms are numbered by `input`.
  void sum_roughly(const FormLoops& loops, size_t layer, std::span<const InputForm> terms,
                   double* to, RoughLayout layout) const;

  // Writes width + 1 doubles: a positive multiple of the point, in the units of `shifts`, and then
  // a bound on the error of each coordinate. The largest coordinate has size 1. But if
  // `doubles_are_exact`, the integers are copied as they are, and the bound is 0.
  void round_point(const Big* point, double* out) const;

 private:
  // Says whether the first layer's rows are added or subtracted, and so must be scaled alike.
  bool has_one_scale() const { return layers.size() > 1 || outputs() > 0; }
  void decide_whether_doubles_are_exact(i64 least_bits);
  void choose_shifts();
  void choose_rough_layers();
  double round_fixed_forms();
  i64 top_bit(const std::vector<Big>& row) const;
  double round_row(const std::vector<Big>& row, i64 top, size_t number);
  void number_rows();
  void add_groups(size_t layer, double rounded_one, Interrupts& interrupts);
  void round_weights(GroupWeights& group, double rounded_one, Interrupts& interrupts) const;
  void share_equal_floats();
  void list_uses();

  std::vector<int> carried_starts_;  // The number of each layer's first carried row.
  std::vector<RowUse> uses_;         // Those of row i begin at use_starts_[i].
  std::vector<size_t> use_starts_;
};

}  // namespace zerove
