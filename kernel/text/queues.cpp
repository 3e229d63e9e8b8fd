#include "text/queues.hpp"

namespace zerove {
namespace {

constexpr size_t kShortQueue = 512;  // fractions

Separator separator(const std::string& text) {
  Separator padded{{}, i64(text.size())};
  text.copy(padded.text, sizeof padded.text);
  return padded;
}

char* put(const Separator& separator, char* out) {
  std::memcpy(out, separator.text, sizeof separator.text);
  return out + separator.size;
}

char* put(const LongFractions::Decimal& numbers, int i, char* out) {
  const u64 length = numbers.length[i], whole = (length - 1) / 8, leading = length - 8 * whole;
  const u64 first = numbers.digits[whole][i] >> 8 * (8 - leading);
  std::memcpy(out, &first, 8);
  out += leading;
  for (u64 limb = whole; limb--; out += 8) std::memcpy(out, &numbers.digits[limb][i], 8);
  return out;
}

}  // namespace

bool suits_lanes(const Style& style) {
  const size_t longest = std::max(style.between.size(), style.close.size() + style.open.size());
  return style.numbers == Numbers::exact && !style.lists_incidence() &&
         longest <= sizeof(Separator::text);
}

ShortQueue::ShortQueue(const Lanes& lanes, const Style& style, size_t dimension, Buffer& text)
    : lanes_(lanes),
      style_(style),
      text_(text),
      dimension_(dimension),
      capacity_(std::max<size_t>(1, kShortQueue / dimension)),
      numerators_(capacity_ * dimension + ShortFractions::kBlock, 0),
      denominators_(numerators_.size(), 1),
      after_(numerators_.size(), separator(style.between)) {
  const Separator next_row = separator(style.close + style.open);
  for (size_t i = dimension - 1; i < after_.size(); i += dimension) after_[i] = next_row;
}

void ShortQueue::flush() {
  if (queued_ == 0) return;
  const size_t count = queued_ * dimension_;
  text_.append(style_.open);
  char* out = text_.room(count * ShortFractions::kMostBytes);
  out = lanes_.write_short({numerators_.data(), denominators_.data(), after_.data(), int(count)},
                           out);
  text_.extend_to(out - style_.open.size());  // no row follows the last
  queued_ = 0;
}

LongQueue::LongQueue(const Lanes& lanes, const Style& style, FractionWriter& scalar, Buffer& text)
    : lanes_(lanes),
      scalar_(scalar),
      text_(text),
      open_(separator(style.open)),
      between_(separator(style.between)),
      close_(separator(style.close)) {}

bool LongQueue::fits(std::span<const Big> point) {
  return std::all_of(point.begin(), point.end(),
                     [](const Big& x) { return limbs(x) <= LongFractions::kMostWords; });
}

void LongQueue::push(std::span<const Big> point) {
  auto enter = [&](const Big& x, LongFractions::Binary& binary) {
    const int size = int(limbs(x));
    for (int w = 0; w < size; ++w) binary[w][queued_] = limb(x, w);
    block_.words = std::max(block_.words, size);
  };
  for (size_t i = 1; i < point.size(); ++i) {
    places_[queued_] = {sgn(point[i]) < 0, i == 1, i + 1 == point.size()};
    enter(point[i], block_.numerators);
    if (sgn(point[i]) == 0)
      block_.denominators[0][queued_] = 1, block_.words = std::max(block_.words, 1);
    else
      enter(point[0], block_.denominators);
    if (++queued_ == LongFractions::kBlock) flush();
  }
}

void LongQueue::flush() {
  if (queued_ == 0) return;
  lanes_.reduce_long(block_);
  constexpr size_t kMostBytes = 2 * 8 * LongFractions::kMostLimbs + 2 * sizeof(Separator);
  for (int i = 0; i < queued_; ++i) {
    char* out = put(places_[i].first ? open_ : between_, text_.room(kMostBytes));
    *out = '-';
    out += places_[i].negative;
    if (block_.reduced[i]) {
      out = put(block_.above, i, out);
      *out = '/';
      const bool is_whole = block_.below.length[i] == 1 && block_.below.digits[0][i] >> 56 == '1';
      if (!is_whole) out = put(block_.below, i, out + 1);
    } else {
      text_.extend_to(out);
      write_by_scalar(i);
      out = text_.room(sizeof(Separator));
    }
    text_.extend_to(places_[i].last ? put(close_, out) : out);
  }
  for (auto* binary : {block_.numerators, block_.denominators})
    std::memset(binary, 0, block_.words * sizeof *binary);
  queued_ = block_.words = 0;
}

void LongQueue::write_by_scalar(int i) {
  for (int k = 0; k < 2; ++k) {
    const auto& binary = k ? block_.numerators : block_.denominators;
    mp_limb_t* limb = mpz_limbs_write(pair_[k].get_mpz_t(), block_.words);
    for (int w = 0; w < block_.words; ++w) limb[w] = binary[w][i];
    mpz_limbs_finish(pair_[k].get_mpz_t(), block_.words);
  }
  scalar_.write(pair_, "", text_);
}

}  // namespace zerove
