#include "subdivision/leaves/leaves.hpp"

#include <cmath>

#include "numbers/rounding.hpp"

namespace zerove {

LeafPrinter::LeafPrinter(const Subdivision& subdivision, CornerValues& corners,
                         Interrupts& interrupts)
    : subdivision_(subdivision),
      layers_(subdivision.layers),
      rows_(corners.rows),
      corners_(corners),
      interrupts_(interrupts),
      classes_(subdivision.listing.by_classes ? layers_.outputs() : 0),
      interior_(corners, interrupts),
      points_(subdivision, interrupts),
      rounded_reference_(layers_.width + 1),
      nearest_(layers_.width),
      column_(layers_.width * RoundedRows::kBlock),
      region_splitter_(rows_, interrupts) {
  if (subdivision.sides) whole_region_.emplace(subdivision, rows_.signs, interrupts);
}

void LeafPrinter::choose_reference_point(const Piece& piece) {
  if (subdivision_.listing.what != Listed::vertices) return;
  const auto point = interior_.find(piece);
  reference_.assign(point.begin(), point.end());
  layers_.round_point(reference_.data(), rounded_reference_.data());
}

// The reference point is made generic by a symbolic perturbation: it is moved by ε along the first
// axis, by ε² along the second, and so on. So if it lies on the row, the first entry of the row's
// normal that is not zero decides its side.
Wall LeafPrinter::make_wall(int row, int sign) {
  if (reference_.empty()) return {row, static_cast<signed char>(sign), false};
  const int width = layers_.width;
  const RoundedForm form = rows_.rounded(row);
  const double value = form.value_at(rounded_reference_.data(), width);
  int side = 2 * (value > 0) - 1;
  // Layers::doubles_are_exact promises exact values only at corners. The reference point may have
  // longer coordinates, so its sign is then computed in integers.
  if (layers_.doubles_are_exact ||
      !(std::abs(value) > form.error_bound(width, rounded_reference_[width]))) {
    const Big* exact = rows_.exact[row];
    Big sum;
    dot(sum, exact, reference_.data(), width);
    side = sgn(sum);
    for (int j = 1; side == 0; ++j) side = sgn(exact[j]);
  }
  return {row, static_cast<signed char>(sign), side != sign};
}

u64 LeafPrinter::print(const Piece& piece, Printer& printer, std::span<u64> vertices) {
  const Listing& listing = subdivision_.listing;
  if (listing.what == Listed::vertices) return print_vertices(piece, printer, vertices);
  if (listing.what == Listed::corners) {
    for (Index i : piece.corners) print_vertex(piece, i, printer);
    printer.flush(), printer.text.append("\n");
    return 1;
  }
  if (listing.what == Listed::signs) {
    if (printer.prints()) points_.set_signs(rows_, printer), printer.text.append(printer.signs);
    return 1;
  }
  if (listing.only_bounded || printer.prints()) printer.is_bounded = is_bounded(piece);
  if (listing.only_bounded && !printer.is_bounded) return 0;
  if (printer.prints()) print_region(piece, printer);
  return 1;
}

u64 LeafPrinter::print_vertices(const Piece& piece, Printer& printer, std::span<u64> vertices) {
  const CornerStack& stack = corners_.stack;
  const size_t words = stack.words;
  excluding_slots_.resize(words);
  for (size_t w = 0; w < words; ++w) {
    u64 slots = 0;
    for (size_t slot = std::min(piece.walls.size, 64 * w + 64); slot > 64 * w;)
      slots = 2 * slots + piece.walls.storage[--slot].excludes_vertices;
    excluding_slots_[w] = slots;
  }
  u64 found = 0;
  for (Index i : piece.corners) {
    u64 excluded = stack.wall_set(i)[0] & excluding_slots_[0];
    for (size_t w = 1; w < words; ++w) excluded |= stack.wall_set(i)[w] & excluding_slots_[w];
    if (excluded) continue;
    ++found, ++vertices[stack.origins[i].layer];
    if (printer.prints()) print_vertex(piece, i, printer);
  }
  return found;
}

// If the printer wants doubles, they can mostly be found without the exact vertex.
void LeafPrinter::print_vertex(const Piece& piece, Index corner, Printer& printer) {
  if (printer.lists_incidence()) list_rows_through(piece, corner, printer.incidence);
  if (!printer.rounds() || subdivision_.outputs ||
      !corners_.nearest_doubles(piece, corner, nearest_.data()))
    return points_.print(corners_.exact(piece, corner), printer);
  for (int j = 1; j < layers_.width; ++j)
    column_[(j - 1) * RoundedRows::kBlock] = nearest_[j - 1] * power_of_two(layers_.shifts[j]);
  printer.print_rounded(column_.data(), layers_.width - 1, 1);
}

// The classes are numbered between the neurons and the guards.
void LeafPrinter::list_rows_through(const Piece& piece, Index corner, std::vector<int>& rows) {
  rows.clear();
  for (int k = 0; k < classes_; ++k)
    if (k != rows_.leader() && corners_.sign_at(piece, corner, layers_.lead(k)) == 0)
      rows.push_back(layers_.neurons() + k);
  if (!rows.empty()) rows.push_back(layers_.neurons() + rows_.leader());
  for (int row = 0; row < layers_.infinity(); ++row)
    if (corners_.sign_at(piece, corner, row) == 0)
      rows.push_back(row < layers_.neurons() ? row : row + classes_);
}

void LeafPrinter::print_region(const Piece& piece, Printer& printer) {
  if (printer.lists_incidence()) {
    if (touches_a_guard(piece))
      whole_region_->list_walls(printer.incidence);
    else
      list_facets(piece, printer.incidence);
    for (int& row : printer.incidence) row = subdivision_.originals[row];
  }
  points_.print_region(rows_, interior_.grid_for(piece), printer,
                       [&] { return interior_.exact_centre(piece); });
}

bool LeafPrinter::touches_a_guard(const Piece& piece) const {
  return subdivision_.has_guards() && !corners_.stack.all_walls(piece, [&](Wall wall) {
    return wall.row < layers_.neurons() || wall.row == layers_.infinity();
  });
}

// A wall holds a facet exactly if no other wall passes through all the corners that are on it.
void LeafPrinter::list_facets(const Piece& piece, std::vector<int>& rows) {
  const CornerStack& stack = corners_.stack;
  const size_t words = stack.words;
  common_slots_.assign(piece.walls.size * words, ~u64(0));
  for (Index i : piece.corners)
    for (size_t w = 0; w < words; ++w)
      for (u64 rest = stack.wall_set(i)[w]; rest; rest &= rest - 1) {
        u64* common = &common_slots_[(64 * w + std::countr_zero(rest)) * words];
        for (size_t k = 0; k < words; ++k) common[k] &= stack.wall_set(i)[k];
      }
  rows.clear();
  for (size_t slot = 1; slot < piece.walls.size; ++slot) {  // Slot 0 is at infinity.
    u64* common = &common_slots_[slot * words];
    common[slot / 64] ^= u64(1) << slot % 64;
    if (std::all_of(common, common + words, [](u64 others) { return others == 0; }))
      rows.push_back(piece.walls.storage[slot].row);
  }
}

// Says whether the leaf's whole region is bounded, including any part of it outside the box. It
// certainly is if the leaf touches neither the box nor infinity.
bool LeafPrinter::is_bounded(const Piece& piece) {
  if (!subdivision_.listing.is_pointed) return false;
  if (corners_.stack.all_walls(piece, [&](Wall wall) { return !layers_.is_a_side(wall.row); }))
    return true;
  return subdivision_.has_guards() && is_bounded_beyond_the_box();
}

// The rows that may bound a region are the neurons, and then the leads of its class. This returns
// the k-th of them.
int LeafPrinter::possible_wall(int k) const {
  return k < layers_.neurons() ? k : layers_.lead(k - layers_.neurons());
}

// Returns the sign that such a row has in the region. A lead may be zero there instead of positive.
int LeafPrinter::sign_of(int row) const {
  return row < layers_.neurons() ? rows_.signs[row] : row != layers_.lead(rows_.leader());
}

// Starts from the orthant that contains the region, and cuts its rays off one at a time with the
// region's own rows. The region is bounded if no ray is left. It is unbounded if no row cuts some
// ray off, because that ray then lies in the region.
bool LeafPrinter::is_bounded_beyond_the_box() {
  // The rows may be sorted, and then trying them in order would cut off very little each time. So
  // they are tried in long steps. The step is a prime, so every row still has its turn.
  constexpr u64 kRowStep = 2'654'435'761;
  Splitter& splitter = region_splitter_;
  const int count = layers_.neurons() + classes_;
  std::optional<StartingCone> own_cone;
  if (!subdivision_.row_cone) {  // It takes later rows too, whose forms depend on the region.
    Matrix forms;
    for (int k = 0; k < count; ++k) {
      const Big* form = rows_.exact[possible_wall(k)];
      forms.emplace_back(form, form + layers_.width);
    }
    own_cone.emplace(layers_, forms, 0, interrupts_);
  }
  const StartingCone& cone = own_cone ? *own_cone : *subdivision_.row_cone;
  splitter.cone_walls = cone.walls;
  for (Wall& wall : std::span(splitter.cone_walls).subspan(1))
    wall.row = possible_wall(wall.row), wall.sign = sign_of(wall.row);
  splitter.start(cone, region_);
  for (int k = 0, row = 0;;) {
    const Index* ray = std::find_if(region_.corners.begin(), region_.corners.end(),
                                    [&](Index i) { return splitter.stack.is_ray(i); });
    if (ray == region_.corners.end()) return true;
    int untried = count;
    for (; untried > 0; --untried) {
      k = int((k + kRowStep) % count), row = possible_wall(k);
      if (sign_of(row) != 0 && splitter.sign_at(region_, *ray, row) == -sign_of(row)) break;
    }
    interrupts_.tick(count * layers_.width);
    if (untried == 0) return false;
    splitter.split(region_, {row, 1, false}, 0, halves_);
    std::swap(region_, halves_[sign_of(row) < 0]);
  }
}

}  // namespace zerove
