#include "text/tiny_fractions.hpp"

#include <atomic>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>
#include <numeric>

namespace zerove {
namespace {

// The table has the fractions whose numerators and denominators are below these in magnitude. The
// longest of them, such as -127/99, have seven characters.
constexpr int kNumerators = 128, kDenominators = 100;

struct Spelling {
  char text[7];
  std::uint8_t size;
};

// Each entry holds a Spelling, or 0 until it is first needed. All threads share the table. Two of
// them may fill an entry at once, but they write the same value.
std::atomic<std::uint64_t> spellings[kDenominators][2 * kNumerators];

[[gnu::noinline]] std::uint64_t spell(int numerator, int denominator) {
  const int common = std::gcd(numerator, denominator);
  Spelling spelling{};
  char* end = std::to_chars(spelling.text, spelling.text + 4, numerator / common).ptr;
  if (denominator != common) {
    *end++ = '/';
    end = std::to_chars(end, end + 2, denominator / common).ptr;
  }
  spelling.size = std::uint8_t(end - spelling.text);
  return std::bit_cast<std::uint64_t>(spelling);
}

char* write_fraction(int numerator, int denominator, char* out) {
  std::atomic<std::uint64_t>& entry = spellings[denominator][kNumerators + numerator];
  std::uint64_t word = entry.load(std::memory_order_relaxed);
  if (word == 0) [[unlikely]]
    entry.store(word = spell(numerator, denominator), std::memory_order_relaxed);
  std::memcpy(out, &word, sizeof word);
  return out + std::bit_cast<Spelling>(word).size;
}

char* write_separator(const Separator& separator, char* out) {
  std::memcpy(out, separator.padded + Separator::kMost, Separator::kMost);
  return out + separator.size;
}

bool is_in_table(const ShortPoints& points) {
  for (int i = 0; i <= points.dimension; ++i) {
    const double most = (i ? kNumerators : kDenominators) - 1;
    std::uint64_t signs = 0;  // This way of comparing is one that compilers vectorise.
    for (int lane = 0; lane < ShortPoints::kBlock; ++lane)
      signs |= std::bit_cast<std::uint64_t>(most - std::abs(points.columns[i][lane]));
    if (signs >> 63) return false;
  }
  return true;
}

}  // namespace

char* write_tiny_fractions(const ShortPoints& original, char* out) {
  if (!is_in_table(original)) return nullptr;
  const ShortPoints points = original;  // The text cannot alias a copy, so it stays in registers.
  const Separators& separators = points.separators;
  for (int lane = 0; lane < points.count; ++lane) {
    const int denominator = int(points.columns[0][lane]);
    out = write_separator(lane ? separators.next_row : separators.open, out);
    for (int i = 1; i <= points.dimension; ++i) {
      out = write_fraction(int(points.columns[i][lane]), denominator, out);
      out = write_separator(separators.between, out);
    }
    out -= separators.between.size;
  }
  return write_separator(separators.close, out);
}

}  // namespace zerove
