#include "flats/rounded_flat.hpp"

#include <cmath>

namespace zerove {

void RoundedFlat::make_room(int hyperplanes, int outputs, int width) {
  const size_t stride = hyperplanes + outputs + kPadding;
  if (cells_.size() < 3 * width * stride) cells_.resize(3 * width * stride);
  if (outputs != rows_.outputs) points_.reset(new RoundedRows::Block[outputs]);
  for (int j = 0; j < width; ++j) {
    double* column = &cells_[3 * j * stride];
    rows_.columns[j] = {column, column + stride, column + 2 * stride};
  }
  rows_.hyperplanes = hyperplanes, rows_.outputs = outputs;
}

void RoundedFlat::scale(int hyperplanes, int outputs, int width) {
  constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
  constexpr i64 kNoScale = std::numeric_limits<i64>::min();
  make_room(hyperplanes, outputs, width);
  scales_.resize(outputs);
  rows_.scales = scales_.data();
  for (int j = 0; j < width; ++j) {
    column_bits_[j] = 0;
    for (size_t h = 0; h < size_t(hyperplanes); ++h)
      column_bits_[j] = std::max(column_bits_[j], leading_[h * width + j].length);
  }

  // An entry of a plane is a product of two entries of its parent.
  const int least = RoundedRows::kLeastExponent / (width - 2);
  i64 of_denominator = 0;
  for (int h = 0; h < hyperplanes + outputs; ++h) {
    const LeadingBits* row = &leading_[size_t(h) * width];
    i64 scale = kNoScale;
    for (int j = 0; j < width; ++j)
      if (row[j].length) scale = std::max(scale, row[j].length - column_bits_[j]);
    for (int j = 0; j < width; ++j) {
      const i64 exponent = row[j].length ? row[j].length - column_bits_[j] - scale : 0;
      const double unit = exponent > least ? power_of_two(exponent) : kNaN;
      const RoundedRows::Column& column = rows_.columns[j];
      column.high[h] = row[j].high * unit, column.low[h] = row[j].low * unit;
      column.size[h] = std::abs(column.high[h]);
    }
    if (h < hyperplanes) continue;
    // Directions have no denominator, and are never printed from here.
    if (h == hyperplanes) of_denominator = scale == kNoScale ? 0 : scale;
    scale = scale == kNoScale ? 0 : scale - of_denominator;
    scales_[h - hyperplanes] =
        std::abs(scale) <= RoundedRows::kMostScale ? power_of_two(scale) : kNaN;
  }
}

void RoundedFlat::restrict(const Lanes& lanes, const RoundedFlat& parent, int s, int r) {
  make_room(parent.rows_.hyperplanes, parent.rows_.outputs, 3);
  rows_.scales = parent.rows_.scales;
  lanes.rounded_plane(parent.rows_, s, r, rows_);
}

size_t RoundedFlat::print_points(const Lanes& lanes, int s, std::span<const int> rows, int last,
                                 Printer& printer) {
  size_t done = 0;
  while (done < rows.size()) {
    const int h = rows[done];
    if (h >= end_) {
      first_ = h, end_ = std::min(h + RoundedRows::kBlock, last + 1);
      lanes.rounded_points(rows_, s, first_, end_ - first_, points_.get());
    }
    const int most = int(std::min<size_t>(end_ - h, rows.size() - done));
    int adjacent = 0;
    while (adjacent < most && rows[done + adjacent] == h + adjacent &&
           points_[0][h + adjacent - first_] == 0)
      ++adjacent;
    if (adjacent == 0) break;
    printer.print_rounded(&points_[1][h - first_], rows_.outputs - 1, adjacent);
    done += adjacent;
  }
  return done;
}

}  // namespace zerove
