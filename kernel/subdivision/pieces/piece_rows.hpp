// The rows of all layers, as affine forms on the piece that one thread is working on.
//
// A row is settled on a piece once it no longer crosses the piece, so that it has one sign there.
// When all rows of a layer are settled, the next layer is affine on the piece, and can be opened.
// Its forms are sums of this layer's forms. Each term is added as soon as its row is settled, so
// all the pieces further down the tree share that work.
//
// Most rows cut no piece, and need only enough precision to show their sign. The few that do cut
// define vertices, and need far more. So two things are done for those rows alone. In the last
// layers, which are summed in plain doubles, their forms are summed again in pairs. In deep layers,
// their error bounds are tightened.
//
// If the network is not dense, this class only stores the forms, and GroupedRows makes them.
#pragma once

#include <span>

#include "subdivision/layers/exact_forms.hpp"
#include "subdivision/pieces/piece.hpp"

namespace zerove {

// The next layer's unfinished forms, as FormSums or RoughLayout has them. A piece uses its parent's
// sums until it has a term to add, and then writes sums of its own.
struct PartialSums {
  // The sums in use. This is null until the first terms are added.
  const double* numbers = nullptr;
  AlignedDoubles own;
};

class GroupedRows;

class PieceRows {
 public:
  // An error bound below these shares of its form's norm proves nearly all signs, and nearly all
  // nearest doubles. A larger one is worth tightening. The values affect only the speed.
  static constexpr double kLooseForSigns = 0x1p-50, kLooseForDoubles = 0x1p-70;

  PieceRows(const Layers& layers, Interrupts& interrupts);

  const Layers& layers;
  const FormLoops& loops;
  // The sign of each settled row. The other entries mean nothing. There are 8 spare entries at the
  // end, because `open` writes eight signs at a time.
  std::vector<signed char> signs;
  ExactForms exact;
  GroupedRows* grouped = nullptr;  // What makes the forms, if the network is not dense.

  // The row must be a guard, or belong to the first layer or to one that is open on this piece.
  RoundedForm rounded(int row) const { return {form_of_[row]}; }

  // Returns the high part of the constant form that the biases multiply.
  double rounded_one() const { return *form_of_.back(); }

  // Makes the leads of one output over all outputs. The last layer must be open on this piece.
  void take_leads(int leader);
  int leader() const { return leader_; }

  // Returns the term that adds the biases to a sum.
  InputForm bias_term() const { return {form_of_.back(), 0}; }
  // Returns the FormBlocks of a group.
  double* forms_of(size_t group) {
    return forms_.data() + layers.groups[group].first_block * FormBlock::stride(layers.width);
  }

  // Records a row's sign, and queues its term for the next layer unless that term is zero. Call
  // `add_settled` before settling a row of another layer, or moving to another piece.
  void settle(size_t layer, int row, int sign) {
    signs[row] = sign;
    if (layer == layers.weights.size()) return;
    const int input = layers.input(layer, row - layers.starts[layer], sign < 0);
    terms_[term_count_] = {form_of_[row], input};
    term_count_ += (sign > 0) | ((sign < 0) & layers.weights[layer].is_leaky);
  }

  // Adds the queued terms of this layer to the next layer's sums.
  void add_settled(size_t layer, PartialSums& sums);

  // Turns complete sums into the forms of `layer`, and empties `sums` for the layer after it. Then
  // it sorts the layer's rows by what the error bounds prove at the corners. Those with one sign
  // are settled, those with both signs are appended to `crossing`, and all others to `unsure`.
  void open(size_t layer, PartialSums& sums, const RoundedCorners& corners,
            std::vector<int>& crossing, std::vector<int>& unsure);

  // Tries to lower the error bound of a row's form, if that is above `loose` times its norm.
  // Returns whether it did. A form in plain doubles is left as it is.
  bool tighten(int row, double loose);

  // Returns the rows of an open layer that may be zero somewhere on the closed piece.
  std::span<const int> near_rows(size_t layer) const { return state_[layer].near_rows; }

 private:
  // What is known about the forms of one open layer.
  struct OpenLayer {
    FormLimits limits;
    std::vector<int> near_rows;
    // These serve only a rough layer. They say which blocks have been summed again in pairs, and
    // hold the terms for that. There are no terms until the first such block is wanted.
    std::vector<char> is_in_pairs;
    GrowOnlyList<InputForm> terms;
  };

  template <class Visit>
  void for_each_term(size_t layer, Visit&& visit) const;
  void finish_rough_layer(size_t layer, const double* sums, const RoundedCorners& corners);
  CertainSigns sum_in_pairs(size_t layer, int block, const RoundedCorners& corners);
  double error_by_derivatives(size_t layer, int row);

  Interrupts& interrupts_;
  std::vector<OpenLayer> state_;
  AlignedDoubles forms_;  // The FormBlocks. The first layer's are in Layers::fixed_forms instead.
  AlignedDoubles leads_;
  int leader_ = 0;
  // Where each row's rounded form begins. The last entry is the form that the biases multiply.
  std::vector<const double*> form_of_;
  std::vector<InputForm> terms_;  // The first `term_count_` of these are the queued terms.
  int term_count_ = 0;
  std::vector<double> tightened_;  // For each row, the last error bound that `tighten` left.
  // The rest is scratch space.
  std::vector<CertainSigns> certain_;
  AlignedDoubles block_of_sums_;
  std::vector<double> derivatives_, earlier_derivatives_;
};

}  // namespace zerove
