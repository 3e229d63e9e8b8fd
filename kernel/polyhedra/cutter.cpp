#include "polyhedra/cutter.hpp"

#include <thread>

#include "polyhedra/close_corners.hpp"
#include "polyhedra/corner_list.hpp"
#include "run/memory.hpp"

namespace zerove {

// Rows are numbered in the order of cutting here, and `input_numbers` translates them back.
class Cutter::AnyCell : public std::enable_shared_from_this<AnyCell> {
 public:
  virtual ~AnyCell() = default;
  // Cuts by one more row, as Cell::cut does, and returns the plan unless nothing was cut off. If
  // `start` is not kNoIndex, the search for negative corners begins there.
  virtual const CutPlan* cut(const std::vector<Big>& row, Index start, bool is_last,
                             Team& team) = 0;
  virtual const Skeleton& skeleton() const = 0;
  virtual void split_neighbours(Index corner, std::vector<Index>& lower, std::vector<Index>& higher,
                                Interrupts& interrupts) const = 0;
  virtual void round(Index corner, std::span<double> out) const = 0;
  // Sets `out` to the values of the problem's outputs at a corner.
  virtual void outputs_at(Index corner, std::vector<Big>& out) const = 0;
  // Returns the corners of this kind at which no guard is negative.
  virtual std::vector<Index> select(Kind kind, Interrupts& interrupts) const = 0;
  virtual std::shared_ptr<CornerList> list(Kind kind, const std::vector<int>& input_numbers,
                                           Interrupts& interrupts) const = 0;
  virtual std::vector<std::vector<int>> rows_at_close_corners(double distance,
                                                              Interrupts& interrupts) const = 0;

  const char* arithmetic_name = "";
};

namespace {

// A cell together with the problem's forms, all in the arithmetic `A`.
template <class A>
class CellInArithmetic : public Cutter::AnyCell {
  using Int = typename A::Int;

 public:
  CellInArithmetic(const Problem& problem, const Matrix& simplex_rows, const Matrix& simplex,
                   CornerScaling scaling)
      : rows_(simplex_rows),
        guards_(problem.guards),
        outputs_(problem.outputs),
        cell_(rows_, simplex, scaling) {
    arithmetic_name = A::kName;
  }

  const CutPlan* cut(const std::vector<Big>& entries, Index start, bool is_last,
                     Team& team) override {
    const Index row = Index(rows_.size());
    rows_.append(entries);
    if (start != kNoIndex) cell_.start_at(start);
    const CutResult result = cell_.cut(row, is_last, team);
    if (result == CutResult::touches) touching_rows_.push_back(row);
    return result == CutResult::cuts ? &cell_.plan() : nullptr;
  }

  const Skeleton& skeleton() const override { return cell_.skeleton(); }

  void split_neighbours(Index corner, std::vector<Index>& lower, std::vector<Index>& higher,
                        Interrupts& interrupts) const override {
    cell_.split_neighbours(corner, lower, higher, interrupts);
  }

  void round(Index corner, std::span<double> out) const override {
    to_unit_vector(cell_.coordinates(corner), out);
  }

  void outputs_at(Index corner, std::vector<Big>& out) const override {
    outputs_.evaluate_all(out, cell_.coordinates(corner));
  }

  std::vector<Index> select(Cutter::Kind kind, Interrupts& interrupts) const override {
    std::vector<Index> corners;
    Int value{};
    for (Index i = 0; i < cell_.skeleton().index_limit(); ++i) {
      if (!cell_.skeleton()[i].exists) continue;
      interrupts.tick(16 * (1 + guards_.size()));
      outputs_.evaluate(value, 0, cell_.coordinates(i));
      bool is_kept = kind == Cutter::Kind::all || (value > 0) == (kind == Cutter::Kind::vertices);
      for (size_t g = 0; g < guards_.size() && is_kept; ++g)
        guards_.evaluate(value, g, cell_.coordinates(i)), is_kept = value >= 0;
      if (is_kept) corners.push_back(i);
    }
    return corners;
  }

