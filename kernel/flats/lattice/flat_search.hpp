// The search that lists flats, each with its rank, the rows through it and its Möbius value. Each
// flat is one node of the Zero tree, and is written before the flats in its subtree.
#pragma once

#include "flats/lattice/dense_order.hpp"
#include "flats/lattice/flat_writer.hpp"
#include "flats/lattice/plain_descent.hpp"
#include "flats/symmetry/local_descent.hpp"

namespace zerove {

struct FlatRules {
  Symmetry symmetry;  // A search for all flats does not use its group.
  Legend legend;
  std::optional<int> rank;  // If it is given, only the flats of this rank are listed.
};

// The root is projective. Its last row is the hyperplane at infinity, which lies beyond its bound.
// With `kOrbits`, only canonical flats are listed, and the tally is the sum of their orbits' sizes.
template <class A, bool kOrbits>
class FlatSearch : public std::conditional_t<kOrbits, LocalDescent<A>, PlainDescent<A>> {
  using Base = std::conditional_t<kOrbits, LocalDescent<A>, PlainDescent<A>>;
  using Int = typename A::Int;

 public:
  FlatSearch(const Flat<Int>& root, const FlatRules& rules, const Style& style,
             Interrupts& interrupts)
      : Base(root, rules.symmetry, rules.rank.value_or(root.free), kLeafSize, interrupts),
        least_rank_(rules.rank.value_or(0)),
        writer_(style, rules.legend, rules.symmetry.containing),
        in_dense_order_(stack_[0], this->restrict_),
        levels_(this->leaves_ + 1) {
    skip_dead_ends(0);
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    u64 found = 0;
    in_orbits_ = 0;
    if (range.start.empty() && least_rank_ == 0) ++found, report(0, 0, one_, printer);
    walk(*this, range, [&](int depth, int s, bool whole) {
      if (whole && this->gives_up(range, depth, s, printer, allowance)) return Step::halt;
      const Big* orbit_size = reach(depth, s);
      if (!orbit_size) return Step::skip;
      if (printer.prints()) add_rows(depth, s);
      if (depth + 1 >= least_rank_ && (whole || this->path(depth, s) >= range.start))
        ++found, report(depth + 1, s, *orbit_size, printer);
      return is_leaf(depth, s) ? Step::skip : Step::enter;
    });
    return found;
  }

  std::string tally() const { return kOrbits ? in_orbits_.get_str() : ""; }

  bool enter(size_t depth, int s) {
    const bool is_new = depth >= this->entered_ || this->path_[depth] != stack_[depth].index[s];
    if (!Base::enter(depth, s)) return false;
    if (is_new) skip_dead_ends(int(depth) + 1);
    return true;
  }

  // Only the rows before s can lead on from the child.
  bool is_leaf(int depth, int s) const { return s == 0 || depth + 1 >= this->leaves_; }

 private:
  using Base::stack_;

  // A flat costs about as much as this many vertices of a plain search.
  static constexpr double kLeafSize = kOrbits ? 50 : 1;
  // With fewer rows than this, a DenseOrder costs more time than it saves.
  static constexpr size_t kLeastToOrder = 12;

  // What is known of the flat at one depth of the path that was last printed from.
  struct Level {
    int entered = -1;  // The index of the row that has led to it.
    size_t rows = 0;   // The rows through it are this many of `through_`.
    // The depth of the level that holds this flat's value |μ|. A flat with only one row more than
    // its parent has the parent's value, because that row is independent of the others.
    int shares_with = 0;
    Big moebius = 1;  // The value |μ|, or 0 if it has not been computed yet.
  };

  // Returns the size of the child's orbit, or null if the child is not canonical.
  const Big* reach(int depth, int s) {
    if constexpr (kOrbits) {
      if (!is_leaf(depth, s)) return enter(depth, s) ? &this->orbit_sizes_[depth + 1] : nullptr;
      return this->is_canonical(depth, s) ? &this->path_test_.orbit_size() : nullptr;
    }
    return &one_;
  }

