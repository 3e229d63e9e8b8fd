// Counts regions by walking the Zero tree. region_search.hpp describes the tree.

#include "flats/regions/region_search.hpp"

#include "flats/choose_arithmetic.hpp"
#include "flats/elimination.hpp"
#include "flats/regions/trees.hpp"
#include "flats/root.hpp"
#include "flats/walker.hpp"

namespace zerove {

template <class A>
RegionSearch<A>::RegionSearch(const Flat<Int>& root, i64 bits, const Style&, Interrupts& interrupts)
    : Descent<Int>(root.free + 2),
      interrupts_(interrupts),
      arithmetic_(bits, interrupts),
      planes_(arithmetic_, bits),
      tiny_(interrupts),
      classes_(arithmetic_, bits, RowClasses<A>::Effort::quick),
      levels_(root.free + 2) {
  start_anew(root);
}

// A central arrangement is the cone over its section where the first row equals 1. Its polynomial
// is 1 + t times that of the section, so only the section is searched.
template <class A>
void RegionSearch<A>::start_anew(const Flat<Int>& root) {
  Flat<Int>& flat = stack_[0] = root;
  rank_ = root.rank();
  is_cone_ = rank_ > 0 && root.is_central();
  flat.keep_columns(is_cone_, 1 + std::max<int>(rank_ - is_cone_, 2));
  drop_constant_rows(flat);
  flat.first = 0;
  // A tree of n rows has at most 2^n nodes, and also at most (n + 1)^rank.
  limbs_ = 1 + std::min<size_t>(flat.rows, rank_ * std::bit_width(size_t(flat.rows))) / 64;
  this->restart();
  prepare(flat);
}

template <class A>
u64 RegionSearch<A>::run(Range& range, Printer& printer, const Allowance& allowance) {
  auto visit = [&](int depth, int s, bool whole) {
    Subtotal& level = levels_[depth];
    if (whole && level.is_whole && add_repeat(depth, s)) return Step::skip;
    // A task never ends just before a repeat, because the next task would not know the prefix.
    if (whole && this->gives_up(range, depth, s, printer, allowance)) return Step::halt;
    if (add_without_entering(depth, s, whole, printer) || !enter(depth, s)) return Step::skip;
    if (whole && add_tiny(depth)) return Step::skip;
    begin(depth + 1, whole || this->path(depth, s) >= range.start);
    return Step::enter;
  };
  begin(0, range.start.empty());
  walk(*this, range, visit,
       [&](int depth) { levels_[depth].sum.add_times_t(levels_[depth + 1].sum); });
  return 0;
}

template <class A>
void RegionSearch<A>::begin(int depth, bool is_whole) {
  levels_[depth].sum.set_to_constant({size_t(stack_[depth].width()), size_t(limbs_)}, is_whole);
  levels_[depth].is_whole = is_whole;
}

// Says whether child s is a repeat, whose count is already known as Subtotal::prefix. Repeats are
// what makes cubes and braid arrangements quick to count.
//
// Let c be the last cobasic row up to s. The rows before c are zero in the column of c. So within
// any row that is not zero there, they form the same arrangement as they do in this flat. The child
// is a repeat if those rows are the only ones that cross it.
template <class A>
bool RegionSearch<A>::repeats(int depth, int s) {
  const Flat<Int>& flat = stack_[depth];
  if (flat.free == 2) return false;
  const int cobasic = std::upper_bound(flat.cobasis.begin(), flat.cobasis.end(), flat.index[s])[-1];
  if (cobasic == flat.index[s]) return true;
  // Rows of long numbers are not merged, so a repeat is rare. In a flat of dimension three, looking
  // for one would cost more than it saves.
  if (!is_short<A> && flat.free == 3) return false;
  return enter(depth, s) && stack_[depth + 1].position(cobasic) == stack_[depth + 1].rows;
}

// Adds the subtree of child s without a search if it is a repeat, and says whether it was.
template <class A>
bool RegionSearch<A>::add_repeat(int depth, int s) {
  if (!repeats(depth, s)) return false;
  const Flat<Int>& flat = stack_[depth];
  Subtotal& level = levels_[depth];
  if (std::binary_search(flat.cobasis.begin(), flat.cobasis.end(), flat.index[s]))
    level.prefix = level.sum;
  level.sum.add_times_t(level.prefix);
  return true;
}

// Counts the subtree of child s in one step, and says whether it did. That works for every line,
// and for a plane that SimplePlanes proves to be in general position.
template <class A>
bool RegionSearch<A>::add_without_entering(int depth, int s, bool whole, Printer& printer) {
  const Flat<Int>& flat = stack_[depth];
  Polynomial& sum = levels_[depth].sum;
  if (flat.free == 2) {
    interrupts_.tick(s + 8);
    // A root of rank one consists of distinct parallel lines, which have no points.
    const bool are_parallel = depth == 0 && flat.rank() < 2;
    if (const auto points = are_parallel ? 0 : planes_.points_before(s))
      sum.add_term(1, 1), sum.add_term(2, *points);
    return true;
  }
  if (is_short<A> || !whole || flat.free > 3 || s < 2) return false;
  const auto points = simple_planes_.search(flat, s, printer);
  interrupts_.tick(i64(flat.rows) * s);
  if (points) sum.add_term(1, 1), sum.add_term(2, s), sum.add_term(3, *points);
  return points.has_value();
}

// Counts the subtree of the child just entered in vector code, and says whether it did.
template <class A>
bool RegionSearch<A>::add_tiny(int depth) {
  if constexpr (is_short<A>)
    if (const auto counts = tiny_.count(stack_[depth + 1])) {
      for (int k = 0; k <= stack_[depth + 1].free; ++k)
        levels_[depth].sum.add_term(1 + k, (*counts)[k]);
      return true;
    }
  return false;
}

template <class A>
bool RegionSearch<A>::enter(size_t depth, int s) {
  return this->enter_by(depth, s, [&] { return restrict(stack_[depth], s, stack_[depth + 1]); });
}

// Makes `child` the flat of the parent's row s. Returns false if an earlier row is the same
// hyperplane within the parent. So the count is right whether or not rows have been merged.
template <class A>
bool RegionSearch<A>::restrict(const Flat<Int>& parent, int s, Flat<Int>& child) {
  const Elimination<A> eliminate(arithmetic_, parent, s);
  interrupts_.tick(i64(s + 1) * parent.free);
  child.free = parent.free - 1;
  eliminate.crossing(child, s + 1);
  if (child.has_constant_row()) {
    if (eliminate.list_crossing(child, kept_).some_contain) return false;
    child.keep_rows(kept_.rows());
  }
  eliminate.cobasis(child);
  const auto& cobasis = child.cobasis;
  const int rank =
      std::lower_bound(cobasis.begin(), cobasis.end(), parent.index[s]) - cobasis.begin();
  if (std::max(rank, 2) < child.free) child.keep_columns(0, 1 + std::max(rank, 2));
  if constexpr (is_short<A>)
    if (child.rows > rank) merging_.succeeds([&] { return merge_coinciding(child); });
  prepare(child);
  return true;
}

// Drops every row that coincides with an earlier one, and says whether there was any.
template <class A>
bool RegionSearch<A>::merge_coinciding(Flat<Int>& flat) {
  kept_.select(flat.rows, [](int) { return true; });
  std::reverse(kept_.rows().begin(), kept_.rows().end());
  classes_.find(flat, kept_.rows());
  kept_.select(flat.rows, [&](int h) { return classes_.representative(h) == h; });
  const bool drops = kept_.size() < flat.rows;
  flat.keep_rows(kept_.rows());
  return drops;
}

template <class A>
void RegionSearch<A>::prepare(const Flat<Int>& flat) {
  if (flat.free == 3) simple_planes_.forget();
  if (flat.free == 2) planes_.prepare(flat);
}

template <class A>
double RegionSearch<A>::size(int depth, int s) const {
  return binomial(s, std::min(stack_[depth].free - 1, s / 2));
}

template <class A>
std::vector<double> RegionSearch<A>::odds(int depth) const {
  std::vector<double> odds;
  for (int s = 0; s < stack_[depth].bound; ++s) odds.push_back(size(depth, s));
  return odds;
}

template <class A>
std::vector<Big> RegionSearch<A>::coefficients() const {
  std::vector<Big> b(rank_ + 1);
  for (size_t k = 0; k + is_cone_ <= rank_; ++k) {
    const Big nodes = levels_[0].sum[k];
    b[k] += nodes;
    if (is_cone_) b[k + 1] = nodes;
  }
  return b;
}

template <class A>
std::string RegionSearch<A>::tally() const {
  return tally_of(coefficients());
}

template class RegionSearch<Word50>;
template class RegionSearch<Gmp>;

std::shared_ptr<Tree> region_tree(Problem problem, i64 least_bits, Interrupts& interrupts) {
  problem.outputs.clear();
  const i64 bits = std::max(least_bits, minor_bits(problem));
  auto make = [&]<class A>(Flat<typename A::Int> root) -> std::shared_ptr<Tree> {
    return make_flat_tree<RegionSearch<A>>(std::move(root), bits, int(problem.hyperplanes.size()));
  };
  return in_fastest_arithmetic<Word50, Word128, Gmp>(problem, bits, interrupts, make);
}

}  // namespace zerove
