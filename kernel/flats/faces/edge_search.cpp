// Lists the edges of an arrangement. It enters each line once, by the rules of the Zero tree, and
// puts the line's vertices in order. Consecutive vertices are the ends of an edge.
// docs/internals/faces.md explains the search.

#include "flats/choose_arithmetic.hpp"
#include "flats/elimination.hpp"
#include "flats/faces/edge_records.hpp"
#include "flats/faces/merged_rows.hpp"
#include "flats/faces/subset_keys.hpp"
#include "flats/faces/trees.hpp"
#include "flats/forest.hpp"
#include "flats/planes/line_order.hpp"
#include "flats/planes/segment.hpp"
#include "flats/root.hpp"
#include "flats/row_classes.hpp"
#include "flats/walker.hpp"

namespace zerove {
namespace {

struct EdgeRules {
  i64 bits;
  bool for_graph;  // Whether LineRecords are written, in place of coordinates.
  // Whether the input had a dimension below 2, and was padded. Only the last row's line counts
  // then.
  bool is_padded;
};

template <class A>
class EdgeSearch : public Descent<typename A::Int> {
  using Int = typename A::Int;
  using Word = LineRecord::Word;
  using Summary = MergedRows::Summary;

 public:
  // The root must have full rank, and a dimension of at least two.
  EdgeSearch(const Flat<Int>& root, EdgeRules rules, const Style&, Interrupts& interrupts)
      : Descent<Int>(root.free),
        for_graph_(rules.for_graph),
        interrupts_(interrupts),
        arithmetic_(rules.bits, interrupts),
        segment_(arithmetic_),
        order_(arithmetic_),
        has_keys_(SubsetKeys(root.index[root.rows - 1] + 1, root.free).fit()),
        classes_(arithmetic_, rules.bits, RowClasses<A>::Effort::quick),
        merged_(root.index[root.rows - 1] + 1),
        levels_(root.free),
        forms_(root.rows),
        point_of_row_(root.rows),
        line_path_(root.free - 1),
        owned_(root.rows),
        points_(root.rows),
        hashes_(root.rows),
        outputs_(root.outputs.size() / root.width()),
        point_(outputs_.size()) {
    stack_[0] = root;
    stack_[0].containing.clear();  // A row that is zero everywhere tells no two vertices apart.
    prepare(0);
    if (rules.is_padded) stack_[0].first = root.rows - 1;
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    const size_t start = printer.text.size();
    u64 edges = 0;
    printed_points_.clear();
    walk(*this, range, [&](int depth, int s, bool whole) {
      if (whole && this->gives_up(range, depth, s, printer, allowance)) return Step::halt;
      if (!is_leaf(depth, s)) return Step::enter;
      if (!levels_[depth].is_central)
        edges += search_line(depth, s, printer);
      else if (for_graph_)
        record_centre(depth, printer.text);
      return Step::skip;
    });
    if (!printed_points_.empty()) separate_lines(printer, start);
    return edges;
  }

  bool enter(size_t depth, int s) {
    return this->enter_by(depth, s, [&] { return restrict(depth, s); });
  }

  bool is_leaf(int depth, int) const {
    return stack_[depth].free == 2 || levels_[depth].is_central;
  }

  double size(int depth, int s) const {
    const Flat<Int>& flat = stack_[depth];
    return levels_[depth].is_central ? 1 : binomial(s, flat.free - 2) * (flat.rows - flat.free + 1);
  }

  std::vector<double> odds(int depth) const {
    std::vector<double> odds;
    for (int s = stack_[depth].first; s < stack_[depth].bound; ++s) odds.push_back(size(depth, s));
    return odds;
  }

 private:
  using Descent<Int>::stack_;

  // What is known about each flat on the stack, besides its dictionary.
  struct Level {
    bool is_central = false;  // Whether all its rows pass through one vertex.
    size_t merges = 0;        // How many merges of rows were made on the way to it.
    Summary containing;       // All rows that contain it.
  };

  // Makes the flat of row s at depth + 1. Returns false if a later row contains that flat, since it
  // then belongs to another path, or if it plainly has no line to search.
  bool restrict(int depth, int s) {
    const Flat<Int>& parent = stack_[depth];
    Flat<Int>& child = stack_[depth + 1];
    const Elimination<A> eliminate(arithmetic_, parent, s);
    interrupts_.tick(i64(parent.rows) * parent.free);
    child.free = parent.free - 1;
    eliminate(parent.guards, child.guards);
    for (size_t at = 0; at < child.guards.size(); at += child.width())
      if (child.guards[at] < 0 && is_constant(&child.guards[at], child.width())) return false;
    eliminate.crossing(child, parent.rows);
    child.containing.assign(1, parent.index[s]);
    if (eliminate.list_crossing(child, kept_).some_contain)
      for (int h = 0; h < child.rows; ++h)
        if (child.row(h)[0] == 0 && is_constant(child.row(h), child.width()))
          child.containing.push_back(child.index[h]);
    if (child.containing.back() > parent.index[s]) return false;
    if (kept_.rows()[child.free - 2] >= s) return false;  // Too few rows are left before s.

    merged_.undo_to(levels_[depth].merges);
    child.degenerate = kept_.size() < child.rows;
    if constexpr (is_short<A>)
      if (parent.degenerate || child.degenerate) child.degenerate |= merge_coinciding(child);
    child.keep_rows(kept_.rows());
    eliminate(parent.outputs, child.outputs);
    eliminate.cobasis(child);
    Level& level = levels_[depth + 1];
    level.merges = merged_.merges();
    level.containing = levels_[depth].containing;
    for (int row : child.containing) level.containing += merged_.summary(row);
    prepare(depth + 1);
    return true;
  }

