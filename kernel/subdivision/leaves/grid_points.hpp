// Gives a point inside a region short coordinates, by rounding it to a binary grid that is just
// fine enough to keep it inside. Each listed region is printed with such a point.
#pragma once

#include <span>

#include "subdivision/pieces/piece.hpp"
#include "subdivision/pieces/piece_rows.hpp"

namespace zerove {

// The points are returned in homogeneous coordinates, which stay valid until the next call.
class GridPoints {
 public:
  GridPoints(PieceRows& rows, Interrupts& interrupts);

  // The caller sets these two first. The centre should be inside the walls, and starts with 1.
  std::vector<Wall> walls;
  std::vector<double> centre;

  // Works in doubles. Returns an empty span if their error bounds prove no point to be inside.
  std::span<const i64> find_short();
  // Works in integers, from a point that is certainly inside the walls. This always succeeds.
  std::span<const Big> find_long(const std::vector<Big>& exact);

  // Tries find_short, and otherwise calls `exact_centre` to get the point for find_long.
  template <class ExactCentre>
  std::span<const Big> find(ExactCentre&& exact_centre) {
    const auto point = find_short();
    is_short_ = !point.empty();
    return is_short_ ? widened(point) : find_long(exact_centre());
  }

  // True proves that the last point of `find` stays inside if each coordinate moves by up to
  // 2^bits, in the units of Layers::shifts. False only means that doubles could not tell.
  bool has_margin(i64 bits) const;
  // Says exactly whether a point is strictly inside the walls.
  bool is_inside(std::span<const Big> point);

 private:
  std::span<const Big> widened(std::span<const i64> point);
  bool is_trial_inside(Wall wall, double largest, double error) const;
  bool rounds_to_inside(const std::vector<Big>& exact, i64 bits);

  PieceRows& rows_;
  Interrupts& interrupts_;
  const size_t width_;
  std::vector<double> scales_;  // These take each coordinate to the units of Layers::shifts.
  std::vector<double> trial_;   // A grid point, in those units.
  bool is_short_ = false;       // Whether the last point of `find` is the one in `trial_`.
  std::vector<i64> short_point_;
  std::vector<Big> long_point_;
  Big value_;  // This is scratch space.
};

}  // namespace zerove
