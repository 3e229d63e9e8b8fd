#include "subdivision/leaves/surface.hpp"

#include <cmath>

#include "subdivision/pieces/polygon.hpp"

namespace zerove {
namespace {

// docs/internals/network-error-bounds.md derives these two. The first is added to the error of a
// difference of corners, and the second turns that into the error of their determinant.
constexpr double kDifferenceError = 16 * FormBlock::kRoundoff, kOrientationFactor = 64;

// Expands a determinant by the minors of its first two rows and those of its last two.
template <class Number, class Rows>
Number determinant(const Rows& m) {
  auto minor = [&](int row, int i, int j) -> Number {
    return m[row][i] * m[row + 1][j] - m[row][j] * m[row + 1][i];
  };
  Number sum = 0;
  for (auto [i, j, k, l] : {std::array{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}})
    sum += minor(0, i, j) * minor(2, k, l) + minor(0, k, l) * minor(2, i, j);
  return sum;
}

}  // namespace

SurfacePrinter::SurfacePrinter(CornerValues& corners, LeafPrinter& leaves, Interrupts& interrupts)
    : corners_(corners),
      layers_(corners.rows.layers),
      leaves_(leaves),
      interrupts_(interrupts),
      signs_((layers_.infinity() + 3) / 4, 0) {}

// This repeats the first test of CornerValues::sign_at for a fixed width, which is much faster.
inline int SurfacePrinter::sign_at(const Piece& piece, Index corner, int row) {
  const RoundedForm form = corners_.rows.rounded(row);
  const double* point = corners_.stack.point(corner);
  const double value = form.value_at(point, 4);
  if (std::abs(value) > form.error_bound(4, point[4])) return 2 * (value > 0) - 1;
  return corners_.sign_at(piece, corner, row);
}

bool SurfacePrinter::print(const Piece& piece, Printer& printer) {
  const int output = layers_.neurons() - 1;
  const std::vector<signed char>& signs = corners_.rows.signs;
  zero_leaves += signs[output] == 0;
  if (signs[output] <= 0) return false;
  polygon_.clear();
  Index apex = 0;  // It becomes some corner that is not on the polygon.
  for (Index i : piece.corners)
    if (sign_at(piece, i, output) == 0)
      polygon_.push_back(i);
    else
      apex = i;
  if (polygon_.size() < 3) return false;
  if (!printer.prints()) return true;

  put_in_cyclic_order(piece, polygon_, interrupts_);
  if (orientation(piece, {polygon_[0], polygon_[1], polygon_[2], apex}) < 0)
    std::reverse(polygon_.begin(), polygon_.end());
  for (int row = 0; row < layers_.neurons(); ++row) set_sign(row, signs[row]);
  for (Index i : polygon_) print_corner(piece, i, printer);
  return true;
}

// Returns 1 if the first three corners run anticlockwise as seen from the fourth, and otherwise −1.
int SurfacePrinter::orientation(const Piece& piece, std::array<Index, 4> corners) {
  // Taking the first corner from the others keeps the determinant, and makes its terms small.
  double rounded[4][4], sizes[4] = {}, error = 0;
  for (int i = 0; i < 4; ++i) {
    const double* point = corners_.stack.point(corners[i]);
    error = std::max(error, 2 * point[4] + kDifferenceError);
    for (int j = 0; j < 4; ++j) {
      rounded[i][j] = i ? point[j] - rounded[0][j] : point[j];
      sizes[i] = std::max(sizes[i], std::abs(rounded[i][j]));
    }
  }
  const double a = sizes[1] + error, b = sizes[2] + error, c = sizes[3] + error;
  const double value = determinant<double>(rounded);
  if (!layers_.doubles_are_exact &&
      std::abs(value) > kOrientationFactor * error * (a * b + a * c + b * c))
    return value > 0 ? 1 : -1;
  Matrix exact;
  for (Index i : corners) {
    const auto point = corners_.exact(piece, i);
    exact.emplace_back(point.begin(), point.end());
  }
  return sgn(determinant<Big>(exact));
}

// A row has the leaf's own sign at the corner, unless it is a guard or one of the near rows.
void SurfacePrinter::print_corner(const Piece& piece, Index corner, Printer& printer) {
  for (size_t layer = 0; layer < layers_.layers.size(); ++layer)
    for (int row : corners_.rows.near_rows(layer)) set_sign(row, sign_at(piece, corner, row));
  for (int row = layers_.neurons(); row < layers_.infinity(); ++row)
    set_sign(row, sign_at(piece, corner, row));
  interrupts_.tick(layers_.infinity());
  leaves_.print_vertex(piece, corner, printer);
  printer.flush();
  const char is_first = corner == polygon_[0];
  printer.text.append({&is_first, 1});
  printer.text.append(signs_);
}

void SurfacePrinter::set_sign(int row, int sign) {
  const int shift = row % 4 * 2;
  signs_[row / 4] = char((signs_[row / 4] & ~(3 << shift)) | (sign + 1) << shift);
}

}  // namespace zerove
