// Finds a region of the least cost by walking the Zero tree, in homogeneous coordinates. So a flat
// is a linear subspace, and a line is one of width 2. Each line is swept exactly, but nearly all
// flats are first ruled out by ConeBound.

#include <mutex>

#include "flats/best/cut_budget.hpp"
#include "flats/best/rounded_basis.hpp"
#include "flats/best/trees.hpp"
#include "flats/choose_arithmetic.hpp"
#include "flats/elimination.hpp"
#include "flats/row_classes.hpp"
#include "flats/walker.hpp"

namespace zerove {
namespace {

// The least candidate that any thread has found.
class Incumbent {
 public:
  explicit Incumbent(Candidate known) : least_(std::move(known)) {}

  void offer(const Candidate& found) {
    std::lock_guard lock(mutex_);
    least_ = std::min(least_, found);
  }

  // A candidate at this place or after it can win only if it costs less than the result.
  i64 cost_to_beat(const Path& place) {
    std::lock_guard lock(mutex_);
    return least_.first + (least_.second > place);
  }

 private:
  std::mutex mutex_;
  Candidate least_;
};

struct Rules {
  i64 bits;
  std::vector<i64> weights;
  std::shared_ptr<Incumbent> incumbent;
};

// A row of weight w costs w where it is negative, or −w where it is positive if w < 0. This joins
// the weights of two rows that are positive multiples of each other, and returns what they cost on
// either side.
i64 join(i64& weight, i64 other) {
  const i64 both = std::abs(weight) + std::abs(other);
  weight += other;
  return (both - std::abs(weight)) / 2;
}

template <class A>
class BestSearch : public Descent<typename A::Int> {
  using Int = typename A::Int;
  using Descent<Int>::stack_;

 public:
  BestSearch(const Flat<Int>& root, const Rules& rules, const Style&, Interrupts& interrupts)
      : Descent<Int>(root.width()),
        interrupts_(interrupts),
        incumbent_(*rules.incumbent),
        arithmetic_(rules.bits, interrupts),
        classes_(arithmetic_, rules.bits, RowClasses<A>::Effort::quick),
        cones_(interrupts),
        levels_(root.width()) {
    stack_[0] = root;
    levels_[0].weights = rules.weights;
    choose_children(stack_[0]);
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    if (!printer.prints()) return 0;  // A sample only measures the size of the tree.
    to_beat_ = incumbent_.cost_to_beat(range.start);
    if (stack_[0].width() == 2 && range.start.empty()) sweep(0, printer);
    walk(*this, range, [&](int depth, int s, bool whole) {
      if (whole && this->gives_up(range, depth, s, printer, allowance)) return Step::halt;
      if (is_ruled_out(depth, s)) return Step::skip;
      if (!is_leaf(depth, s)) return Step::enter;
      if (enter(depth, s)) sweep(depth + 1, printer);
      return Step::skip;
    });
    printer.flush();
    return 0;
  }

  // This rules nothing out, so that tasks and shards do not depend on what has been found.
  bool enter(size_t depth, int s) {
    return this->enter_by(depth, s, [&] { return restrict(depth, s); });
  }
  bool is_leaf(int depth, int) const { return stack_[depth].width() == 3; }
  double size(int depth, int s) const { return binomial(s, stack_[depth].width() - 2); }

  std::vector<double> odds(int depth) const {
    std::vector<double> odds;
    for (int s = stack_[depth].first; s < stack_[depth].bound; ++s) odds.push_back(size(depth, s));
    return odds;
  }

 private:
  // The latest attempt to rule out a child. Several tasks may lie within that child.
  struct Attempt {
    int s = -1;
    i64 need = 0;
    bool is_proved = false;
  };

  // What goes with the flat at one depth.
  struct Level {
    i64 cost = 0;  // What every region that the search reaches from this flat has to pay.
    std::vector<i64> weights;
    bool is_rounded = false;
    RoundedBasis rounded;
    Attempt attempt;
  };

  // A child needs enough earlier rows to lead down to a ray, and so comes after the cobasis.
  static void choose_children(Flat<Int>& flat) {
    flat.first = flat.width() > 2 ? flat.position(flat.cobasis.back()) : flat.bound;
  }

  // True proves that child s holds no candidate that could win.
  bool is_ruled_out(int depth, int s) {
    const Flat<Int>& flat = stack_[depth];
    Level& level = levels_[depth];
    const i64 need = to_beat_ - level.cost;
    interrupts_.tick(1);
    if (need <= 0) return true;
    Attempt& attempt = level.attempt;
    if (attempt.s == s && (attempt.is_proved ? need <= attempt.need : need >= attempt.need))
      return attempt.is_proved;

    const int width = flat.width() - 1;
    const i64 cuts = budget_.allowed(width, s);
    if (cuts == 0) return false;
    if (!std::exchange(level.is_rounded, true))
      level.rounded.assign(flat, level.weights, interrupts_);
    if (!level.rounded.restrict(s, cones_)) return false;
    attempt = {s, need, cones_.proves(need, cuts)};
    budget_.record(width, cones_.cuts(), attempt.is_proved);
    return attempt.is_proved;
  }

