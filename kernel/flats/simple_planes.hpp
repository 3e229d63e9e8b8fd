// Searches a plane of long numbers without working them out, where doubles prove that it is simple.
// In high dimension a plane has few vertices, and its exact rows would cost far more than they do.
#pragma once

#include <optional>

#include "backoff.hpp"
#include "flats/first_rows.hpp"
#include "flats/rounded_flat.hpp"
#include "lanes/processor.hpp"

namespace zerove {

class SimplePlanes {
 public:
  // A new flat of dimension three takes the place of the last.
  void forget() { is_rounded_ = false; }

  // Prints the vertices below the child s of that flat and returns their number, or does nothing.
  template <class Int>
  std::optional<u64> search(const Flat<Int>& flat, int s, Printer& printer) {
    const bool doubles_suffice =
        !printer.prints() || (printer.rounds() && !printer.lists_incidence());
    if (!lanes_ || s >= lanes_->few_rows || !doubles_suffice || !flat.guards.empty()) return {};
    const size_t before = printer.text.size();
    const bool is_simple = backoff_.succeeds([&] {
      if (!std::exchange(is_rounded_, true)) flat_.round(flat);
      plane_.restrict(*lanes_, flat_, s, leaving_column(flat.row(s), 3));
      return search_lines(s, printer);
    });
    if (is_simple) return u64(s) * (s - 1) / 2;
    printer.text.cut_to(before);
    return {};
  }

 private:
  // Bits of a key. One that is not certain fails the whole plane, and few rows need few bits.
  static constexpr int kDropped = 29;

  // Every two rows below s meet in a vertex, and no other row passes through it.
  bool search_lines(int s, Printer& printer) {
    const RoundedRows& rows = plane_.rows();
    keys_.resize(rows.hyperplanes + kPadding), folded_.resize(keys_.size());
    for (int line = 1; line < s; ++line) {
      const int leaving =
          1 + (std::abs(rows.columns[2].high[line]) > std::abs(rows.columns[1].high[line]));
      // Rows s and `line` are zero on the line, and so never have a key.
      if (lanes_->rounded_keys(rows, line, leaving, kDropped, keys_.data()) > 2) return false;
      keys_[s] = kParallel - 1;
      if (!lanes_->are_distinct(keys_.data(), rows.hyperplanes, line, folded_.data())) return false;
      plane_.start_line();
      const auto below = first_rows_(printer.prints() ? line : 0);
      if (plane_.print_points(*lanes_, line, below, line - 1, printer) < below.size()) return false;
    }
    return true;
  }

  const Lanes* lanes_ = chosen_lanes();
  RoundedFlat flat_, plane_;
  bool is_rounded_ = false;
  Backoff backoff_;
  FirstRows first_rows_;
  std::vector<u64> keys_;
  std::vector<std::uint32_t> folded_;
};

}  // namespace zerove
