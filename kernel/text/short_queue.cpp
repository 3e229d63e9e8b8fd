#include "text/short_queue.hpp"

#include "text/tiny_fractions.hpp"

namespace zerove {

ShortQueue::ShortQueue(const Lanes& lanes, const Style& style, size_t dimension,
                       FractionWriter& scalar, Buffer& text)
    : lanes_(lanes),
      style_(style),
      scalar_(scalar),
      text_(text),
      columns_(new ShortPoints::Column[dimension + 1]),
      numerals_(new ShortNumerals[2 * dimension]),
      block_{columns_.get(), numerals_.get(), int(dimension), 0, separators_of(style)} {}

void ShortQueue::flush() {
  static_assert(Buffer::kMargin >= ShortPoints::kMargin);
  // One coordinate takes at most two numerals of 16 bytes and two separators.
  constexpr size_t kMostBytes = 2 * 16 + 2 * Separator::kMost;
  if (block_.count == 0) return;
  if (style_.numbers == Numbers::binary) return write_binary();
  // The vector code works on every lane, so give the unused ones a harmless fraction.
  for (int i = 0; i <= block_.dimension && block_.count < ShortPoints::kBlock; ++i)
    std::fill(columns_[i] + block_.count, columns_[i] + ShortPoints::kBlock, 1);
  char* const out = text_.room(kMostBytes * block_.dimension * block_.count);
  const char* end = write_tiny_fractions(block_, out);
  if (!end) end = lanes_.write_short(block_, out);
  if (end)
    text_.extend_to(end);
  else
    write_by_scalar();
  block_.count = 0;
}

// The numerator and the denominator are exact in doubles, so one division gives the nearest double.
void ShortQueue::write_binary() {
  const size_t dimension = block_.dimension, count = std::exchange(block_.count, 0);
  char* const out = text_.room(8 * dimension * count);
  for (size_t i = 0; i < dimension; ++i)
    for (size_t lane = 0; lane < count; ++lane) {
      const double value = columns_[i + 1][lane] / columns_[0][lane];
      std::memcpy(out + 8 * (lane * dimension + i), &value, 8);
    }
  text_.extend_to(out + 8 * dimension * count);
}

void ShortQueue::write_by_scalar() {
  std::vector<i64> point(block_.dimension + 1);
  for (int lane = 0; lane < block_.count; ++lane) {
    for (size_t i = 0; i < point.size(); ++i) point[i] = i64(columns_[i][lane]);
    text_.append(style_.open);
    scalar_.write(point, style_.between, text_);
    text_.append(style_.close);
  }
}

}  // namespace zerove
