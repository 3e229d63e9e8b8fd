// Many points and directions in homogeneous integers, packed. Positive multiples count as equal.
#pragma once

#include <optional>
#include <span>

#include "run/team.hpp"
#include "text/numerals.hpp"

namespace zerove {

class PointList {
 public:
  static constexpr int kShortBits = 58;  // a sum of 512 products of two fits 128 bits

  explicit PointList(size_t width) : width_(width), fractions_(width), point_(width) {}

  size_t size() const { return starts_.size(); }
  size_t width() const { return width_; }

  void append(std::span<const Big> point);

  // Appends up to `most` lines, each of `width` integers or fractions between spaces. It stops
  // before any other line, and returns the characters taken. A zero must follow the text.
  size_t append_lines(std::string_view text, size_t most, Team& team);

  // Null if an entry has more than kShortBits bits.
  const i64* short_point(size_t i) const {
    return starts_[i] & kLong ? nullptr : &words_[starts_[i]];
  }
  void get(size_t i, std::vector<Big>& point) const;

  // The points from `first` on, modulo a prime, scaled so that the first non-zero entry is 1.
  void residues(size_t first, size_t count, std::vector<u64>& out) const;

  // The positions of the points whose first entry is not positive.
  std::vector<size_t> directions() const;
  void remove(const std::vector<size_t>& ascending);

  // Moves each point along a direction, until it is orthogonal to it.
  void project(const std::vector<Big>& direction, Interrupts& interrupts);

  // The positions of the points that equal an earlier one.
  std::vector<size_t> repeats(Interrupts& interrupts);
  // The position in `others` of the first point that this list lacks.
  std::optional<size_t> first_absent(const PointList& others, Interrupts& interrupts);

 private:
  static constexpr size_t kLong = size_t(1) << 63;

  size_t append_in_turn(std::string_view text, size_t most);
  void append_all(const PointList& others);
  bool append_short_fractions();
  bool append_long_fractions();
  bool equals(size_t i, const PointList& others, size_t k) const;
  template <class Visit>
  void for_each_slot(const PointList& others, Interrupts& interrupts, Visit&& visit);

  size_t width_;
  std::vector<i64> words_;      // a long entry is its signed number of limbs, and then those
  std::vector<size_t> starts_;  // with kLong
  std::vector<u64> table_;      // part of a hash, and a position from 1; empty when out of date

  std::vector<Fraction> fractions_;
  std::vector<Big> point_;
};

}  // namespace zerove
