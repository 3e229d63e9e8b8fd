// Counts the regions of a central arrangement that belongs to one flat. That is either the rows
// through the flat, whose last coefficient is the flat's Möbius value, or the rows that cross it.
#pragma once

#include <optional>

#include "flats/regions/region_search.hpp"
#include "flats/root.hpp"
#include "flats/symmetry/symmetry.hpp"

namespace zerove {

// Runs a whole search, but stops it after a given number of polls. They come about once a
// millisecond, and are counted in steps of work, so the limit is the same on every machine.
class MeteredRun {
 public:
  explicit MeteredRun(Interrupts& outer)
      : interrupts([this, &outer] {
          outer.poll();
          if (--polls_left_ == 0) allowance_.overdue = true;
        }) {}

  // Says whether the search has finished. A negative number of polls means no limit.
  template <class Search>
  bool finishes(Search& search, i64 polls, Printer& printer) {
    polls_left_ = polls, allowance_.overdue = false;
    Range all{{}, {INT_MAX}};
    search.run(all, printer, allowance_);
    return all.stop[0] == INT_MAX;
  }

  Interrupts interrupts;  // The search must have been made with these.

 private:
  i64 polls_left_ = 0;
  Allowance allowance_;
};

template <class A>
class LocalArrangement {
  using Int = typename A::Int;

 public:
  // `root` is the projective root of the search.
  LocalArrangement(const Flat<Int>& root, const Symmetry& symmetry, A& arithmetic,
                   Interrupts& interrupts)
      : arithmetic_(arithmetic),
        interrupts_(interrupts),
        meter_(interrupts),
        plain_(blank(root), symmetry.bits, Style{}, meter_.interrupts) {}

  // Takes the rows of a projective flat that have these indices. Each column of the flat becomes a
  // free column of their arrangement, and the constants are zero.
  template <class Index>
  void assign(const Flat<Int>& flat, std::span<const Index> rows) {
    local_.free = flat.width(), local_.det = flat.det, local_.rows = int(rows.size());
    local_.index.assign(rows.begin(), rows.end());
    std::sort(local_.index.begin(), local_.index.end());
    local_.crossing.resize(rows.size() * local_.width());
    for (int h = 0; h < local_.rows; ++h) {
      Int* row = &local_.crossing[h * local_.width()];
      row[0] = 0;
      std::copy_n(flat.row(flat.position(local_.index[h])), flat.width(), row + 1);
    }
    make_greedy(arithmetic_, local_, interrupts_);
  }

  // Returns b_0 … b_rank by the search without symmetry, or nothing if that takes more than `polls`
  // polls.
  std::optional<std::vector<Big>> coefficients(i64 polls, Printer& printer) {
    plain_.start_anew(local_);
    if (!meter_.finishes(plain_, polls, printer)) return {};
    return plain_.coefficients();
  }

  // Returns the root for a search of the local arrangement with symmetry.
  Flat<Int> projective_root() {
    Flat<Int> root = local_;
    make_projective(root, true, 0);
    root.bound = root.rows;
    return root;
  }

 private:
  // Returns a flat without rows, from which `plain_` is constructed. No later root of `plain_` is
  // wider, as RegionSearch::start_anew requires.
  static Flat<Int> blank(const Flat<Int>& root) {
    Flat<Int> flat;
    flat.cobasis.assign(flat.free = root.width(), flat.kNoRow);
    return flat;
  }

  A& arithmetic_;
  Interrupts& interrupts_;
  MeteredRun meter_;
  RegionSearch<A> plain_;
  Flat<Int> local_;
};

}  // namespace zerove
