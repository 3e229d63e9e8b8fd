#include "subdivision/leaves/interior.hpp"

#include <cmath>

#include "numbers/primitive.hpp"
#include "numbers/rounding.hpp"

namespace zerove {

InteriorPoints::InteriorPoints(CornerValues& corners, Interrupts& interrupts)
    : corners_(corners), width_(corners.rows.layers.width), grid_(corners.rows, interrupts) {}

// The centre is the sum of the corners, each scaled so that its largest coordinate has size 1.
GridPoints& InteriorPoints::grid_for(const Piece& piece) {
  std::vector<double>& centre = grid_.centre;
  std::fill(centre.begin(), centre.end(), 0);
  for (Index i : piece.corners) {
    const double* point = corners_.stack.point(i);
    double largest = 0;
    for (size_t j = 0; j < width_; ++j) largest = std::max(largest, std::abs(point[j]));
    const double scale = 1 / largest;
    for (size_t j = 0; j < width_; ++j) centre[j] += point[j] * scale;
  }
  // The loop runs backwards, so that centre[0] changes last.
  for (size_t j = width_; j--;)
    centre[j] /= centre[0] * power_of_two(-corners_.rows.layers.shifts[j]);
  grid_.walls.clear();
  corners_.stack.all_walls(piece, [&](Wall wall) { return grid_.walls.push_back(wall), true; });
  return grid_;
}

std::span<const Big> InteriorPoints::find(const Piece& piece) {
  return grid_for(piece).find([&] { return exact_centre(piece); });
}

// Returns the sum of the exact corners, each scaled by a power of two to the same length in bits.
std::vector<Big> InteriorPoints::exact_centre(const Piece& piece) {
  std::vector<Big> centre(width_), corner;
  i64 length = 0;
  for (Index i : piece.corners) {
    const auto exact = corners_.exact(piece, i);
    corner.assign(exact.begin(), exact.end());
    make_primitive(corner);
    i64 own = 0;
    for (const Big& x : corner) own = std::max(own, bit_length(x));
    const i64 longer = std::max(length, own);
    for (size_t j = 0; j < width_; ++j)
      centre[j] = (centre[j] << (longer - length)) + (corner[j] << (longer - own));
    length = longer;
  }
  return centre;
}

}  // namespace zerove
