#include "flats/modular/modular_restriction.hpp"

#include <iterator>
#include <numeric>

namespace zerove {

// Returns the last column of the normal that is not zero, or 0 if there is none.
int ModularRestriction::last_column(const u64* row, int width) const {
  int column = width - 1;
  while (column > 0 && field_.is_zero(row + column * limbs())) --column;
  return column;
}

int ModularRestriction::make_root(const Problem& problem, Flat<u64>& root, RowFacts& facts) {
  const int rows = int(problem.hyperplanes.size());
  width_ = problem.dimension + 1;
  cells_.resize(size_t(rows) * width_ * limbs());
  for (int h = 0; h < rows; ++h) {
    interrupts_.tick(64 * width_ * limbs());
    for (int j = 0; j < width_; ++j) field_.assign(cell(h, j), problem.hyperplanes[h][j]);
  }
  std::vector<int> index(rows);
  std::iota(index.begin(), index.end(), 0);
  return finish_root(index, root, facts);
}

int ModularRestriction::make_local_root(const Flat<u64>& projective, const std::vector<int>& index,
                                        Flat<u64>& root, RowFacts& facts) {
  const size_t stride = projective.width() * limbs();
  width_ = projective.width() + 1;
  cells_.assign(index.size() * width_ * limbs(), 0);
  for (int h = 0; h < int(index.size()); ++h)
    std::copy_n(&projective.crossing[projective.position(index[h]) * stride], stride, cell(h, 1));
  return finish_root(index, root, facts);
}

// Makes a root of the rows in `cells_`, which have these indices, and returns its rank.
int ModularRestriction::finish_root(const std::vector<int>& index, Flat<u64>& root,
                                    RowFacts& facts) {
  const int rows = int(index.size());
  int rank = 0;
  for (int s = 0; s < rows; ++s) {
    const int column = last_column(cell(s, 0), width_);
    if (column == 0 && field_.is_zero(cell(s, 0))) root.containing.push_back(index[s]);
    if (column <= rank) continue;
    if (++rank < column)
      for (int h = s; h < rows; ++h)
        std::swap_ranges(cell(h, rank), cell(h, rank + 1), cell(h, column));
    make_axis(s, rank, rows);
  }
  facts.sources.resize(rows);
  std::iota(facts.sources.begin(), facts.sources.end(), 0);
  scale_rows(rows);
  merge_rows(index, root, facts);
  return rank;
}

void ModularRestriction::make_projective(Flat<u64>& root, int rank, bool is_central,
                                         int infinity) const {
  const size_t from = root.width() * limbs(), stride = (rank + !is_central) * limbs();
  std::vector<u64> cells((root.rows + !is_central) * stride);
  for (int h = 0; h < root.rows; ++h)
    std::copy_n(&root.crossing[h * from + is_central * limbs()], stride, &cells[h * stride]);
  if (!is_central) {
    field_.assign(&cells[root.rows++ * stride], 1);
    root.index.push_back(infinity);
  }
  root.crossing = std::move(cells);
  root.free = rank - is_central, root.bound = root.rows;
}

// Changes the coordinates so that row s is zero outside `column`. The rows before s are zero in
// that column, and so stay as they are.
void ModularRestriction::make_axis(int s, int column, int rows) {
  factors_.assign(cell(s, column), cell(s, column + 1));
  field_.invert_all(factors_, interrupts_);
  std::vector<u64> ratio(limbs());
  for (int j = 0; j < width_; ++j) {
    if (j == column || field_.is_zero(cell(s, j))) continue;
    field_.multiply(ratio.data(), cell(s, j), factors_.data());
    for (int h = s; h < rows; ++h) {
      interrupts_.tick(limbs() * limbs());
      field_.subtract_product(cell(h, j), cell(h, j), cell(h, column), ratio.data());
    }
  }
}

void ModularRestriction::restrict(const Flat<u64>& parent, ModularPencil& pencil, int s, int rows,
                                  Flat<u64>& child, RowFacts& facts) {
  // A pencil is worth knowing if it has three quarters of at least this many rows.
  constexpr int kLeastRows = 64;
  pencil.needed_rows(s, rows, facts.sources);
  restrict_sources(parent, s, child, facts);
  if (rows < kLeastRows || 4 * (child.rows - 1) > rows || pencil.has(s)) return;
  if (4 * largest_pencil(s, child, facts).size() < 3 * size_t(rows)) return;
  // The pencil may have more members after the first `rows` rows.
  Flat<u64> whole;
  RowFacts of_whole;
  pencil.needed_rows(s, parent.rows, of_whole.sources);
  restrict_sources(parent, s, whole, of_whole);
  pencil.assign(largest_pencil(s, whole, of_whole), parent.rows);
}

void ModularRestriction::restrict_all(const Flat<u64>& parent, int s, Flat<u64>& child,
                                      RowFacts& facts) {
  facts.sources.resize(parent.rows);
  std::iota(facts.sources.begin(), facts.sources.end(), 0);
  restrict_sources(parent, s, child, facts);
}

// Returns the parent's rows in the largest pencil with row s. The child of that row must have just
// been made, from an unbroken run of first rows. Those that do not cross it are parallel to row s,
// and each class of the others shares a flat with row s.
std::vector<int> ModularRestriction::largest_pencil(int s, const Flat<u64>& child,
                                                    const RowFacts& facts) const {
  std::vector<int> largest, members;
  std::set_difference(facts.sources.begin(), facts.sources.end(), crossing_.begin(),
                      crossing_.end(), std::back_inserter(largest));
  std::erase(largest, s);
  for (int h = 0; h < child.rows; ++h) {
    members.clear();
    for (int k = facts.last[h]; k >= 0; k = facts.earlier[k]) members.push_back(k);
    if (members.size() > largest.size()) largest.swap(members);
  }
  largest.push_back(s);
  return largest;
}

// Row s has a 1 in its last non-zero column r. A multiple of it clears that column in each other
// row, and the column is then dropped. Row s itself becomes zero, and so does not cross the child.
void ModularRestriction::restrict_sources(const Flat<u64>& parent, int s, Flat<u64>& child,
                                          RowFacts& facts) {
  const size_t size = limbs(), stride = parent.width() * size;
  const u64* const entering = parent.crossing.data() + s * stride;
  const int r = last_column(entering, parent.width()), rows = int(facts.sources.size());
  width_ = parent.free;
  cells_.resize(size_t(rows) * width_ * size);
  for (int h = 0; h < rows; ++h) {
    const u64* const row = parent.crossing.data() + facts.sources[h] * stride;
    interrupts_.tick(stride * size);
    for (int j = 0; j < r; ++j)
      field_.subtract_product(cell(h, j), row + j * size, row + r * size, entering + j * size);
    for (int j = r; j < width_; ++j) field_.copy(cell(h, j), row + (j + 1) * size);
  }
  scale_rows(rows);
  merge_rows(parent.index, child, facts);
}

// Lists the rows that cross the flat, and divides each by its last non-zero entry.
void ModularRestriction::scale_rows(int rows) {
  crossing_.clear(), leads_.clear();
  factors_.resize(rows * limbs());
  for (int h = 0; h < rows; ++h) {
    const int lead = last_column(cell(h, 0), width_);
    if (lead == 0 && (space_ == Space::affine || field_.is_zero(cell(h, 0)))) continue;
    field_.copy(&factors_[crossing_.size() * limbs()], cell(h, lead));
    crossing_.push_back(h), leads_.push_back(lead);
  }
  factors_.resize(crossing_.size() * limbs());
  field_.invert_all(factors_, interrupts_);
  for (size_t k = 0; k < crossing_.size(); ++k) {
    interrupts_.tick(width_ * limbs() * limbs());
    for (int j = 0; j <= leads_[k]; ++j)
      field_.multiply(cell(crossing_[k], j), cell(crossing_[k], j), &factors_[k * limbs()]);
  }
}

// Gives the flat the last row of each class of equal rows. `index` has the parent's indices.
void ModularRestriction::merge_rows(const std::vector<int>& index, Flat<u64>& flat,
                                    RowFacts& facts) {
  constexpr u64 kHashFactor = 0xbf58476d1ce4e5b9;
  const size_t stride = width_ * limbs();
  const KeyTable table = store_.fresh(int(facts.sources.size()) + 1);
  facts.earlier.resize(facts.sources.size());
  // At first, `last` marks the rows that a later one equals.
  facts.last.assign(facts.sources.size(), 0);
  for (int h : crossing_) {
    const u64* const row = cell(h, 0);
    u64 key = 0;
    for (size_t at = 0; at < stride; at += limbs()) key = (key + row[at]) * kHashFactor;
    int other = table.insert(key ^ key >> 32, h);
    while (other >= 0 && !std::equal(row, row + stride, cell(other, 0))) other = table.next(other);
    facts.earlier[h] = std::max(other, -1);
    if (other >= 0) facts.last[other] = 1;
  }
  flat.free = width_ - 1;
  flat.index.clear();
  flat.crossing.resize(crossing_.size() * stride);
  for (int h : crossing_) {
    if (facts.last[h]) continue;
    std::copy_n(cell(h, 0), stride, &flat.crossing[flat.index.size() * stride]);
    facts.last[flat.index.size()] = h;
    flat.index.push_back(index[facts.sources[h]]);
  }
  flat.first = 0;
  flat.bound = flat.rows = int(flat.index.size());
  facts.pencil.forget();
  facts.first_entry.assign(width_, 0);
  for (int column = 0; column < width_; ++column)
    for (int& h = facts.first_entry[column]; h < flat.rows && is_zero(flat, h, column);) ++h;
}

}  // namespace zerove
