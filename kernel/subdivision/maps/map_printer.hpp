// Prints a region's corners, weight, bias, volume and rays, as exact fractions or nearest doubles.
//
// In the plane, the corners run anticlockwise. A ray is scaled so that its largest coordinate has
// size 1.
#pragma once

#include "subdivision/maps/ball_corners.hpp"
#include "subdivision/maps/ball_forms.hpp"
#include "subdivision/maps/tree.hpp"

namespace zerove {

class MapPrinter : public RegionFields {
 public:
  // `inputs` are the forms that give a point's denominator and then the user's coordinates.
  MapPrinter(const MapSetting& setting, const Matrix& inputs, CornerValues& corners,
             Numbers numbers, Interrupts& interrupts);

  void print(const Piece& piece, Buffer& text) override;

 private:
  Ball volume_in_balls(const Piece& piece);
  bool runs_clockwise(const Piece& piece);
  void print_corners(const Piece& piece, bool are_rays, Buffer& text);
  void print_map(Buffer& text);
  bool find_nearest_map(int output);
  void print_volume(const Piece& piece, Ball volume, Buffer& text);

  // These print one row of a field. Exact numbers come as a denominator and then the numerators.
  void print_row(const FieldStyle& style, std::span<const Big> numbers, Buffer& text);
  void print_row(const FieldStyle& style, std::span<const double> numbers, Buffer& text);

  const MapSetting& setting_;
  CornerValues& corners_;
  const Layers& layers_;
  const Numbers numbers_;
  const bool is_exact_;
  Interrupts& interrupts_;
  const Big denominator_;  // That of the exact bias and weights.
  const BallForms inputs_, coefficients_;
  BallCorners balls_;
  FractionWriter fractions_;

  // The rest is scratch space.
  std::vector<Index> order_;  // The piece's corners, in the order in which they are printed.
  std::vector<Ball> form_;
  std::vector<Big> exact_, exact_biases_;
  std::vector<double> doubles_, biases_, rounded_;
};

}  // namespace zerove
