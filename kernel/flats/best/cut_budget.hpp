// Decides how long ConeBound may try to rule out a flat. The cuts that a proof needs grow steeply
// with the width, so it is often cheaper to enter the flat and rule out its children. This class
// learns what a proof costs at each width. Its guesses affect the time, but never a result.
#pragma once

#include <cmath>

#include "flats/best/cone_bound.hpp"
#include "flats/descent.hpp"

namespace zerove {

// All work is measured in cuts.
class CutBudget {
 public:
  // `column_cost` is the work of making one column of a flat exactly.
  explicit CutBudget(double column_cost) : column_cost_(column_cost) {
    for (int width = 2; width <= ConeBound::kMostWidth; ++width)
      records_[width] = {std::pow(kFirstGrowth, width - 1), 1};
  }

  // Returns the cuts that may be spent on a flat whose children are among `rows` rows. If that is
  // zero, the flat should be entered at once.
  i64 allowed(int width, int rows) {
    if (width > ConeBound::kMostWidth) return 0;
    const double instead = std::min(cost_of_entering(width, rows), kMostCuts);
    if (price(width) < instead) return i64(kPatience * instead);
    records_[width].work -= kForgiveness * instead * records_[width].proofs;
    return 0;
  }

  void record(int width, i64 cuts, bool is_proved) {
    Record& record = records_[width];
    record.work = kMemory * record.work + double(cuts + (1 << width));  // It starts with orthants.
    record.proofs = std::max(kMemory * record.proofs + is_proved, kFewestProofs);
  }

 private:
  static constexpr double kFirstGrowth = 6;  // At first, each width is guessed to cost this factor.
  static constexpr double kPatience = 2;  // A proof may take this many times as long as entering.
  static constexpr double kMostCuts = 1e8;
  static constexpr double kMemory = 0.98;  // Each attempt scales the weight of the earlier ones.
  static constexpr double kFewestProofs = 0.1;
  // An attempt that is left out lowers the price by this share of what is done instead. So a width
  // that has failed is tried again, since a better incumbent makes proofs cheaper.
  static constexpr double kForgiveness = 1e-3;

  struct Record {
    double work, proofs;
  };

  double price(int width) const { return records_[width].work / records_[width].proofs; }

  // Assumes that the search goes down to the width at which ruling out all flats is cheapest.
  double cost_of_entering(int width, int rows) const {
    double entering = column_cost_ * width, least = INFINITY;
    for (int lower = width - 1; lower >= 2 && entering < least; --lower) {
      const double flats = binomial(rows - lower, width - lower);
      least = std::min(least, entering + flats * price(lower));
      entering += flats * column_cost_ * lower;
    }
    return std::min(least, entering);
  }

  const double column_cost_;
  std::array<Record, ConeBound::kMostWidth + 1> records_{};
};

}  // namespace zerove