  // Makes child s the flat of the level depth + 1, unless it is that already.
  void add_rows(int depth, int s) {
    const Level& parent = levels_[depth];
    Level& child = levels_[depth + 1];
    if (depth < known_ && child.entered == stack_[depth].index[s]) return;
    known_ = depth + 1, child.entered = stack_[depth].index[s];
    const auto added = this->members_[depth][s];
    through_.resize(parent.rows);
    through_.insert(through_.end(), added.begin(), added.end());
    child.rows = through_.size();
    child.shares_with = added.size() == 1 ? parent.shares_with : depth + 1;
    // A flat of rank 2 with m rows has the value m − 1.
    if (added.size() > 1) child.moebius = depth == 1 ? long(child.rows - 1) : 0;
  }

  // Writes the flat at `depth`, to which row s of its parent has just led.
  void report(int depth, int s, const Big& orbit_size, Printer& printer) {
    if constexpr (kOrbits) in_orbits_ += orbit_size;
    if (!printer.prints()) return;
    const std::span<const int> rows(through_.data(), levels_[depth].rows);
    Big& moebius = levels_[levels_[depth].shares_with].moebius;
    if (moebius == 0) moebius = find_moebius(depth, s, rows, printer);
    this->interrupts_.tick(16 * (1 + rows.size()));
    writer_.write(depth, rows, moebius, orbit_size, printer.text);
  }

  // Returns |μ| of the flat that is being reported, which has these rows through it.
  Big find_moebius(int depth, int s, std::span<const int> rows, Printer& printer) {
    if (rows.size() < kLeastToOrder) {
      this->local_.assign(stack_[0], rows);
    } else {
      const Flat<Int>& ordered = in_dense_order_(rows, this->interrupts_);
      this->local_.assign(ordered, std::span(ordered.index.data(), ordered.rows));
    }
    if constexpr (kOrbits) {
      const auto b = this->local_.coefficients(Base::kPlainPolls, printer);
      return b ? b->back() : this->moebius(depth, s, printer);
    }
    return this->local_.coefficients(-1, printer)->back();
  }

  // Moves `first` of the flat at `depth` past children that cannot lead on to the least rank. The
  // rows up to a child must make up the missing rank, and so must use that many columns.
  void skip_dead_ends(int depth) {
    Flat<Int>& flat = stack_[depth];
    const int missing = least_rank_ - depth;
    flat.first = 0;
    if (missing <= 0) return;
    int& s = flat.first;
    first_entries_.clear();
    for (int column = 1; column <= flat.free; ++column)
      first_entries_.push_back(first_entry(flat, column));
    std::sort(first_entries_.begin(), first_entries_.end());
    s = std::max(missing - 1, first_entries_[missing - 1]);
    // If all rows meet in one point, there is no other point, and the last row leads to it.
    const int infinity = flat.rows - 1;
    if (missing == flat.free && first_entry(flat, 0) == infinity) s = std::max(s, infinity - 1);
  }

  // Returns the first row that is not zero in this column, or else the number of rows.
  int first_entry(const Flat<Int>& flat, int column) const {
    int h = 0;
    if constexpr (has_residues<A>)
      while (h < flat.rows && this->arithmetic_.projective.is_zero(flat, h, column)) ++h;
    else
      while (h < flat.rows && flat.row(h)[column] == 0) ++h;
    return h;
  }

  const int least_rank_;
  const Big one_ = 1;
  FlatWriter writer_;
  DenseOrder<A> in_dense_order_;
  std::vector<Level> levels_;
  int known_ = 0;             // The levels down to this depth are current.
  std::vector<int> through_;  // The rows through the flat of level 1, then those of level 2, ….
  std::vector<int> first_entries_;
  Big in_orbits_;
};

}  // namespace zerove