  // Of rows that coincide, only the last has a child, so this drops the others from `kept_`. It
  // says whether it dropped any.
  bool merge_coinciding(const Flat<Int>& flat) {
    classes_.find(flat, kept_.rows());
    return kept_.filter([&](int h) {
      const int last = classes_.representative(h);
      if (last != h && for_graph_) merged_.merge(flat.index[h], flat.index[last]);
      return last == h;
    });
  }

  // A row has a child only if the rows up to it can cut the flat down to a line. A central flat has
  // no edge, and its one vertex belongs to its last row.
  void prepare(int depth) {
    Flat<Int>& flat = stack_[depth];
    const int least = std::max(flat.position(flat.cobasis[flat.free - 2]), flat.free - 2);
    levels_[depth].is_central = flat.is_central();
    flat.first = levels_[depth].is_central ? flat.rows - 1 : least;
  }

  // Prints or records the line of row s in the plane at `depth`, and returns its number of edges.
  u64 search_line(int depth, int s, Printer& printer) {
    const Flat<Int>& plane = stack_[depth];
    interrupts_.tick(32 * plane.rows);
    const auto det = arithmetic_.divisor(plane.det);
    const Line<A> line(arithmetic_, plane, det, s, plane.rows);
    if (!segment_.clip(line)) return 0;
    // The crossings and the points are stored by index, because push_back may not be inlined.
    size_t crossings = 0, points = 0;
    crossing_.resize(plane.rows), containing_.clear();
    for (int h = plane.rows; h--;) {
      Form<Int>& form = forms_[h];
      line.restrict(form, plane.row(h));
      if (form.slope == 0) {
        if (form.level != 0) continue;
        if (h > s) return 0;
        containing_.push_back(plane.index[h]);
      } else if (segment_.is_whole() || segment_.contains_zero_of(form)) {
        const int side = sign(form.slope);
        form.level *= side, form.slope *= side;
        crossing_[crossings++] = h;
      }
    }
    if (crossings == 0) return 0;
    crossing_.resize(crossings);
    order_.sort(crossing_, forms_);
    starts_.resize(crossings + 1);
    for (size_t i = 0; i < crossings; ++i)
      if (order_.starts_point(i)) starts_[points++] = int(i);
    starts_[points] = int(crossings);
    starts_.resize(points + 1);
    if (for_graph_)
      record_line(depth, s, printer.text);
    else if (points > 1 && printer.prints())
      print_line(line, printer);
    return points - 1;
  }

  // Returns the rows that cross the current line at its i-th point.
  std::span<const int> rows_at(size_t i) const {
    return {crossing_.data() + starts_[i], crossing_.data() + starts_[i + 1]};
  }

  void print_line(const Line<A>& line, Printer& printer) {
    for (size_t j = 0; j < outputs_.size(); ++j)
      line.restrict(outputs_[j], &line.plane.outputs[3 * j]);
    Int line_det = line.plane.row(line.s)[line.leaving];
    line_det *= sign(line_det);
    const auto det = arithmetic_.divisor(line_det);
    for (size_t i = 0; i + 1 < starts_.size(); ++i) {
      const Form<Int>& form = forms_[rows_at(i)[0]];
      const auto at = arithmetic_.pivot(det, form.slope, form.level);
      for (size_t j = 0; j < point_.size(); ++j)
        at(point_[j], outputs_[j].level, outputs_[j].slope);
      printer.template print<A>(point_);
    }
    printed_points_.push_back(starts_.size() - 1);
  }

  // Puts an empty row after the vertices of each line, which were printed from `start` on. That is
  // done last because the printer is fast only if it may gather the points of many lines.
  void separate_lines(Printer& printer, size_t start) {
    printer.flush();
    Buffer& text = printer.text;
    rows_.assign(text.data() + start, text.size() - start);
    text.cut_to(start);
    std::string_view rest = rows_;
    for (size_t points : printed_points_) {
      size_t end = 0;
      while (points--) end = rest.find('\n', end) + 1;
      text.append(rest.substr(0, end)), text.append("\n");
      rest.remove_prefix(end);
    }
  }