  std::shared_ptr<CornerList> list(Cutter::Kind kind, const std::vector<int>& input_numbers,
                                   Interrupts& interrupts) const override {
    auto list = std::make_shared<CellCornerList<A>>();
    list->owner = shared_from_this(), list->cell = &cell_, list->outputs = &outputs_;
    list->corners = select(kind, interrupts);
    list->size = list->corners.size();
    list->fits_word50 = std::is_same_v<Int, i64>;
    std::vector<int> through;
    Int value{};
    for (Index i : list->corners) {
      interrupts.tick(64 * (outputs_.size() + touching_rows_.size()));
      through.clear();
      for (const auto* rows : {&cell_.skeleton()[i].rows, &cell_.skeleton().equations()})
        for (Index row : *rows) through.push_back(input_numbers[row]);
      for (Index row : touching_rows_)
        if (rows_.evaluate(value, row, cell_.coordinates(i)); value == 0)
          through.push_back(input_numbers[row]);
      list->incidence.add(through);
      if constexpr (std::is_same_v<Int, i64>)
        for (size_t j = 0; j < outputs_.size(); ++j)
          if (outputs_.evaluate(value, j, cell_.coordinates(i)); magnitude(value) >> Word50::kBits)
            list->fits_word50 = false;
    }
    const int hyperplanes = 1 + *std::max_element(input_numbers.begin(), input_numbers.end());
    list->order = list->incidence.tree_order(hyperplanes, interrupts);
    return list;
  }

  std::vector<std::vector<int>> rows_at_close_corners(double distance,
                                                      Interrupts& interrupts) const override {
    const Skeleton& skeleton = cell_.skeleton();
    std::vector<std::vector<int>> found;
    for (const auto& [one, other] : close_corners(cell_, distance, interrupts)) {
      const auto &a = skeleton[one].rows, &b = skeleton[other].rows;
      auto& rows = found.emplace_back(skeleton.equations().begin(), skeleton.equations().end());
      std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(rows));
    }
    return found;
  }

 private:
  SparseForms<Int> rows_;
  const SparseForms<Int> guards_, outputs_;
  Cell<A> cell_;
  // These rows touched the cell without cutting it. The skeleton does not record them, but they may
  // pass through final corners, so `list` evaluates them again.
  std::vector<Index> touching_rows_;
};

// These are the bits beside the sign in one machine word, and in two.
constexpr i64 kOneWord = Word64::kBits, kTwoWords = Word128::kBits;

// Compares two rows lexicographically.
bool is_before(const std::vector<Big>& a, const std::vector<Big>& b) {
  for (size_t j = 0; j < a.size(); ++j)
    if (const int order = cmp(a[j], b[j])) return order < 0;
  return false;
}

// Returns how many bits longer than a corner's coordinates the value of a form there can be.
i64 growth_bits(const Problem& problem) {
  i64 bits = 0;
  for (const Matrix* matrix : {&problem.hyperplanes, &problem.guards, &problem.outputs})
    for (const auto& row : *matrix) {
      i64 longest = 0, terms = 0;
      for (const Big& x : row) longest = std::max(longest, bit_length(x)), terms += x != 0;
      bits = std::max<i64>(bits, longest + std::bit_width(u64(terms)));
    }
  return bits;
}

}  // namespace

Cutter::Cutter(Problem problem, Order order, std::vector<double> doubles, i64 least_bits)
    : problem_(std::move(problem)),
      order_(order),
      least_bits_(least_bits),
      rows_(problem_.dimension + 1, std::move(doubles), std::move(problem_.hyperplanes)) {
  if (!problem_.repeats.empty()) problem_.repeats.resize(rows_.size());
}
Cutter::~Cutter() { discard_cell(); }

// Freeing millions of corners takes seconds, and Ctrl-C must not wait for that. So a large cell is
// freed on a thread of its own.
void Cutter::discard_cell() {
  constexpr size_t kFewCorners = 50'000;
  try {
    if (corners > kFewCorners && cell_) std::thread([cell = std::move(cell_)] {}).detach();
  } catch (const std::exception&) {
    // No thread could be started, so this thread frees the cell.
  }
  cell_.reset();
}

// Orders the rows as far as that is done in advance, and bounds the lengths of the numbers.
void Cutter::prepare(Interrupts& interrupts) {
  Problem bounding = problem_;
  if (order_ == Order::lexicographic) {
    sort_rows(interrupts);
    bounding.hyperplanes = rows_.integer_rows();
  } else {
    input_numbers_.resize(rows_.size());
    std::iota(input_numbers_.begin(), input_numbers_.end(), 0);
    const std::vector<Big> longest(rows_.width(), Big(1) << rows_.longest_bits());
    bounding.hyperplanes.assign(rows_.width(), longest);
  }
  rows = input_numbers_.size();
  // The longest number is a height, which is a sum of one minor for each row of the simplex.
  minor_bits_ = std::max<i64>(least_bits_, minor_bits(bounding) + std::bit_width(rows_.width()));
  if (minor_bits_ > kOneWord) growth_bits_ = growth_bits(bounding);
  find_simplex(interrupts);
}

