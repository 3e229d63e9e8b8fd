// The last stage of the cutter: the corners of a finished cell, sorted and ready to be printed.
//
// The corners are put in the order in which the Zero tree would list them, which depends on the
// input alone and not on the cuts. The list is a TaskTree with a single level, which lets a Run
// print it on several threads.
#pragma once

#include "polyhedra/cell.hpp"
#include "polyhedra/cutter.hpp"

namespace zerove {

// For each listed corner, the numbers of the hyperplanes through it, in descending order.
class IncidenceTable {
 public:
  std::span<const int> operator[](size_t i) const {
    return {rows_.data() + starts_[i], starts_[i + 1] - starts_[i]};
  }

  // Appends one corner. This sorts `hyperplanes` in place.
  void add(std::vector<int>& hyperplanes) {
    std::sort(hyperplanes.begin(), hyperplanes.end(), std::greater());
    rows_.insert(rows_.end(), hyperplanes.begin(), hyperplanes.end());
    starts_.push_back(rows_.size());
  }

  // Returns the positions of the corners in the Zero tree's order, which is the lexicographic order
  // of their descending lists of hyperplanes. The start of each list is packed into one word, and
  // that word decides most comparisons.
  std::vector<Index> tree_order(int hyperplanes, Interrupts& interrupts) const {
    const int bits = std::bit_width(unsigned(hyperplanes));
    std::vector<std::pair<u64, Index>> keyed(starts_.size() - 1);
    for (Index i = 0; i < keyed.size(); ++i) {
      const auto rows = (*this)[i];
      for (size_t k = 0; k < size_t(63 / bits); ++k)
        keyed[i].first = keyed[i].first << bits | (k < rows.size() ? rows[k] + 1 : 0);
      keyed[i].second = i;
    }
    std::sort(keyed.begin(), keyed.end(), [&](const auto& a, const auto& b) {
      interrupts.tick(8);
      if (a.first != b.first) return a.first < b.first;
      const auto x = (*this)[a.second], y = (*this)[b.second];
      return std::lexicographical_compare(x.begin(), x.end(), y.begin(), y.end());
    });
    std::vector<Index> order;
    for (const auto& [key, i] : keyed) order.push_back(i);
    return order;
  }

 private:
  std::vector<int> rows_;
  std::vector<size_t> starts_{0};
};

// The CornerList of a cell in the arithmetic `A`.
template <class A>
struct CellCornerList : CornerList {
  using Int = typename A::Int;

  std::shared_ptr<const void> owner;  // This keeps `cell` and `outputs` alive.
  const Cell<A>* cell;
  const SparseForms<Int>* outputs;
  std::vector<Index> corners;  // The numbers that the listed corners have in the cell.
  IncidenceTable incidence;    // Its i-th entry belongs to corners[i].
  std::vector<Index> order;    // The positions in `corners`, in the order of printing.
  bool fits_word50 = false;    // Whether all printed numbers suit the faster printer for Word50.

  const Skeleton& skeleton() const override { return cell->skeleton(); }
  Index corner(size_t place) const override { return corners[order[place]]; }

  void outputs_at(size_t place, std::vector<Big>& out) const override {
    outputs->evaluate_all(out, cell->coordinates(corner(place)));
  }

  void hyperplanes_at(size_t place, std::vector<int>& out) const override {
    out.clear();
    for (int h : incidence[order[place]]) {
      out.push_back(h);
      if (!legend.repeats.empty())
        out.insert(out.end(), legend.repeats[h].begin(), legend.repeats[h].end());
    }
    std::sort(out.begin(), out.end());
  }

  class CornerWalker : public Walker {
   public:
    CornerWalker(const CellCornerList& list, Interrupts& interrupts)
        : list_(list), interrupts_(interrupts), point_(list.outputs->size()) {}

    u64 run(Range& range, Printer& printer, const Allowance& allowance) override {
      const int first = range.start[0];
      for (int i = first; i < range.stop[0]; ++i) {
        print(list_.order[i], printer);
        if (allowance.is_spent(printer)) range.stop[0] = i + 1;
      }
      printer.flush();
      return range.stop[0] - first;
    }

    Path task_end(const Range& range, double grain) override {
      return {int(std::min<double>(range.start[0] + std::max(grain, 1.0), range.stop[0]))};
    }

   private:
    void print(Index i, Printer& printer) {
      interrupts_.tick(64 * point_.size());
      for (size_t j = 0; j < point_.size(); ++j)
        list_.outputs->evaluate(point_[j], j, list_.cell->coordinates(list_.corners[i]));
      if (printer.lists_incidence())
        printer.incidence.assign(list_.incidence[i].begin(), list_.incidence[i].end());
      if constexpr (std::is_same_v<Int, i64>)
        if (list_.fits_word50) return printer.print<Word50>(point_);
      printer.print<A>(point_);
    }

    const CellCornerList& list_;
    Interrupts& interrupts_;
    std::vector<Int> point_;
  };

  std::unique_ptr<Walker> walker(const Style&, Interrupts& interrupts) const override {
    return std::make_unique<CornerWalker>(*this, interrupts);
  }
};

}  // namespace zerove
