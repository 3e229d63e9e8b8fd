// Encloses a network's outputs on a piece. A mesh skips the piece if the output is nowhere zero on
// it, and the search for extremes does if no output can reach its record there.
//
// The method is affine arithmetic. Each neuron is carried through the later layers as an affine
// form in the coordinates and in some noise symbols, each of which stands for a number from
// −1 to 1. A neuron that may change its sign on the piece is replaced by the best affine
// approximation of its activation, and a new symbol takes up the difference.
// docs/internals/network-error-bounds.md derives the bounds on the rounding errors.
#pragma once

#include <cmath>

#include "subdivision/pieces/piece_rows.hpp"

namespace zerove {

// On some piece, the output is within `radius` of an affine form in the three coordinates.
struct OutputEnclosure {
  std::array<double, 4> form{};
  double radius = INFINITY;
};

class OutputBounds {
 public:
  // An enclosure is given up if it needs more than `most_symbols`. Its piece is then large, so it
  // would be slow and likely prove nothing.
  OutputBounds(const PieceRows& rows, int most_symbols, Interrupts& interrupts);

  // True proves that the output has one strict sign on the whole closed piece. False only means
  // that the bounds could not tell. `layer` must be open on the piece, with all rows settled except
  // those in `crossing`. `enclosure` must hold on the piece, and may be replaced by a closer one.
  // The network must have three inputs, and one row in its last layer.
  bool excludes_zero(const RoundedCorners& corners, size_t layer, std::span<const int> crossing,
                     OutputEnclosure& enclosure);

  // Encloses all rows of the last layer, for the methods below. Returns false if it gives up. The
  // arguments are as above.
  bool enclose_outputs(const RoundedCorners& corners, size_t layer, std::span<const int> crossing);

  // Each output is within its radius of an affine form. `value` gives that form at a corner, by its
  // position in the piece, and `peak` the greatest such value times `sense`, which is 1 or −1. The
  // radius covers their errors too. After an overflow, any of these may be NaN.
  double radius(int output) const { return radii_[output]; }
  double value(int output, size_t corner) const;
  double peak(int output, int sense) const {
    return sense > 0 ? output_most_[output] : -output_least_[output];
  }
  // Returns the share of an output's radius that the symbol of one of the crossing rows has.
  double share_of(int row, int output) const;
  // False proves that a hidden neuron has this sign nowhere on the piece. The neuron must not come
  // before the layer at which the enclosure began.
  bool may_have_sign(int row, int sign) const {
    return !(sign > 0 ? most_of_row_[row] <= 0 : least_of_row_[row] >= 0);
  }

 private:
  bool take_corners(const RoundedCorners& corners);
  bool carry_to_the_outputs(size_t layer, std::span<const int> crossing);
  double own_radius(int output) const;
  double clearance(const OutputEnclosure& enclosure) const;
  void take_forms(size_t layer);
  void find_ranges(size_t layer);
  double norm_of(int k) const;
  double slack(double error, double norm) const;
  bool choose_terms(size_t layer);
  double relax(int k, bool is_negative);
  void turn_error_to_symbols();
  void sum_next_layer(size_t layer);
  // Returns where the form of a layer's k-th neuron begins.
  size_t position(size_t k) const { return k / FormBlock::kRows * stride_ + k % FormBlock::kRows; }
  double* form(AlignedDoubles& forms, int k) const { return forms.data() + position(k); }

  const PieceRows& rows_;
  const Layers& layers_;
  Interrupts& interrupts_;
  const int width_, most_columns_, stride_;

  std::vector<double> points_;  // The coordinates of each corner.
  int corners_;                 // The number of corners.
  double point_error_;          // It bounds the error of each of those.
  double reach_;                // It bounds their sizes, and is at least 1.

  // The forms of the current layer, as RoughLayout describes them. For a leaky neuron that may
  // change its sign, `negative_parts_` holds the form of the part of its value that is below zero.
  AlignedDoubles forms_, negative_parts_, next_forms_, constant_;
  int columns_;   // The affine entries, and one for each symbol.
  double error_;  // Some values of the symbols bring every form this close to its neuron's value.
  double norm_;   // It bounds the sum of the sizes of a form's entries.
  std::vector<double> least_of_row_, most_of_row_;  // They enclose each neuron's true values.
  double *least_, *most_;           // They point to the current layer's part of those.
  GrowOnlyList<int> unstable_;      // The neurons that may change their signs.
  GrowOnlyList<int> with_symbols_;  // Those of them that get symbols.
  GrowOnlyList<InputForm> terms_;

  std::vector<int> symbol_rows_;  // The crossing rows that have symbols, in the order of those.
  std::vector<double> output_least_, output_most_, radii_;
};

}  // namespace zerove
