#include "subdivision/pieces/setting.hpp"

#include <numeric>

namespace zerove {
namespace {

bool is_identity(const Matrix& rows) {
  for (size_t i = 0; i < rows.size(); ++i)
    for (size_t j = 0; j < rows[i].size(); ++j)
      if (rows[i][j] != int(i == j)) return false;
  return rows.size() == rows[0].size();
}

Matrix joined(Matrix first, const Matrix& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

StartingCone cone_of_guards_and_rows(const Layers& layers, const Matrix& guards,
                                     Interrupts& interrupts) {
  StartingCone cone(layers, joined(guards, layers.layers[0].rows), layers.neurons(), interrupts);
  // The rows have been numbered as if they followed the guards, but in `layers` they come first.
  for (Wall& wall : std::span(cone.walls).subspan(1))
    if (wall.row >= layers.infinity()) wall.row = layers.row(0, wall.row - layers.infinity());
  return cone;
}

std::vector<int> choose_loose_guards(const Layers& layers, Listing listing) {
  constexpr size_t kMostFixedGuards = 128;
  std::vector<int> sides;
  for (int row = layers.neurons(); row < layers.infinity(); ++row)
    if (const auto& guard = layers.guards[row - layers.neurons()];
        std::count(guard.begin(), guard.end(), 0) < layers.width)
      sides.push_back(side_of(row, 1));
  if (listing.what != Listed::regions || layers.layers.size() > 1 || !layers.is_dense ||
      sides.size() <= kMostFixedGuards)
    sides.clear();
  return sides;
}

}  // namespace

Subdivision::Subdivision(const Problem& problem, std::vector<Layer> input_layers, Listing listing,
                         i64 least_bits, Interrupts& interrupts)
    : layers(std::move(input_layers), problem.guards, problem.dimension + 1, least_bits,
             interrupts),
      listing(listing),
      start(cone_of_guards_and_rows(layers, problem.guards, interrupts)),
      loose_guards(choose_loose_guards(layers, listing)) {
  const Matrix& rows = layers.layers[0].rows;
  if (has_guards() && listing.is_pointed && !listing.by_programs)
    row_cone.emplace(layers, rows, 0, interrupts);
  if (row_cone && layers.width > 1 && row_cone->walls.back().row >= layers.size(0))
    row_cone.reset();
  if (listing.by_programs || !loose_guards.empty() || (has_guards() && listing.with_walls))
    sides.emplace(joined(rows, layers.guards), layers.width, least_bits);
  if (listing.with_walls) {
    originals.resize(rows.size());
    std::iota(originals.begin(), originals.end(), 0);
    for (size_t row = 0; row < problem.repeats.size(); ++row)
      for (int copy : problem.repeats[row]) originals[copy] = int(row);
  }
  if (is_identity(problem.outputs)) return;
  outputs.emplace(problem.outputs);
  if (listing.what != Listed::regions) return;
  flat_axes.resize(layers.width);
  for (const auto& output : problem.outputs)
    for (int j = 0; j < layers.width; ++j) flat_axes[j].push_back(output[j]);
}

std::span<const Wall> Subdivision::orthant_walls() const {
  const auto is_row = [&](Wall wall) { return wall.row < layers.neurons(); };
  const auto first = std::find_if(start.walls.begin(), start.walls.end(), is_row);
  return {first, std::find_if_not(first, start.walls.end(), is_row)};
}

}  // namespace zerove
