#include "subdivision/pieces/splitter.hpp"

#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>

#include "lanes/processor.hpp"
#include "numbers/primitive.hpp"
#include "numbers/rounding.hpp"
#include "polyhedra/facet_edges.hpp"
#include "polyhedra/simplex.hpp"

namespace zerove {
namespace {

// docs/internals/network-error-bounds.md derives the constants of the error bounds.

// A corner's error grows with each interpolation. From this error on, it is rounded afresh.
constexpr double kMostCornerError = 0x1p-20;
// What the roundings of one interpolation add to the error, before the corner is rescaled.
constexpr double kInterpolationError = 16 * FormBlock::kRoundoff;
// The error of the parameter t along an edge is estimated to first order. While the estimate is
// below the first of these constants, the second makes it a true bound.
constexpr double kMostParameterError = 0x1p-9, kParameterMargin = 1.01;
// A reciprocal above this is a normal double, and shows that its divisor has not overflowed.
constexpr double kLeastReciprocal = 0x1p-1000;

// A facet with this many corners gets its edges from the cutter's method, not by testing all pairs.
constexpr Index kLargeFacet = 128;

// This file is compiled without the popcount instruction, so std::popcount would be a slower call.
int count_bits(u64 x) {
  x -= x >> 1 & 0x5555555555555555;
  x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
  return int(((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

}  // namespace

StartingCone::StartingCone(const Layers& layers, const Matrix& rows, int first,
                           Interrupts& interrupts) {
  Matrix all{layers.guards.back()};
  all.insert(all.end(), rows.begin(), rows.end());
  Simplex simplex = first_simplex(all, layers.width, interrupts);
  points.resize(size_t(layers.width) * (layers.width + 1));
  for (int i = 0; i < layers.width; ++i) {
    // The corners on the wall at infinity are rays, so that wall has `excludes_vertices` set.
    walls.push_back({i ? first + int(simplex.rows[i]) - 1 : layers.infinity(), 1, i == 0});
    layers.round_point(simplex.corners[i].data(), &points[i * (layers.width + 1)]);
  }
}

Splitter::Splitter(PieceRows& rows, Interrupts& interrupts)
    : CornerValues(rows, interrupts), integer_corners_(3 * width_) {
  auto choose = [this]<size_t kWidth>() {
    if (kWidth == 0 || kWidth == width_)
      sign_in_ = &Splitter::sign_in_with<kWidth>, split_ = &Splitter::split_with<kWidth>;
  };
  choose.operator()<0>(), choose.operator()<3>(), choose.operator()<4>(), choose.operator()<5>();
  while (64 * stack.words < width_) stack.widen_wall_sets();
}

void Splitter::grow_to(size_t corners) {
  if (corners > 1 << 16) memory_.check();
  corners += corners / 2;
  stack.grow_to(corners), values_.resize(corners), signs_.resize(corners), copies_.resize(corners);
}

void Splitter::start(const StartingCone& cone, Piece& piece) {
  if (values_.size() < width_) grow_to(width_);
  piece.stack_size = piece.corners.size = piece.walls.size = width_;
  Index* corners = piece.corners.make_room(width_);
  std::iota(corners, corners + width_, 0);
  std::copy(cone_walls.begin(), cone_walls.end(), piece.walls.make_room(width_));
  PieceEdge* edge = piece.edges.make_room(piece.edges.size = width_ * (width_ - 1) / 2);
  for (Index i = 0; i < width_; ++i) {
    stack.origins[i] = {++last_serial_, 0};
    // Changing the sign of wall i reverses corner i, and moves no other corner.
    for (size_t j = 0; j <= width_; ++j)
      stack.point(i)[j] = cone.points[i * stack.stride + j] * (j < width_ ? cone_walls[i].sign : 1);
    std::fill_n(stack.wall_set(i), stack.words, 0);
    for (Index other = 0; other < width_; ++other) {
      stack.wall_set(i)[other / 64] |= u64(other != i) << other % 64;
      if (other < i) *edge++ = {other, i};
    }
  }
  piece.error = stack.point(0)[width_], piece.is_simple = true;
  may_have_lines_ = has_provisional_walls(piece);
  interrupts_.tick(4 * width_ * width_);
}

// The least and the greatest value at the corners decide, if the error bound proves both their
// signs. Otherwise each corner's sign is found on its own.
template <size_t kWidth>
int Splitter::sign_in_with(const Piece& piece, int row) {
  const size_t width = kWidth ? kWidth : width_;
  const RoundedForm form = rows.rounded(row);
  double least = INFINITY, most = -INFINITY;
  for (Index i : piece.corners) {
    const double value = form.value_at(&stack.points[i * (width + 1)], width);
    least = least < value ? least : value, most = most > value ? most : value;
  }
  interrupts_.tick(2 * piece.corners.size * width);
  const double bound = form.error_bound(width, piece.error);
  const bool is_proved = std::abs(least) > bound && std::abs(most) > bound;
  if (!is_proved && !layers_.doubles_are_exact) [[unlikely]]
    return sign_by_corners(piece, row);
  const bool above = most > 0, below = least < 0;
  return above - below + kBothSigns * (above & below);
}

// This is the rare case of sign_in. It is not inlined, which keeps the usual case short.
[[gnu::noinline]] int Splitter::sign_by_corners(const Piece& piece, int row) {
  bool above = false, below = false;
  for (Index i : piece.corners) {
    const int sign = sign_at(piece, i, row);
    above |= sign > 0, below |= sign < 0;
    if (above && below) return kBothSigns;
  }
  return above - below;
}

// The two halves share the facet that the row cuts out of the piece. Its corners go on the stack
// from `first` up to `end`: first copies of the old corners that are on the row, and then one new
// corner for each crossed edge. The steps are inlined, because a whole split is very short.
template <size_t kWidth>
void Splitter::split_with(const Piece& piece, Wall wall, int layer, std::array<Piece, 2>& halves) {
  const size_t slot = free_slot(piece);
  if (kWidth && stack.words > 1) return split_with<0>(piece, wall, layer, halves);
  const size_t width = kWidth ? kWidth : width_, words = kWidth ? 1 : stack.words;
  interrupts_.tick(8 * (piece.corners.size * width + piece.edges.size));
  share_walls(piece, wall, slot, halves);

  const Index first = piece.stack_size;
  const Index first_new = divide_corners<kWidth>(piece, wall.row, slot, halves);
  const bool has_copies = first_new != first;
  divide_edges(piece, has_copies, halves);
  const Index end = first_new + Index(crossed_edges_.size);
  const double error = cut_crossed_edges<kWidth>(piece, wall.row, layer, slot, first_new, halves);

  const bool stays_simple = piece.is_simple && !has_copies;
  if (end - first >= kLargeFacet)
    join_large_facet(first, end, slot);
  else if (stays_simple && words == 1)
    join_simple_facet(first, end, width);
  else
    join_facet(first, end);

  for (Piece& half : halves) {
    add_facet(first, end, half);
    half.error = error, half.is_simple = stays_simple || has_only_simple_corners(half);
  }
}

// Returns the first slot, other than that of infinity, whose wall passes through no corner.
size_t Splitter::free_slot(const Piece& piece) {
  for (size_t w = 0;; ++w) {
    if (w == stack.words) stack.widen_wall_sets();
    if (const u64 used = stack.used_slots(piece, w) | (w == 0); ~used)
      return 64 * w + std::countr_one(used);
  }
}

// Gives both halves the piece's walls, and puts their own sides of the new wall in `slot`.
[[gnu::always_inline]] inline void Splitter::share_walls(const Piece& piece, Wall wall, size_t slot,
                                                         std::array<Piece, 2>& halves) {
  for (Piece& half : halves) {
    half.walls.size = std::max(piece.walls.size, slot + 1);
    std::copy(piece.walls.begin(), piece.walls.end(), half.walls.make_room(half.walls.size));
  }
  halves[0].walls.storage[slot] = wall;
  halves[1].walls.storage[slot] = {wall.row, -1, !wall.excludes_vertices};
}

// Finds the row's value and sign at each corner, and gives each half the corners on its side. A
// corner on the row gains a wall. Other pieces still use it without that wall, so it is copied to
// the top of the stack. Returns the end of those copies.
//
// The loop writes each corner to both lists, and then advances only the right one. A branch on the
// sign would often be mispredicted.
template <size_t kWidth>
[[gnu::always_inline]] inline Index Splitter::divide_corners(const Piece& piece, int row,
                                                             size_t slot,
                                                             std::array<Piece, 2>& halves) {
  const size_t width = kWidth ? kWidth : width_;
  auto& [positive, negative] = halves;
  Index end = piece.stack_size;
  if (values_.size() < end + piece.corners.size) grow_to(end + piece.corners.size);
  const RoundedForm form = rows.rounded(row);
  const double bound = layers_.doubles_are_exact ? 0 : form.error_bound(width, piece.error);
  Index *above = positive.corners.make_room(piece.corners.size),
        *below = negative.corners.make_room(piece.corners.size);
  for (Index i : piece.corners) {
    const double value = values_[i] = form.value_at(&stack.points[i * (width + 1)], width);
    int sign = 2 * (value > 0) - 1;
    if (!(std::abs(value) > bound)) [[unlikely]]
      if ((sign = sign_at(piece, i, row)) == 0)
        stack.wall_set(copies_[i] = copy_corner(i, end++))[slot / 64] |= u64(1) << slot % 64;
    signs_[i] = sign;
    *above = *below = i, above += sign > 0, below += sign < 0;
  }
  positive.corners.size = above - positive.corners.begin();
  negative.corners.size = below - negative.corners.begin();
  return end;
}

Index Splitter::copy_corner(Index corner, Index copy) {
  std::copy_n(stack.point(corner), stack.stride, stack.point(copy));
  std::copy_n(stack.wall_set(corner), stack.words, stack.wall_set(copy));
  stack.origins[copy] = stack.origins[corner];
  return copy;
}

// Gives each half the edges on its side, and collects the edges that the row crosses. An edge that
// lies in the row is dropped here, and found again as an edge of the facet. As in divide_corners,
// each edge is written to all lists, and at most one list advances.
[[gnu::always_inline]] inline void Splitter::divide_edges(const Piece& piece, bool has_copies,
                                                          std::array<Piece, 2>& halves) {
  auto& [positive, negative] = halves;
  PieceEdge *above = positive.edges.make_room(piece.edges.size + 1),
            *below = negative.edges.make_room(piece.edges.size + 1),
            *across = crossed_edges_.make_room(piece.edges.size + 1);
  auto assign_by_signs = [&](PieceEdge edge, int a, int b) {
    // The edge is stored as one word. If it were stored in two halves, the next load of the whole
    // word would stall the processor.
    const u64 word = std::bit_cast<u64>(edge);
    for (PieceEdge* to : {above, below, across}) std::memcpy(to, &word, sizeof word);
    above += a + b > 0, below += a + b < 0, across += a * b < 0;
  };
  const int* signs = signs_.data();
  if (!has_copies)
    for (PieceEdge edge : piece.edges) assign_by_signs(edge, signs[edge.a], signs[edge.b]);
  else
    for (auto [a, b] : piece.edges)
      assign_by_signs({signs[a] ? a : copies_[a], signs[b] ? b : copies_[b]}, signs[a], signs[b]);
  positive.edges.size = above - positive.edges.begin();
  negative.edges.size = below - negative.edges.begin();
  crossed_edges_.size = across - crossed_edges_.begin();
}

// Makes a corner on each crossed edge, at the stack's positions from `first` on, and gives each
// half its part of the edge. Returns a bound on the errors of all old and new corners.
template <size_t kWidth>
[[gnu::always_inline]] inline double Splitter::cut_crossed_edges(const Piece& piece, int row,
                                                                 int layer, size_t slot,
                                                                 Index first,
                                                                 std::array<Piece, 2>& halves) {
  const size_t width = kWidth ? kWidth : width_, words = kWidth ? 1 : stack.words;
  const u64 bit = u64(1) << slot % 64;
  const RoundedForm form = rows.rounded(row);
  auto& [positive, negative] = halves;
  // divide_edges has made room in each half for as many edges as the whole piece has.
  PieceEdge *above = positive.edges.storage.data() + positive.edges.size,
            *below = negative.edges.storage.data() + negative.edges.size;
  positive.edges.size += crossed_edges_.size, negative.edges.size += crossed_edges_.size;
  if (values_.size() < first + crossed_edges_.size) grow_to(first + crossed_edges_.size);
  double error = piece.error;
  Index corner = first;
  for (PieceEdge edge : crossed_edges_) {
    // This swaps the ends if edge.a is negative, without a branch.
    const Index swap = (edge.a ^ edge.b) & Index(signs_[edge.a] >> 1);
    edge = {edge.a ^ swap, edge.b ^ swap};
    *above++ = {edge.a, corner}, *below++ = {edge.b, corner};
    stack.origins[corner] = {++last_serial_, layer};
    // The new corner is on the walls that both ends are on, and on the new wall.
    u64* sets = stack.wall_sets.data();
    for (size_t w = 0; w < words; ++w)
      sets[corner * words + w] =
          (sets[edge.a * words + w] & sets[edge.b * words + w]) | (w == slot / 64 ? bit : 0);
    if (layers_.doubles_are_exact)
      combine_exactly<kWidth>(piece, edge, corner);
    else if (!interpolate<kWidth>(edge, form, corner)) [[unlikely]]
      round_afresh(positive, corner);
    error = std::max(error, stack.points[corner * (width + 1) + width]);
    ++corner;
  }
  return error;
}

// Computes the corner on a crossed edge when doubles are exact. edge.a must be the positive end.
//
// The corner is an integer combination of the two ends, divided by a common factor. Plücker's
// relation suggests that factor: the value at the positive end of a wall that passes only through
// the negative end. The quotient is guessed in doubles and checked in integers. If the check fails,
// or the quotient is too long, the combination is divided by its gcd instead.
template <size_t kWidth>
inline void Splitter::combine_exactly(const Piece& piece, PieceEdge edge, Index corner) {
  const size_t width = kWidth ? kWidth : width_;
  const double *p = &stack.points[edge.a * (width + 1)], *n = &stack.points[edge.b * (width + 1)];
  double* point = &stack.points[corner * (width + 1)];
  point[width] = 0;
  const i64 high = i64(values_[edge.a]), low = i64(-values_[edge.b]);

  auto only_negative = [&](size_t w) {
    return stack.wall_set(edge.b)[w] & ~stack.wall_set(edge.a)[w];
  };
  size_t w = 0;
  while (!only_negative(w)) ++w;
  const Wall wall = piece.walls.storage[64 * w + std::countr_zero(only_negative(w))];
  const double factor = wall.sign * rows.rounded(wall.row).value_at(p, width);
  const double reciprocal = 1 / factor, most = power_of_two(layers_.short_corner_bits);
  bool divides = true;
  for (size_t j = 0; j < width; ++j) {
    point[j] = nearest_integer((values_[edge.a] * n[j] - values_[edge.b] * p[j]) * reciprocal);
    divides = divides && std::abs(point[j]) < most &&
              i128(i64(point[j])) * i64(factor) == i128(high) * i64(n[j]) + i128(low) * i64(p[j]);
  }
  if (divides) return;
  i64 *above = integer_corners_.data(), *below = above + width, *sum = below + width;
  std::copy_n(p, width, above), std::copy_n(n, width, below);
  primitive_sum(high, below, low, above, {sum, width}, std::numeric_limits<double>::digits);
  std::copy_n(sum, width, point);
}

// Computes the corner on a crossed edge in rounded arithmetic. edge.a must be the positive end.
// Returns whether the corner's error bound is small enough to keep.
//
// The corner is p + t·(n − p), rescaled so that its largest coordinate has size 1. Its error has
// three parts: the error of the ends, the error of t times the distance between the ends, and the
// roundings made here.
template <size_t kWidth>
inline bool Splitter::interpolate(PieceEdge edge, RoundedForm form, Index corner) {
  const size_t width = kWidth ? kWidth : width_;
  const double *p = &stack.points[edge.a * (width + 1)], *n = &stack.points[edge.b * (width + 1)];
  double* __restrict point = &stack.points[corner * (width + 1)];
  const double high = values_[edge.a], low = values_[edge.b], reciprocal = 1 / (high - low);
  const double t = high * reciprocal;
  double distance = 0, largest = 0;
  for (size_t j = 0; j < width; ++j) {
    distance = std::max(distance, std::abs(n[j] - p[j]));
    largest = std::max(largest, std::abs(point[j] = p[j] + t * (n[j] - p[j])));
  }
  const double inherited = std::max(p[width], n[width]), scale = 1 / largest;
  const double parameter_error = form.error_bound(width, inherited) * reciprocal;
  for (size_t j = 0; j < width; ++j) point[j] *= scale;
  const double unscaled_error =
      inherited + kParameterMargin * parameter_error * distance + kInterpolationError;
  point[width] = FormBlock::kBoundMargin * unscaled_error * scale + FormBlock::kRoundoff;
  const bool bound_holds = (high > 0) & (low < 0) & (parameter_error < kMostParameterError) &
                           (reciprocal > kLeastReciprocal);
  if (!bound_holds) [[unlikely]]
    point[width] = INFINITY;
  return point[width] < kMostCornerError;
}

// The next three functions fill `facet_edges_` with the edges between the corners from `first` up
// to `end`. All three give the edges in the same order.

// Here all corners are simple, and a set of walls is one word. Two simple corners are neighbours
// exactly when each is on just one wall that the other is not on.
[[gnu::always_inline]] inline void Splitter::join_simple_facet(Index first, Index end,
                                                               size_t width) {
  PieceEdge* edge = facet_edges_.make_room((end - first) * width + 1);
  const u64* sets = stack.wall_sets.data();
  for (Index a = first + 1; a < end; ++a)
    for (Index b = first; b < a; ++b) {
      const u64 own = sets[a] & ~sets[b];
      *edge = {b, a}, edge += (own & (own - 1)) == 0;
    }
  facet_edges_.size = edge - facet_edges_.begin();
  interrupts_.tick((end - first) * (end - first));
}

// In general, two corners are neighbours if they share enough walls, and no third corner is on all
// the walls that they share. If one of the two is simple, there can be no such third corner.
void Splitter::join_facet(Index first, Index end) {
  const size_t words = stack.words;
  const int least = int(width_) - 2;
  auto shared = [&](Index a, Index b) {
    int count = 0;
    for (size_t w = 0; w < words; ++w)
      count += count_bits(stack.wall_set(a)[w] & stack.wall_set(b)[w]);
    return count;
  };
  auto has_third = [&](Index a, Index b) {
    for (Index c = first; c < end; ++c) {
      u64 lacking = c == a || c == b;
      for (size_t w = 0; w < words; ++w)
        lacking |= stack.wall_set(a)[w] & stack.wall_set(b)[w] & ~stack.wall_set(c)[w];
      if (!lacking) return true;
    }
    return false;
  };
  const size_t pairs = (end - first) * (end - first) / 2;
  interrupts_.tick(4 * pairs);
  PieceEdge* edge = facet_edges_.make_room(pairs);
  for (Index a = first; a < end; ++a) {
    const bool is_simple = shared(a, a) == least + 1;
    for (Index b = first; b < a; ++b)
      if (shared(a, b) >= least && (is_simple || !has_third(a, b))) *edge++ = {b, a};
  }
  facet_edges_.size = edge - facet_edges_.begin();
}

// A large facet is converted to the cutter's Corners, whose rows are the slots of the old walls.
void Splitter::join_large_facet(Index first, Index end, size_t slot) {
  std::vector<Corner> corners(end - first);
  std::vector<Index> all(corners.size());
  std::iota(all.begin(), all.end(), 0);
  for (Index i : all)
    for (Index other = 0; other < 64 * stack.words; ++other)
      if (other != slot && stack.is_on(first + i, other)) corners[i].rows.push_back(other);
  Team team(1, interrupts_);
  add_facet_edges(corners, all, int(width_) - 1, chosen_lanes(), team);
  facet_edges_.size = 0;
  for (Index a : all) {
    std::sort(corners[a].neighbours.begin(), corners[a].neighbours.end());
    PieceEdge* edges = facet_edges_.make_room(facet_edges_.size + corners[a].neighbours.size());
    for (Index b : corners[a].neighbours)
      if (b < a) edges[facet_edges_.size++] = {first + b, first + a};
  }
}

// Appends the facet's corners and edges to one half.
[[gnu::always_inline]] inline void Splitter::add_facet(Index first, Index end, Piece& half) {
  PieceEdge* edges = half.edges.make_room(half.edges.size + facet_edges_.size);
  std::copy(facet_edges_.begin(), facet_edges_.end(), edges + half.edges.size);
  half.edges.size += facet_edges_.size;
  Index* corners = half.corners.make_room(half.corners.size + end - first);
  std::iota(corners + half.corners.size, corners + half.corners.size + end - first, first);
  half.corners.size += end - first;
  half.stack_size = end;
}

// This gives false without a test if the sets of walls are longer than a word.
bool Splitter::has_only_simple_corners(const Piece& piece) const {
  return stack.words == 1 && std::all_of(piece.corners.begin(), piece.corners.end(), [&](Index i) {
           return count_bits(*stack.wall_set(i)) + 1 == int(width_);
         });
}

}  // namespace zerove