// Leaves out the rows that repeat another, and sorts the rest.
void Cutter::sort_rows(Interrupts& interrupts) {
  const Matrix& input = rows_.integer_rows();
  std::vector<bool> is_repeat(input.size());
  for (const auto& copies : problem_.repeats)
    for (int h : copies) is_repeat[h] = true;
  input_numbers_.clear();
  for (size_t h = 0; h < input.size(); ++h)
    if (!is_repeat[h]) input_numbers_.push_back(int(h));
  std::stable_sort(input_numbers_.begin(), input_numbers_.end(), [&](int a, int b) {
    return interrupts.tick(32), is_before(input[a], input[b]);
  });
}

// Finds the simplex of the first independent rows, and moves those rows to the front.
void Cutter::find_simplex(Interrupts& interrupts) {
  auto row_at = [&](size_t k) {
    return k < input_numbers_.size() ? &rows_[input_numbers_[k]] : nullptr;
  };
  Simplex simplex = first_simplex(row_at, rows_.width(), interrupts);
  simplex_rows_.clear();
  for (size_t i = 0; i < simplex.rows.size(); ++i) {
    const auto chosen = input_numbers_.begin() + simplex.rows[i];
    simplex_rows_.push_back(rows_[*chosen]);
    std::rotate(input_numbers_.begin() + i, chosen, chosen + 1);
  }
  simplex_numbers_.assign(input_numbers_.begin(), input_numbers_.begin() + rows_.width());

  // The form that gives the heights (see Cell) is the sum of the simplex's rows. At corner i, only
  // row i adds anything to that sum.
  Big height;
  for (size_t i = 0; i < simplex.corners.size(); ++i) {
    dot(height, simplex_rows_[i], simplex.corners[i]);
    simplex.corners[i].push_back(height);
  }
  simplex_ = std::move(simplex.corners);
}

// Makes the cell of the simplex, in the cheapest arithmetic that has not overflowed yet.
//
// If the bound on the minors fits a machine word, corners can hold minors, which needs no gcds and
// cannot overflow. But the corners of structured input stay far below that bound when they are
// divided by their gcds. So words that are too narrow for the bound are worth a try, with every new
// corner checked. docs/internals/polyhedra.md shows that all values then fit.
void Cutter::start_cell() {
  rows_done = corners = simplex_.size();
  const i64 bound = minor_bits_, growth = growth_bits_;
  Matrix divided = simplex_;
  for (auto& corner : divided) make_primitive(corner);
  // If gcds shorten the simplex by a quarter, they will probably pay for later corners as well.
  const bool gcds_pay = longest_entry_bits(divided) < longest_entry_bits(simplex_) * 3 / 4;

  auto start_in = [&]<class A>(CornerScaling scaling) {
    cell_ = std::make_shared<CellInArithmetic<A>>(
        problem_, simplex_rows_, scaling.holds_minors ? simplex_ : divided, scaling);
  };
  auto may_try = [&](i64 bits) {
    word_bits_ = bits;
    return bits > std::max(overflowed_bits_, least_bits_) &&
           longest_entry_bits(divided) + growth <= bits;
  };
  if (bound <= kOneWord) return start_in.operator()<Word64>({bound, true});
  if (may_try(kOneWord)) return start_in.operator()<Word64>({kOneWord - growth, false});
  if (bound <= kTwoWords) return start_in.operator()<Word128>({bound, true});
  if (gcds_pay && may_try(kTwoWords))
    return start_in.operator()<Word128>({kTwoWords - growth, false});
  start_in.operator()<Gmp>({bound, !gcds_pay});
}

// When a machine word overflows, all cuts are made again in a wider type.
bool Cutter::advance(int threads, size_t most_corners, std::function<void()> poll) {
  Interrupts interrupts([&, memory = MemoryGuard()] { poll(), memory.check(); });
  Team team(threads, interrupts);
  if (simplex_.empty()) prepare(team.interrupts);
  while (true) try {
      if (!cell_) {
        start_cell();
        if (order_ == Order::deepest_first) start_conflict_lists(team.interrupts);
      }
      while (rows_done < rows) {
        if (corners > most_corners) return false;
        conflicts_ ? cut_by_the_deepest_row(team) : cut_by_the_next_sorted_row(team);
        corners = cell_->skeleton().size();
      }
      return true;
    } catch (const Overflow&) {
      cell_.reset();
      overflowed_bits_ = word_bits_;
    } catch (const std::bad_alloc&) {
      cell_.reset();  // Free the cell at once, so that there is memory to report the error.
      throw;
    } catch (...) {
      discard_cell();
      throw;
    }
}

