// Proves that a network's output is nowhere zero on a piece, so that a mesh can skip the piece.
//
// The method is affine arithmetic. Each neuron is carried through the later layers as an affine
// form in the three coordinates and in some noise symbols, each of which stands for a number from
// −1 to 1. A neuron that may change its sign on the piece is replaced by the best affine
// approximation of its activation, and a new symbol takes up the difference.
// docs/internals/network-error-bounds.md derives the bounds on the rounding errors.
#pragma once

#include <cmath>

#include "subdivision/piece_rows.hpp"

namespace zerove {

// On some piece, the output is within `radius` of an affine form in the three coordinates.
struct OutputEnclosure {
  std::array<double, 4> form{};
  double radius = INFINITY;
};

class OutputBounds {
 public:
  // The network must have three inputs, and one row in its last layer.
  OutputBounds(const PieceRows& rows, Interrupts& interrupts);

  // True proves that the output has one strict sign on the whole closed piece. False only means
  // that the bounds could not tell. `layer` must be open on the piece, with all rows settled except
  // those in `crossing`. `enclosure` must hold on the piece, and may be replaced by a closer one.
  bool excludes_zero(const RoundedCorners& corners, size_t layer, std::span<const int> crossing,
                     OutputEnclosure& enclosure);

 private:
  bool take_corners(const RoundedCorners& corners);
  bool enclose(size_t layer, std::span<const int> crossing, OutputEnclosure& enclosure);
  double clearance(const OutputEnclosure& enclosure) const;
  void take_forms(size_t layer);
  void find_ranges(size_t layer);
  double slack(double error, double norm) const;
  bool choose_terms(size_t layer);
  void relax(int k, int symbol, bool is_negative);
  void sum_next_layer(size_t layer);
  double* form(AlignedDoubles& forms, int k) const;

  const PieceRows& rows_;
  const Layers& layers_;
  Interrupts& interrupts_;

  std::vector<double> points_;  // The three coordinates of each corner.
  double point_error_;          // It bounds the error of each of those.
  double reach_;                // It bounds their sizes, and is at least 1.

  // The forms of the current layer, as RoughLayout describes them. For a leaky neuron that may
  // change its sign, `negative_parts_` holds the form of the part of its value that is below zero.
  AlignedDoubles forms_, negative_parts_, next_forms_, constant_;
  int columns_;   // The four affine entries, and one for each symbol.
  double error_;  // Some values of the symbols bring every form this close to its neuron's value.
  double norm_;   // It bounds the sum of the sizes of a form's entries.
  std::vector<double> least_, most_;  // They enclose each neuron's true values on the piece.
  GrowOnlyList<int> unstable_;        // The neurons that may change their signs.
  GrowOnlyList<InputForm> terms_;
};

}  // namespace zerove
