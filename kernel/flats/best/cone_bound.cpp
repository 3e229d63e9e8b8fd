#include "flats/best/cone_bound.hpp"

#include <cstring>
#include <utility>

namespace zerove {
namespace {

// Every processor that zerove runs on has vectors of this length.
constexpr size_t kLanes = 4;
using Values = ConeBound::Value __attribute__((vector_size(4 * kLanes)));
using Weights = ConeBound::Weight __attribute__((vector_size(4 * kLanes)));

// The edges of a cone are halved about once in every width − 1 cuts. This is done at most so often.
constexpr int kMostHalvings = 16;
// With fewer rows than this, dropping those that miss a cone costs more than it saves.
constexpr size_t kFewRows = 48;

template <class Vector>
Vector load(const void* from) {
  Vector vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

Weights where_negative(Values values, Weights weights) { return Weights(values >> 31) & weights; }

i64 total(Weights sums) { return ConeBound::Weight(sums[0] + sums[1] + sums[2] + sums[3]); }

size_t whole_vectors(size_t rows) { return (rows + kLanes - 1) / kLanes * kLanes; }

}  // namespace

void ConeBound::reset(int rows, int width) {
  rows_ = whole_vectors(rows), width_ = width;
  if (axes_.size() < 2 * width * rows_) axes_.resize(2 * width * rows_);
  if (weights_.size() < rows_) weights_.resize(rows_), kept_.resize(rows_);
  std::fill(weights_.begin() + rows, weights_.begin() + rows_, 0);
  if (levels_.size() < size_t(kMostHalvings * width)) levels_.resize(kMostHalvings * width);
}

bool ConeBound::proves(i64 need, i64 most_cuts) {
  const Rows rows{rows_, weights_.data(), need};
  cuts_ = 0, most_cuts_ = most_cuts;
  for (int j = 0; j < width_; ++j)
    for (int sign : {1, -1}) {
      corners_[j] = axis(j, sign);
      if (bound(rows, j, 1) < need) return false;
      for (int i = 0; i < width_; ++i) distances_[i][j] = i != j;
    }
  for (int orthant = 0; orthant < 1 << width_; ++orthant) {
    for (int j = 0; j < width_; ++j) corners_[j] = axis(j, orthant >> j & 1 ? -1 : 1);
    if (bound(rows, 0, width_) < need && !cover(0, rows)) return false;
  }
  return true;
}

// Returns the weight of the rows that are negative at each of some consecutive corners.
i64 ConeBound::bound(const Rows& rows, int first_corner, int corners) const {
  interrupts_.tick(rows.count);
  Weights sums{};
  for (size_t h = 0; h < rows.count; h += kLanes) {
    auto all = load<Values>(corners_[first_corner] + h);
    for (int j = 1; j < corners; ++j) all &= load<Values>(corners_[first_corner + j] + h);
    sums += where_negative(all, load<Weights>(rows.weights + h));
  }
  return total(sums);
}

// Proves the cost in the current cone, whose own bound is too low. If it succeeds, it leaves the
// cone as it was.
bool ConeBound::cover(int depth, const Rows& rows) {
  if (++cuts_ > most_cuts_ || depth == kMostHalvings * (width_ - 1)) return false;
  if (rows.count < kFewRows || depth % width_ != width_ - 1) return cut(depth, rows);
  const Corners corners = corners_;
  const bool is_proved = cut(depth, crossing(levels_[depth], rows));
  corners_ = corners;
  return is_proved;
}

// Cuts the current cone at the middle of its longest edge, and covers both halves.
bool ConeBound::cut(int depth, const Rows& rows) {
  interrupts_.tick(32 + rows.count);
  const auto [a, b] = longest_edge();
  Corners others;
  int count = 0;
  for (int j = 0; j < width_; ++j)
    if (j != a && j != b) others[count++] = corners_[j];
  std::vector<Value>& room = levels_[depth].middle;
  if (room.size() < rows.count) room.resize(rows.count);

  Value* const middle = room.data();
  const Value *const first = corners_[a], *const second = corners_[b];
  Weights at_middle{}, with_first{}, with_second{};
  for (size_t h = 0, end = rows.count; h < end; h += kLanes) {
    const auto x = load<Values>(first + h), y = load<Values>(second + h);
    const auto weights = load<Weights>(rows.weights + h);
    Values all = (x + y + 1) >> 1;  // This rounds up, so it is still an upper bound.
    std::memcpy(middle + h, &all, sizeof all);
    at_middle += where_negative(all, weights);
    for (int j = 0; j < count; ++j) all &= load<Values>(others[j] + h);
    with_first += where_negative(all & x, weights), with_second += where_negative(all & y, weights);
  }
  if (total(at_middle) < rows.need) return false;

  // In this half, the middle takes the place of the corner `gone`.
  auto covers_half = [&](int gone, int stays, Weights sums) {
    if (total(sums) >= rows.need) return true;
    const auto distances = distances_[gone];
    const float edge = distances[stays];
    for (int j = 0; j < width_; ++j)  // This is Apollonius's theorem.
      if (j != gone)
        distances_[gone][j] = distances_[j][gone] =
            (distances[j] + distances_[stays][j]) / 2 - edge / 4;
    const Value* const corner = std::exchange(corners_[gone], middle);
    const bool is_proved = cover(depth + 1, rows);
    corners_[gone] = corner;
    for (int j = 0; j < width_; ++j) distances_[gone][j] = distances_[j][gone] = distances[j];
    return is_proved;
  };
  // The half with the lower bound is likelier to hold a cheap point, which would end the work.
  if (total(with_first) < total(with_second))
    return covers_half(b, a, with_first) && covers_half(a, b, with_second);
  return covers_half(a, b, with_second) && covers_half(b, a, with_first);
}

// Drops the rows that have the same sign at all corners, and points the corners at the others.
ConeBound::Rows ConeBound::crossing(Level& level, const Rows& rows) {
  size_t kept = 0;
  Weights dropped{};
  for (size_t h = 0; h < rows.count; h += kLanes) {
    Values all = load<Values>(corners_[0] + h), any = all;
    for (int j = 1; j < width_; ++j) {
      const auto values = load<Values>(corners_[j] + h);
      all &= values, any |= values;
    }
    dropped += where_negative(all, load<Weights>(rows.weights + h));
    for (size_t i = 0; i < kLanes; ++i) kept_[kept] = int(h + i), kept += (all ^ any)[i] < 0;
  }
  const size_t count = whole_vectors(kept);
  if (level.values.size() < count * width_) level.values.resize(count * width_);
  if (level.weights.size() < count) level.weights.resize(count);
  for (size_t i = 0; i < count; ++i) level.weights[i] = i < kept ? rows.weights[kept_[i]] : 0;
  for (int j = 0; j < width_; ++j) {
    Value* const values = level.values.data() + j * count;
    for (size_t i = 0; i < kept; ++i) values[i] = corners_[j][kept_[i]];
    corners_[j] = values;
  }
  return {count, level.weights.data(), rows.need - total(dropped)};
}

std::pair<int, int> ConeBound::longest_edge() const {
  std::pair edge{0, 1};
  float longest = 0;
  for (int a = 0; a < width_; ++a)
    for (int b = a + 1; b < width_; ++b)
      if (distances_[a][b] > longest) longest = distances_[a][b], edge = {a, b};
  return edge;
}

}  // namespace zerove
