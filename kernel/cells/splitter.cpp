#include "cells/splitter.hpp"

#include <cmath>
#include <numeric>

#include "cells/facet_edges.hpp"
#include "cells/simplex.hpp"
#include "numbers/null_vector.hpp"
#include "numbers/primitive.hpp"

namespace zerove {
namespace {

// A corner's error grows with each generation. Beyond this, it is rounded afresh.
constexpr double kMostError = 0x1p-22;
constexpr Index kLargeFacet = 128;

// Without the instruction, std::popcount is a call.
int count_bits(u64 x) {
  x -= x >> 1 & 0x5555555555555555;
  x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
  return int(((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

size_t free_slot(const Piece& piece) {
  for (size_t w = 0; w < piece.words; ++w)
    if (const u64 used = piece.used(w) | (w == 0); ~used) return 64 * w + std::countr_one(used);
  return 64 * piece.words;
}

}  // namespace

Frame::Frame(const Layers& layers, const Matrix& given, int first, Interrupts& interrupts) {
  Matrix all{layers.guards.back()};
  all.insert(all.end(), given.begin(), given.end());
  Simplex simplex = first_simplex(all, layers.width, interrupts);
  points.resize(size_t(layers.width) * (layers.width + 1));
  for (int i = 0; i < layers.width; ++i) {
    rows.push_back(i ? first + int(simplex.rows[i]) - 1 : layers.infinity());
    make_primitive(simplex.corners[i]);
    layers.round_point(simplex.corners[i].data(), &points[i * (layers.width + 1)]);
  }
}

Splitter::Splitter(CellRows& rows, Interrupts& interrupts)
    : rows_(rows),
      layers_(rows.layers),
      width_(layers_.width),
      interrupts_(interrupts),
      small_(3 * width_) {}

void Splitter::start(const Frame& frame, std::span<const int> signs, Piece& piece) {
  piece.clear(width_ + 1, (width_ + 63) / 64);
  frame_.clear();
  for (Index i = 0; i < width_; ++i) {
    const int sign = i ? signs[i - 1] : 1;
    frame_.push_back({frame.rows[i], sign});
    piece.add();
    piece.tags[i] = {++serial_, 0};
    for (size_t j = 0; j <= width_; ++j)
      piece.point(i)[j] = frame.points[i * piece.stride + j] * (j < width_ ? sign : 1);
    std::fill_n(piece.set(i), piece.words, 0);
    for (Index other = 0; other < width_; ++other) {
      piece.set(i)[other / 64] |= u64(other != i) << other % 64;
      if (other < i) piece.edges.push_back({other, i});
    }
  }
  piece.walls = frame_;
  interrupts_.tick(4 * width_ * width_);
}

inline Splitter::Value Splitter::value_at(const Piece& piece, Index corner, int row) const {
  const double *form = rows_.rounded(row), *point = piece.point(corner);
  double value = 0;
  for (size_t j = 0; j < width_; ++j) value += form[j] * point[j];
  return {value, layers_.is_small ? 0 : form[width_] + form[width_ + 1] * point[width_]};
}

inline int Splitter::decide(const Piece& piece, Index corner, int row, Value value) {
  if (std::abs(value.value) > value.error) [[likely]]
    return 2 * (value.value > 0) - 1;
  return layers_.is_small ? 0 : exact_sign(piece, corner, row);
}

int Splitter::sign_at(const Piece& piece, Index corner, int row) {
  return decide(piece, corner, row, value_at(piece, corner, row));
}

int Splitter::sign_in(const Piece& piece, int row) {
  interrupts_.tick(2 * piece.size * width_);
  bool above = false, below = false;
  for (Index i = 0; i < piece.size; ++i) {
    const int sign = decide(piece, i, row, value_at(piece, i, row));
    above |= sign > 0, below |= sign < 0;
  }
  return above && below ? kBoth : above - below;
}

int Splitter::exact_sign(const Piece& piece, Index corner, int row) {
  if (!piece.all_slots(corner, [&](size_t slot) { return piece.walls[slot].row != row; })) return 0;
  const Big* form = rows_.exact(row);
  if (std::all_of(form, form + width_, [](const Big& x) { return x == 0; })) return 0;
  dot(value_, form, exact(piece, corner).data(), width_);
  interrupts_.tick(width_ * (8 + limbs(value_) * limbs(*form)));
  return sgn(value_);
}

std::span<const Big> Splitter::exact(const Piece& piece, Index corner) {
  auto& [serial, point] = exact_[piece.tags[corner].serial % exact_.size()];
  if (serial == piece.tags[corner].serial) return point;
  serial = 0;
  point.resize(width_);
  if (layers_.is_small) {
    for (size_t j = 0; j < width_; ++j) point[j] = piece.point(corner)[j];
  } else {
    through_.clear();
    piece.all_slots(corner, [&](size_t slot) {
      return through_.push_back(rows_.exact(piece.walls[slot].row)), true;
    });
    null_vector(through_, point, interrupts_);
    int sign = sgn(point[0]);
    for (size_t i = 1; sign == 0; ++i) {
      dot(value_, rows_.exact(frame_[i].row), point.data(), width_);
      sign = sgn(value_) * frame_[i].sign;
    }
    if (sign < 0)
      for (Big& x : point) x = -x;
  }
  serial = piece.tags[corner].serial;
  return point;
}

void Splitter::split(const Piece& piece, int row, int layer, std::array<Piece, 2>& halves) {
  interrupts_.tick(8 * (piece.size * width_ + piece.edges.size()));
  if (piece.size > 1 << 16) memory_.check();
  if (piece.size > 1 << 30) throw std::bad_alloc();
  const size_t slot = free_slot(piece), words = std::max(piece.words, slot / 64 + 1);
  for (Piece* part : {&halves[0], &halves[1], &facet_}) {
    part->clear(piece.stride, words);
    part->walls = piece.walls;
    if (slot == piece.walls.size()) part->walls.emplace_back();
    part->walls[slot] = {row, part == &halves[0] ? 1 : -1};
  }

  if (values_.size() < piece.size)
    values_.resize(piece.size), signs_.resize(piece.size), numbers_.resize(piece.size);
  for (Index i = 0; i < piece.size; ++i) {
    const int sign = signs_[i] = decide(piece, i, row, values_[i] = value_at(piece, i, row));
    numbers_[i] = (sign ? halves[sign < 0] : facet_).add(piece, i);
    if (!sign) facet_.set(numbers_[i])[slot / 64] |= u64(1) << slot % 64;
  }

  // In each half, the facet's corners follow its own.
  for (auto [a, b] : piece.edges) {
    if (signs_[a] == 0 || (signs_[a] < 0 && signs_[b] > 0)) std::swap(a, b);
    if (signs_[a] == 0) continue;
    Piece& half = halves[signs_[a] < 0];
    if (signs_[a] + signs_[b] != 0) {
      half.edges.push_back({numbers_[a], numbers_[b] + (signs_[b] ? 0 : half.size)});
      continue;
    }
    const Index corner = facet_.add();
    facet_.tags[corner] = {++serial_, layer};
    for (size_t w = 0; w < words; ++w)
      facet_.set(corner)[w] = w < piece.words ? piece.set(a)[w] & piece.set(b)[w] : 0;
    facet_.set(corner)[slot / 64] |= u64(1) << slot % 64;
    make_corner(piece, a, b, corner);
    halves[0].edges.push_back({numbers_[a], halves[0].size + corner});
    halves[1].edges.push_back({numbers_[b], halves[1].size + corner});
  }

  facet_.size < kLargeFacet ? join_facet() : join_large_facet(slot);
  for (Piece& half : halves) {
    for (const auto [a, b] : facet_.edges) half.edges.push_back({half.size + a, half.size + b});
    for (Index i = 0; i < facet_.size; ++i) half.add(facet_, i);
  }
}

// The corner is p + t·(n − p). Its error is that of the ends, plus that of t times their distance.
void Splitter::make_corner(const Piece& piece, Index positive, Index negative, Index corner) {
  const double *p = piece.point(positive), *n = piece.point(negative);
  const Value high = values_[positive], low = values_[negative];
  double* point = facet_.point(corner);
  if (layers_.is_small) {
    i64 *above = &small_[0], *below = &small_[width_], *sum = &small_[2 * width_];
    for (size_t j = 0; j < width_; ++j) above[j] = i64(p[j]), below[j] = i64(n[j]);
    primitive_sum(i64(high.value), below, i64(-low.value), above, {sum, width_}, 53);
    std::copy_n(sum, width_, point);
    point[width_] = 0;
    return;
  }
  const double span = high.value - low.value, t = high.value / span;
  double distance = 0, largest = 0;
  for (size_t j = 0; j < width_; ++j) {
    distance = std::max(distance, std::abs(n[j] - p[j]));
    largest = std::max(largest, std::abs(point[j] = p[j] + t * (n[j] - p[j])));
  }
  const double slip = std::max(high.error, low.error) / (span - high.error - low.error);
  const double error = std::max(p[width_], n[width_]) + slip * distance + 12 * kRoundoff;
  const double scale = 1 / largest;
  for (size_t j = 0; j < width_; ++j) point[j] *= scale;
  point[width_] = 1.001 * error * scale + kRoundoff;
  const bool is_sure = high.value > 2 * high.error && -low.value > 2 * low.error;
  if (!(is_sure && point[width_] < kMostError))
    layers_.round_point(exact(facet_, corner).data(), point);
}

// Two corners are neighbours if they share enough walls, and no third corner is on all of those.
// If one of them is simple, none can be.
void Splitter::join_facet() {
  const size_t words = facet_.words;
  const int least = int(width_) - 2;
  auto shared = [&](Index a, Index b) {
    int count = 0;
    for (size_t w = 0; w < words; ++w) count += count_bits(facet_.set(a)[w] & facet_.set(b)[w]);
    return count;
  };
  auto has_third = [&](Index a, Index b) {
    for (Index c = 0; c < facet_.size; ++c) {
      u64 lacking = c == a || c == b;
      for (size_t w = 0; w < words; ++w)
        lacking |= facet_.set(a)[w] & facet_.set(b)[w] & ~facet_.set(c)[w];
      if (!lacking) return true;
    }
    return false;
  };
  interrupts_.tick(facet_.size * facet_.size);
  counts_.resize(facet_.size);
  for (Index a = 0; a < facet_.size; ++a) {
    counts_[a] = shared(a, a);
    for (Index b = 0; b < a; ++b)
      if (shared(a, b) >= least &&
          (std::min(counts_[a], counts_[b]) == least + 1 || !has_third(a, b)))
        facet_.edges.push_back({b, a});
  }
}

// As for one large polyhedron. The edges get the order that join_facet gives them.
void Splitter::join_large_facet(size_t slot) {
  std::vector<Corner> corners(facet_.size);
  std::vector<Index> all(facet_.size);
  std::iota(all.begin(), all.end(), 0);
  for (Index i : all)
    facet_.all_slots(i, [&](size_t other) {
      if (other != slot) corners[i].rows.push_back(Index(other));
      return true;
    });
  Team team(1, interrupts_);
  add_facet_edges(corners, all, int(width_) - 1, chosen_lanes(), team);
  for (Index a : all) {
    std::sort(corners[a].neighbours.begin(), corners[a].neighbours.end());
    for (Index b : corners[a].neighbours)
      if (b < a) facet_.edges.push_back({b, a});
  }
}

}  // namespace zerove