void Cutter::cut_by_the_next_sorted_row(Team& team) {
  const bool is_last = rows_done + 1 == rows && !keeps_edges_;
  cell_->cut(rows_[input_numbers_[rows_done]], kNoIndex, is_last, team);
  ++rows_done;
}

void Cutter::start_conflict_lists(Interrupts& interrupts) {
  input_numbers_ = simplex_numbers_, positions_.clear(), problem_.repeats.clear();
  auto round = [this](Index corner, std::span<double> out) { cell_->round(corner, out); };
  conflicts_.emplace(rows_, simplex_numbers_, round, interrupts);
  rows_done = rows - conflicts_->waiting();
}

void Cutter::cut_by_the_deepest_row(Team& team) {
  const auto [row, corner] = conflicts_->pick();
  if (corner != kNoIndex || !note_if_repeated(row)) {
    input_numbers_.push_back(int(row));
    const bool is_last = conflicts_->waiting() == 0 && !keeps_edges_;
    if (const CutPlan* plan = cell_->cut(rows_[row], corner, is_last, team))
      conflicts_->update(*plan, team.interrupts);
  }
  rows_done = rows - conflicts_->waiting();
}

// Says whether a row repeats one that has had its turn, and then adds it to the problem's repeats.
// The last copy stands for the others, as it does in the Zero tree.
bool Cutter::note_if_repeated(Index row) {
  while (positions_.size() < input_numbers_.size())
    positions_.emplace(rows_[input_numbers_[positions_.size()]], positions_.size());
  const auto found = positions_.find(rows_[row]);
  if (found == positions_.end()) return false;
  auto& repeats = problem_.repeats;
  repeats.resize(rows_.size());
  int &last = input_numbers_[found->second], other = int(row);
  if (other > last) std::swap(other, last), repeats[last].swap(repeats[other]);
  repeats[last].push_back(other);
  return true;
}

const Cutter::AnyCell& Cutter::finished_cell() const {
  if (!cell_ || rows_done < rows) throw std::logic_error("the cutter has not finished");
  return *cell_;
}

const char* Cutter::arithmetic() const { return finished_cell().arithmetic_name; }

const Skeleton& Cutter::skeleton() const { return finished_cell().skeleton(); }

std::vector<bool> Cutter::rays(Interrupts& interrupts) const {
  std::vector<bool> is_ray(skeleton().index_limit());
  for (Index corner : finished_cell().select(Kind::rays, interrupts)) is_ray[corner] = true;
  return is_ray;
}

std::vector<bool> Cutter::rows_that_start_with_zero(Interrupts& interrupts) {
  std::vector<bool> does;
  for (int row : input_numbers_)
    interrupts.tick(64 * (problem_.dimension + 1)), does.push_back(rows_[row][0] == 0);
  return does;
}

void Cutter::split_neighbours(Index corner, std::vector<Index>& lower, std::vector<Index>& higher,
                              Interrupts& interrupts) const {
  finished_cell().split_neighbours(corner, lower, higher, interrupts);
}

size_t Cutter::count(Kind kind, Interrupts& interrupts) const {
  return finished_cell().select(kind, interrupts).size();
}

std::vector<std::vector<int>> Cutter::rows_at_close_corners(double distance,
                                                            Interrupts& interrupts) const {
  auto found = finished_cell().rows_at_close_corners(distance, interrupts);
  for (auto& rows : found)
    for (int& row : rows) row = input_numbers_[row];
  return found;
}

Matrix Cutter::sorted_corners(Team& team) const {
  const AnyCell& cell = finished_cell();
  const std::vector<Index> selected = cell.select(Kind::all, team.interrupts);
  Matrix found(selected.size());
  const double work = double(problem_.outputs.size() * (100 + minor_bits_));
  team.for_each(found.size(), work, [&](size_t first, size_t stop, Interrupts& interrupts) {
    for (size_t i = first; i < stop; ++i)
      interrupts.tick(i64(work)), cell.outputs_at(selected[i], found[i]), make_primitive(found[i]);
  });
  std::sort(found.begin(), found.end(), [&](const auto& a, const auto& b) {
    return team.interrupts.tick(32), is_before(a, b);
  });
  return found;
}

std::shared_ptr<CornerList> Cutter::list(Kind kind, Interrupts& interrupts) const {
  auto list = finished_cell().list(kind, input_numbers_, interrupts);
  if (list->size > INT_MAX) throw std::bad_alloc();  // A Path counts the corners in an int.
  list->legend = {INT_MAX, problem_.repeats};
  return list;
}

}  // namespace zerove
