#include "flats/tiny/tiny_descent.hpp"

namespace zerove {
namespace {

bool are_tiny(const i64* row, int rows, int width) {
  for (int h = 0; h < rows; ++h, row += width) {
    u64 size = 0;
    for (int j = 0; j < width; ++j) size += magnitude(row[j]);
    if (size > TinyFlat::kMostSize) return false;
  }
  return true;
}

template <size_t kLength>
void transpose(const i64* cells, int rows, int width, float (*columns)[kLength]) {
  for (int j = 0; j < width; ++j) {
    for (int h = 0; h < rows; ++h) columns[j][h] = float(cells[h * width + j]);
    std::fill_n(columns[j] + rows, TinyFlat::kPadding, 0);
  }
}

}  // namespace

bool TinyDescent::load(const Flat<i64>& flat) {
  const int width = flat.width();
  if (!lanes_ || flat.det > TinyFlat::kMostSize || flat.free > TinyFlat::kMostFree ||
      flat.rows > TinyFlat::kMostRows || !flat.guards.empty() ||
      flat.outputs.size() > size_t(TinyFlat::kMostOutputs * width) || !backoff_.is_due())
    return false;
  const int outputs = int(flat.outputs.size()) / width;
  if (!are_tiny(flat.row(0), flat.rows, width) || !are_tiny(flat.outputs.data(), outputs, width)) {
    backoff_.fail();
    return false;
  }
  if (!memory_) memory_ = std::make_unique<Memory>();

  TinyFlat& tiny = level(flat.free);
  tiny.free = flat.free, tiny.det = float(flat.det);
  tiny.rows = flat.rows, tiny.first = flat.first, tiny.bound = flat.bound, tiny.outputs = outputs;
  tiny.is_central = flat.is_central();
  tiny.starts_with_cobasis = flat.first < flat.free;
  transpose(flat.row(0), flat.rows, width, tiny.columns);
  transpose(flat.outputs.data(), outputs, width, tiny.output_columns);
  std::copy_n(flat.index.begin(), flat.rows, tiny.index);
  return true;
}

}  // namespace zerove
