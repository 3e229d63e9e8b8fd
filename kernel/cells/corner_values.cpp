#include "cells/corner_values.hpp"

#include <cmath>

#include "numbers/null_vector.hpp"

namespace zerove {
namespace {

constexpr double kFresh = 4 * FormBlock::kRoundoff;  // the error of a corner that was just rounded

bool is_zero(const Big& x) { return x == 0; }

}  // namespace

CornerValues::CornerValues(CellRows& rows, Interrupts& interrupts)
    : rows(rows), layers_(rows.layers), width_(layers_.width), interrupts_(interrupts) {
  stack.stride = width_ + 1;
  for (const auto& row : layers_.guards) {
    const size_t j = std::find_if_not(row.begin(), row.end(), is_zero) - row.begin();
    const bool is_axis =
        j > 0 && j < 64 && std::count(row.begin(), row.end(), 0) + 1 == i64(width_);
    zeros_.push_back(is_axis ? u64(1) << (j - 1) : 0);
  }
}

int CornerValues::sign_at(const Piece& piece, Index corner, int row) {
  const RoundedForm rounded = rows.rounded(row);
  const double* point = stack.point(corner);
  const double value = rounded.at(point, width_);
  if (layers_.is_small || std::abs(value) > rounded.bound(width_, point[width_]))
    return (value > 0) - (value < 0);

  if (!stack.all_walls(piece, corner, [row](Wall wall) { return wall.row != row; })) return 0;
  if (double fresh[FormSums::kMostDimension + 2];
      point[width_] > kFresh && round_closely(piece, corner, fresh))
    if (const double close = rounded.at(fresh, width_);
        std::abs(close) > rounded.bound(width_, kFresh))
      return close > 0 ? 1 : -1;
  const Big* form = rows.exact[row];
  if (std::all_of(form, form + width_, is_zero)) return 0;
  dot(value_, form, exact(piece, corner).data(), width_);
  interrupts_.tick(width_ * (8 + limbs(value_) * limbs(*form)));
  return sgn(value_);
}

std::span<const Big> CornerValues::exact(const Piece& piece, Index corner) {
  auto& [serial, point] = exact_[stack.tags[corner].serial % exact_.size()];
  if (serial == stack.tags[corner].serial) return point;
  serial = 0;
  point.resize(width_);
  if (layers_.is_small) {
    std::copy_n(stack.point(corner), width_, point.begin());
  } else {
    through_.clear();
    stack.all_walls(piece, corner,
                    [&](Wall wall) { return through_.push_back(rows.exact[wall.row]), true; });
    null_vector(through_, point, interrupts_);
    int sign = sgn(point[0]);
    for (size_t i = 1; sign == 0; ++i) {
      dot(value_, rows.exact[frame[i].row], point.data(), width_);
      sign = sgn(value_) * frame[i].sign;
    }
    if (sign < 0)
      for (Big& x : point) x = -x;
  }
  serial = stack.tags[corner].serial;
  return point;
}

bool CornerValues::nearest(const Piece& piece, Index corner, double* out) {
  if (width_ == 1 || width_ - 1 > FormSums::kMostDimension || stack.is_ray(corner)) return false;
  const double* forms[FormSums::kMostDimension];
  size_t count = 0;
  u64 zeros = 0;
  // Of more rows than it needs, the first may well do.
  stack.all_walls(piece, corner, [&](Wall wall) {
    if (wall.row >= layers_.neurons()) zeros |= zeros_[wall.row - layers_.neurons()];
    forms[count++] = rows.rounded(wall.row).numbers;
    return count + 1 < width_;
  });
  interrupts_.tick(8 * width_ * width_);
  return rows.loops.nearest_vertex(forms, int(count), zeros, out);
}

bool CornerValues::round_closely(const Piece& piece, Index corner, double* point) {
  if (!nearest(piece, corner, point + 1)) return false;
  double largest = point[0] = 1;
  for (size_t j = 1; j < width_; ++j) largest = std::max(largest, std::abs(point[j]));
  for (size_t j = 0; j < width_; ++j) point[j] /= largest;
  point[width_] = kFresh;
  return true;
}

void CornerValues::round_afresh(const Piece& piece, Index corner) {
  double* point = stack.point(corner);
  if (!round_closely(piece, corner, point)) layers_.round_point(exact(piece, corner).data(), point);
}

}  // namespace zerove