  // Makes child s the next flat. Returns false if an earlier row is the same hyperplane.
  bool restrict(size_t depth, int s) {
    const Flat<Int>& parent = stack_[depth];
    Flat<Int>& child = stack_[depth + 1];
    const Level& above = levels_[depth];
    Level& level = levels_[depth + 1];
    const Elimination<A> eliminate(arithmetic_, parent, s);
    interrupts_.tick(i64(parent.rows) * parent.free);
    child.free = parent.free - 1;
    eliminate.crossing(child, parent.rows);
    eliminate.cobasis(child);

    level.cost = above.cost, level.is_rounded = false, level.attempt = {};
    level.weights = above.weights;
    level.weights.erase(level.weights.begin() + s);
    // A region beside the child may lie on either side of it, and so takes the cheaper one.
    i64 weight = above.weights[s];
    bool is_first = true;
    kept_.select(child.rows, [&](int h) {
      if (child.row(h)[0] != 0 || !is_constant(child.row(h), child.width())) return true;
      is_first &= h >= s;
      level.cost += join(weight, level.weights[h] * orientation(parent, s, h + (h >= s)));
      return false;
    });
    if (!is_first) return false;
    keep_listed_rows(child, level);
    if constexpr (!std::is_same_v<A, Gmp>)
      if (child.width() > 2) merge_coinciding(child, level);
    choose_children(child);
    return true;
  }

  // Two rows are multiples of each other. This returns the sign of the factor.
  static int orientation(const Flat<Int>& flat, int g, int h) {
    const int column = leaving_column(flat.row(g), flat.width());
    return sign(flat.row(g)[column]) * sign(flat.row(h)[column]);
  }

  void keep_listed_rows(Flat<Int>& flat, Level& level) {
    if (kept_.size() == flat.rows) return;
    gather_rows(level.weights.data(), kept_.rows(), 1);
    level.weights.resize(kept_.size());
    flat.keep_rows(kept_.rows());
  }

  // Gives the weight of each row to the first row that coincides with it. That only saves time.
  void merge_coinciding(Flat<Int>& flat, Level& level) {
    kept_.select(flat.rows, [](int) { return true; });
    std::reverse(kept_.rows().begin(), kept_.rows().end());
    classes_.find(flat, kept_.rows());
    kept_.select(flat.rows, [&](int h) {
      const int first = classes_.representative(h);
      if (first != h)
        level.cost += join(level.weights[first], level.weights[h] * orientation(flat, first, h));
      return first == h;
    });
    keep_listed_rows(flat, level);
  }

  // Finds the cheapest sector of the line at `depth`, and prints it if it can win.
  //
  // A row (a, b) is zero at the point (1, t) with t = −a/b. The sweep lets t rise, and passes each
  // sector or its opposite, in which every row has the other sign.
  void sweep(int depth, Printer& printer) {
    const Flat<Int>& line = stack_[depth];
    const Level& level = levels_[depth];
    if (level.cost >= to_beat_) return;
    i64 total = 0, cost = 0;  // The weight of all rows, and of those that the sector pays for.
    kept_.select(line.rows, [&](int h) {
      const Int* row = line.row(h);
      const i64 weight = level.weights[h];
      total += std::abs(weight);
      cost += std::max<i64>(weight * (row[1] != 0 ? sign(row[1]) : -sign(row[0])), 0);
      return row[1] != 0;
    });
    auto order = [&](int g, int h) {
      const Int *x = line.row(g), *y = line.row(h);
      return arithmetic_.compare(y[0], x[1], x[0], y[1]) * sign(x[1]) * sign(y[1]);
    };
    const std::span<int> rows = kept_.rows();
    interrupts_.tick(8 * i64(line.rows));
    std::sort(rows.begin(), rows.end(), [&](int g, int h) { return order(g, h) < 0; });

    std::pair least{to_beat_ - level.cost, -1};  // A cost, and the first row through a ray.
    for (size_t i = 0; i < rows.size();) {
      const i64 before = cost;
      int first = rows[i];
      do {
        first = std::min(first, rows[i]);
        cost -= level.weights[rows[i]] * sign(line.row(rows[i])[1]);
      } while (++i < rows.size() && order(first, rows[i]) == 0);
      least = std::min(least, {std::min({before, cost, total - before, total - cost}), first});
    }
    if (least.second >= 0)
      report({level.cost + least.first, this->path(depth, least.second)}, printer);
  }

  void report(const Candidate& found, Printer& printer) {
    to_beat_ = found.first;
    incumbent_.offer(found);
    std::vector<i64> point{found.first};
    point.insert(point.end(), found.second.begin(), found.second.end());
    printer.print<Word64>(point);
  }

  Interrupts& interrupts_;
  Incumbent& incumbent_;
  A arithmetic_;
  RowClasses<A> classes_;
  ConeBound cones_;
  CutBudget budget_{std::is_same_v<A, Gmp> ? 48.0 : 6.0};  // These are measured.
  RowList kept_;
  std::vector<Level> levels_;
  i64 to_beat_ = 0;  // In the rest of this task, only a candidate that costs less can win.
};

}  // namespace

std::shared_ptr<Tree> best_region_tree(Problem problem, std::vector<i64> weights, Candidate known,
                                       i64 least_bits, Interrupts& interrupts) {
  problem.outputs.clear();
  const int end = int(problem.hyperplanes.size());
  const Rules rules{std::max(least_bits, minor_bits(problem)), std::move(weights),
                    std::make_shared<Incumbent>(std::move(known))};
  auto make = [&]<class A>(Flat<typename A::Int> root) -> std::shared_ptr<Tree> {
    if (root.rank() < 2 || root.rows != end || rules.weights.size() != size_t(end))
      throw std::invalid_argument("the search needs a rank of 2, and a weight for each hyperplane");
    make_projective(root, true, end);
    return make_flat_tree<BestSearch<A>>(std::move(root), rules, end);
  };
  return in_fastest_arithmetic<Word64, Gmp>(problem, rules.bits, interrupts, make);
}

}  // namespace zerove
