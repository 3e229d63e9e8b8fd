// Prints a subdivision's points in the user's coordinates, and the rows of its regions.
#pragma once

#include "subdivision/leaves/rounding_check.hpp"

namespace zerove {

class PointPrinter {
 public:
  PointPrinter(const Subdivision& subdivision, Interrupts& interrupts)
      : subdivision_(subdivision), interrupts_(interrupts), rounding_(subdivision, interrupts) {}

  void print(std::span<const Big> point, Printer& printer) {
    printer.print<Gmp>(in_user_coordinates(point));
  }

  // Gives the printer the signs of a region.
  void set_signs(const PieceRows& rows, Printer& printer) {
    const int neurons = subdivision_.layers.neurons();
    printer.signs.resize(neurons);
    std::transform(rows.signs.begin(), rows.signs.begin() + neurons, printer.signs.begin(),
                   [](int sign) { return "-0+"[sign + 1]; });
    if (subdivision_.listing.by_classes) {
      printer.signs.append(subdivision_.layers.outputs(), '-');
      printer.signs[neurons + rows.leader()] = '+';
    }
    interrupts_.tick(neurons);
  }

  // Prints a region with the signs of `rows`, and with a point from `grid`, which knows its walls.
  template <class ExactCentre>
  void print_region(const PieceRows& rows, GridPoints& grid, Printer& printer,
                    ExactCentre&& exact_centre) {
    set_signs(rows, printer);
    // Doubles hold a short point exactly, so it needs no check.
    if (!subdivision_.outputs)
      if (const auto point = grid.find_short(); !point.empty()) return printer.print<Word64>(point);
    const auto point = in_user_coordinates(grid.find(exact_centre));
    if (printer.rounds()) rounding_.require_inside(point, grid);
    printer.print<Gmp>(point);
  }

 private:
  std::span<const Big> in_user_coordinates(std::span<const Big> point) {
    if (const auto& outputs = subdivision_.outputs) {
      output_values_.resize(outputs->size());
      for (size_t j = 0; j < output_values_.size(); ++j)
        outputs->evaluate(output_values_[j], j, point.data());
      point = output_values_;
    }
    interrupts_.tick(64 * point.size());
    return point;
  }

  const Subdivision& subdivision_;
  Interrupts& interrupts_;
  RoundingCheck rounding_;
  std::vector<Big> output_values_;
};

}  // namespace zerove