  // The line owns the points whose last row comes before s, and ranks them by that row. That is the
  // order in which the search for vertices lists them.
  void record_line(int depth, int s, Buffer& text) {
    const int* index = stack_[depth].index.data();
    const size_t points = starts_.size() - 1;
    const Summary on_line = begin_record(depth);
    line_path_[depth] = index[s];
    std::fill_n(point_of_row_.begin(), s, Owned{-1, {}});
    size_t keyless = 0, owned = 0;
    for (size_t i = 0; i < points; ++i) {
      Summary through = on_line;
      int last = 0;
      for (int h : rows_at(i)) through += merged_.summary(index[h]), last = std::max(last, h);
      points_[i] = point(index[last], through);
      hashes_[keyless] = through.hash, keyless += points_[i] >= LineRecord::kKeyless;
      point_of_row_[last] = {int(i), through};
    }
    for (int h = 0; h < s; ++h) {
      const auto [i, through] = point_of_row_[h];
      if (i < 0) continue;
      owned_[owned++] = points_[i];
      if (points_[i] < LineRecord::kKeyless) continue;
      add_set(depth, through);
      for (int other : rows_at(i)) merged_.list(index[other], sets_);
    }
    LineRecord record{line_path_, {owned_.data(), owned}, sets_, {}, {}};
    if (points > 1)
      record.points = {points_.data(), points}, record.hashes = {hashes_.data(), keyless};
    if (points > 1 || owned > 0) record.append_to(text);
  }

  // Records the one vertex of a central flat. It has no edge here, so the flat's last rows may
  // stand in for the rest of a path, whether or not they are independent.
  void record_centre(int depth, Buffer& text) {
    const Flat<Int>& flat = stack_[depth];
    for (size_t at = 0; at < flat.guards.size(); at += flat.width())
      if (flat.guards[at] < 0) return;
    containing_.assign(flat.index.begin(), flat.index.begin() + flat.rows);
    const Summary through = begin_record(depth);
    for (int k = 1; k < flat.free; ++k) line_path_[depth + k - 1] = flat.index[flat.rows - k];
    const Word centre = point(flat.index[flat.rows - flat.free], through);
    if (centre >= LineRecord::kKeyless) add_set(depth, through);
    LineRecord{line_path_, {&centre, 1}, sets_, {}, {}}.append_to(text);
  }

  // Notes the path to the flat at `depth`. Returns the rows of that flat and of `containing_`.
  Summary begin_record(int depth) {
    std::copy_n(this->path_.begin(), depth, line_path_.begin());
    sets_.clear();
    Summary rows = levels_[depth].containing;
    for (int row : containing_) rows += merged_.summary(row);
    return rows;
  }

  // Returns what a record calls the point with this last row, and with these rows through it.
  Word point(int last, Summary through) const {
    return last | (has_keys_ && through.size == line_path_.size() + 1 ? 0 : LineRecord::kKeyless);
  }

  // Starts the set of a vertex in `sets_`, with the rows that begin_record has returned.
  void add_set(int depth, Summary through) {
    sets_.push_back(through.hash), sets_.push_back(through.size);
    for (int k = 0; k <= depth; ++k)
      for (int row : stack_[k].containing) merged_.list(row, sets_);
    for (int row : containing_) merged_.list(row, sets_);
  }

  // The point of the current line at which some row is the last to cross, or −1 if there is none.
  struct Owned {
    int point;
    Summary through;
  };

  const bool for_graph_;
  Interrupts& interrupts_;
  A arithmetic_;
  Segment<A> segment_;
  LineOrder<A> order_;
  const bool has_keys_;
  RowClasses<A> classes_;
  MergedRows merged_;
  std::vector<Level> levels_;

  // The rest is scratch space, mostly for the current line.
  RowList kept_;
  std::vector<Form<Int>> forms_;
  std::vector<int> crossing_, containing_, starts_;
  std::vector<Owned> point_of_row_;
  std::vector<Word> line_path_, owned_, points_, hashes_, sets_;  // The lists of its LineRecord.
  std::vector<Form<Int>> outputs_;
  std::vector<Int> point_;
  std::vector<size_t> printed_points_;  // How many each line of the current task has printed.
  std::string rows_;
};

}  // namespace

std::shared_ptr<Tree> edge_tree(Problem problem, bool for_graph, i64 least_bits,
                                Interrupts& interrupts) {
  if (for_graph) problem.outputs.clear();
  const bool is_padded = problem.dimension < 2;
  pad_with_axes(problem, 2 - problem.dimension);
  const i64 bits = std::max(least_bits, minor_bits(problem));
  const EdgeRules rules{bits, for_graph, is_padded};
  auto make = [&]<class A>(Flat<typename A::Int> root) -> std::shared_ptr<Tree> {
    if (!root.has_full_rank()) return make_forest({}, {});
    return make_flat_tree<EdgeSearch<A>>(std::move(root), rules, int(problem.hyperplanes.size()));
  };
  return in_fastest_arithmetic<Word50, Word128, Gmp>(problem, bits, interrupts, make);
}

}  // namespace zerove
