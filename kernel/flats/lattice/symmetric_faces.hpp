// The search that counts faces with symmetry. The faces within a flat are the regions of the rows
// that cross it. So this search counts those in one flat of each orbit, and multiplies by the
// orbit's size. docs/internals/faces.md gives the formulas.
#pragma once

#include "flats/symmetry/group_order.hpp"
#include "flats/symmetry/local_descent.hpp"

namespace zerove {

// The root is projective, and has a dimension of at least 2. It is the arrangement itself if that
// is central. Otherwise its last row is the hyperplane at infinity, which lies beyond its bound.
// The search ends at the lines, because the number of points follows from the other numbers.
template <class A>
class SymmetricFaces : public LocalDescent<A> {
 public:
  using Int = typename A::Int;

  SymmetricFaces(const Flat<Int>& root, const Symmetry& symmetry, const Style&,
                 Interrupts& interrupts)
      : LocalDescent<A>(root, symmetry, root.free - 1, kTestSize + root.rows, interrupts),
        group_(symmetry.group),
        is_central_(root.bound == root.rows) {}

  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    sections_.assign(this->leaves_ + 1, std::vector<Big>(stack_[0].width()));
    if (range.start.empty()) add(0, 0, printer);
    walk(*this, range, [&](int depth, int s, bool whole) {
      if (whole && this->gives_up(range, depth, s, printer, allowance)) return Step::halt;
      if (!this->enter(depth, s)) return Step::skip;
      if (whole || this->path(depth, s) >= range.start) add(depth + 1, s, printer);
      return this->is_leaf(depth, s) ? Step::skip : Step::enter;
    });
    return 0;
  }

  // Returns the last run's share of the faces, the bounded faces and the flats, by codimension. A
  // share may be negative.
  std::string tally() const {
    const auto w = whitney_numbers();
    const size_t size = w.size();
    std::vector<Big> counts(3 * size);
    for (size_t k = 0; k < size; ++k) {
      Big &faces = counts[k], &bounded = counts[size + k], &flats = counts[2 * size + k];
      for (size_t j = k; j < size; ++j) faces += w[k][j], bounded = w[k][j] - bounded;
      flats = w[k][k];
    }
    return tally_of(counts);
  }

 private:
  using Base = LocalDescent<A>;
  using Base::local_;
  using Base::stack_;

  // Testing one flat costs about as much as finding this many vertices in a plain search.
  static constexpr double kTestSize = 50;

  // Entry (k, j) is the sum of |μ(X, Y)| over all flats X of rank k and Y of rank j.
  std::vector<std::vector<Big>> whitney_numbers() const {
    const size_t searched = sections_.size(), size = stack_[0].width() + is_central_;
    std::vector w(size, std::vector<Big>(size));
    for (size_t k = 0; k < searched; ++k)
      for (size_t j = k; j < sections_[k].size(); ++j) {
        w[k][j] += sections_[k][j];
        if (is_central_) w[k][j + 1] += sections_[k][j];  // This multiplies by 1 + t.
      }
    // For each Y but the whole space, the values μ(X, Y) add up to zero, and μ(Y, Y) is 1.
    for (size_t j = searched; j < size; ++j) {
      for (size_t k = 0; k < j; ++k) w[j][j] = w[k][j] - w[j][j];
      w[j].back() = w[j][j];  // Each line of a central arrangement has just the apex on it.
    }
    return w;
  }

  // Adds the orbit of the flat at `depth`, to which row s of its parent has just led.
  void add(int depth, int s, Printer& printer) {
    const Big& orbit_size = this->orbit_sizes_[depth];
    Big* sums = &sections_[depth][depth];
    if (stack_[depth].free == 1) {
      sums[0] += orbit_size, sums[1] += orbit_size * (stack_[depth].rows - 1);
      return;
    }
    for (const Big& b : section(depth, s, printer)) *sums++ += orbit_size * b;
  }

  // Returns the coefficients of an affine section of the rows that cross the flat at `depth`.
  std::vector<Big> section(int depth, int s, Printer& printer) {
    const Flat<Int>& flat = stack_[depth];
    local_.assign(flat, std::span(flat.index.data(), flat.rows));
    const bool is_symmetric = group_.order() >= this->orbit_sizes_[depth] * Base::kLeastSymmetries;
    auto b = local_.coefficients(is_symmetric ? Base::kPlainPolls : -1, printer);
    if (!b) {
      Group group = depth ? on_crossing_rows(this->stabiliser(depth, s), depth) : group_;
      if (group.order() >= Base::kLeastSymmetries)
        return this->local_section(std::move(group), printer);
      b = local_.coefficients(-1, printer);
    }
    b->pop_back();
    for (size_t k = 1; k < b->size(); ++k) (*b)[k] -= (*b)[k - 1];  // This divides by 1 + t.
    return std::move(*b);
  }

  // Returns the group by which the stabiliser of the flat at `depth` permutes the flat's merged
  // rows. Each of those goes by its own index, and all other input rows stay fixed.
  Group on_crossing_rows(const Group& stabiliser, int depth) {
    const Members& members = this->members_[depth];
    Permutation identity(group_.points());
    std::iota(identity.begin(), identity.end(), 0);
    std::vector<RowNumber> merged, merged_into(group_.points());
    for (int h = 0; h < stack_[depth].rows; ++h) {
      merged.push_back(members[h].back());
      for (RowNumber row : members[h]) merged_into[row] = merged.back();
    }
    std::vector generators(stabiliser.generators(), identity);
    for (size_t i = 0; i < generators.size(); ++i)
      for (RowNumber row : merged) generators[i][row] = merged_into[stabiliser.generator(i)[row]];
    const Big order = group_order(group_.points(), generators, merged, this->interrupts_);
    return Group(group_.points(), generators, order, this->interrupts_);
  }

  const Group& group_;
  const bool is_central_;
  // Entry (k, k + i) is the sum of coefficient i of the sections of all flats of rank k.
  std::vector<std::vector<Big>> sections_;
};

}  // namespace zerove
