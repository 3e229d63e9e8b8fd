#include "cells/leaves.hpp"

#include <cmath>

namespace zerove {

Leaves::Leaves(const Subdivision& subdivision, CellRows& rows, Splitter& splitter,
               Interrupts& interrupts)
    : subdivision_(subdivision),
      layers_(subdivision.layers),
      rows_(rows),
      splitter_(splitter),
      interrupts_(interrupts),
      interior_(rows, splitter, interrupts),
      rounded_target_(layers_.width + 1),
      target_signs_(layers_.infinity() + 1, 1),
      outer_(rows, interrupts) {}

void Leaves::aim_at(const Piece& piece) {
  if (subdivision_.listing.what != Listed::vertices) return;
  const auto point = interior_.find(piece);
  target_.assign(point.begin(), point.end());
  layers_.round_point(target_.data(), rounded_target_.data());
}

// If the target is on the row, it moves by ε along the first axis, by ε² along the next, and so on.
void Leaves::note_wall(int row) {
  if (target_.empty()) return;
  const int width = layers_.width;
  const double* form = rows_.rounded(row);
  double value = 0, size = 1;
  for (int j = 0; j < width; ++j) {
    value += form[j] * rounded_target_[j];
    size = std::max(size, std::abs(rounded_target_[j]));
  }
  if (std::abs(value) > form[width] * size + form[width + 1] * rounded_target_[width]) {
    target_signs_[row] = value > 0 ? 1 : -1;
    return;
  }
  const Big* exact = rows_.exact(row);
  Big sum;
  dot(sum, exact, target_.data(), width);
  target_signs_[row] = sgn(sum);
  for (int j = 1; target_signs_[row] == 0; ++j) target_signs_[row] = sgn(exact[j]);
}

u64 Leaves::print(const Piece& piece, Printer& printer, std::span<u64> vertices) {
  const Listing& listing = subdivision_.listing;
  if (listing.what == Listed::vertices) return print_vertices(piece, printer, vertices);
  if (listing.what == Listed::corners) {
    for (Index i = 0; i < piece.size; ++i) print_point(splitter_.exact(piece, i), printer);
    printer.flush(), printer.text.append("\n");
    return 1;
  }
  if (listing.only_bounded || printer.prints()) printer.is_bounded = is_bounded(piece);
  if (listing.only_bounded && !printer.is_bounded) return 0;
  if (printer.prints()) print_region(piece, printer);
  return 1;
}

u64 Leaves::print_vertices(const Piece& piece, Printer& printer, std::span<u64> vertices) {
  away_.assign(piece.words, 0);
  away_[0] = 1;  // nor is a ray listed
  piece.all_slots([&](size_t slot) {
    const auto [row, sign] = piece.walls[slot];
    away_[slot / 64] |= u64(target_signs_[row] != sign) << slot % 64;
    return true;
  });
  u64 found = 0;
  for (Index i = 0; i < piece.size; ++i) {
    u64 hidden = 0;
    for (size_t w = 0; w < piece.words; ++w) hidden |= piece.set(i)[w] & away_[w];
    if (hidden) continue;
    ++found, ++vertices[piece.tags[i].layer];
    if (!printer.prints()) continue;
    printer.incidence.clear();
    for (int row = 0; printer.lists_incidence() && row < layers_.infinity(); ++row)
      if (splitter_.sign_at(piece, i, row) == 0) printer.incidence.push_back(row);
    print_point(splitter_.exact(piece, i), printer);
  }
  return found;
}

void Leaves::print_region(const Piece& piece, Printer& printer) {
  printer.signs.resize(layers_.neurons());
  std::transform(rows_.signs.begin(), rows_.signs.end(), printer.signs.begin(),
                 [](int sign) { return "-0+"[sign + 1]; });
  interrupts_.tick(layers_.neurons());
  if (!subdivision_.outputs)
    if (const auto point = interior_.find_short(piece); !point.empty())
      return printer.print<Word64>(point);
  print_point(interior_.find(piece), printer);
}

void Leaves::print_point(std::span<const Big> point, Printer& printer) {
  if (const auto& outputs = subdivision_.outputs) {
    point_.resize(outputs->size());
    for (size_t j = 0; j < point_.size(); ++j) outputs->evaluate(point_[j], j, point.data());
    point = point_;
  }
  interrupts_.tick(64 * point.size());
  printer.print<Gmp>(point);
}

bool Leaves::is_bounded(const Piece& piece) {
  if (!subdivision_.listing.is_pointed) return false;
  if (piece.all_slots([&](size_t slot) { return piece.walls[slot].row < layers_.neurons(); }))
    return true;
  return subdivision_.box && is_bounded_beyond_the_box();
}

// Starts from the region's orthant, and cuts rays off until none is left or one cannot be.
bool Leaves::is_bounded_beyond_the_box() {
  const Frame& orthant = *subdivision_.orthant;
  signs_.clear();
  for (int i = 1; i < layers_.width; ++i) signs_.push_back(rows_.signs[orthant.rows[i]]);
  outer_.start(orthant, signs_, region_);
  while (true) {
    Index ray = 0;
    while (ray < region_.size && !region_.is_ray(ray)) ++ray;
    if (ray == region_.size) return true;
    const auto cuts_it_off = [&](int row) {
      return rows_.signs[row] != 0 && outer_.sign_at(region_, ray, row) == -rows_.signs[row];
    };
    int row = -1;
    for (size_t layer = 0; row < 0 && layer < layers_.order.size(); ++layer) {
      const auto& order = layers_.order[layer];
      const auto found = std::find_if(order.rbegin(), order.rend(), cuts_it_off);
      if (found != order.rend()) row = *found;
    }
    interrupts_.tick(layers_.neurons() * layers_.width);
    if (row < 0) return false;
    outer_.split(region_, row, 0, halves_);
    std::swap(region_, halves_[rows_.signs[row] < 0]);
  }
}

}  // namespace zerove
