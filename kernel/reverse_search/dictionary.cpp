#include "reverse_search/dictionary.hpp"

#include <cmath>

#include "lanes/processor.hpp"
#include "reverse_search/column_pivot.hpp"

namespace zerove {

Dictionary::Dictionary(const Forms& forms, int rows, i64 least_bits, Interrupts& interrupts)
    : basis(forms.basis),
      cobasis(forms.cobasis),
      family_(new Family{rows, least_bits, interrupts, chosen_lanes(), {}, basis}) {
  for (int j = 0; j < columns(); ++j) {
    interrupts.tick(8 * rows);
    Column& column = *columns_.emplace_back(spare_column());
    Big* const entries = column.new_bigs();
    for (int i = 0; i < rows; ++i) entries[i] = forms.rows[i][j];
    column.finish_bigs();
  }
}

int Dictionary::minor_sign(int a, int b, int j, int k) const {
  // "Reverse search" in docs/internals/error-bounds.md derives this.
  constexpr double kMinorError = 0x1p-47;
  const Column &x = *columns_[j], &y = *columns_[k];
  const double left = x.rounded()[a] * y.rounded()[b], right = x.rounded()[b] * y.rounded()[a];
  const double size = std::abs(left) + std::abs(right);
  if (x.is_rounded_well() && y.is_rounded_well() && std::abs(left - right) > kMinorError * size)
    return left > right ? 1 : -1;
  if (size == 0) return 0;
  if (std::max(x.largest(), y.largest()) < 0x1p50) {
    auto word = [](const Column& column, int row) { return i128(i64(column.rounded()[row])); };
    return zerove::sign(word(x, a) * word(y, b) - word(x, b) * word(y, a));
  }
  thread_local Big n[5];
  x.get(n[0], a), y.get(n[1], b), x.get(n[2], b), y.get(n[3], a);
  family_->interrupts.tick(8 + limbs(n[0]) * limbs(n[1]));
  cross(n[4], n[0], n[1], n[2], n[3]);
  return sgn(n[4]);
}

bool Dictionary::is_degenerate() const {
  // Subtracting 1 from the bits of a magnitude sets the top bit only if the magnitude is zero.
  // Unlike a search for a zero, this loop is vectorised.
  u64 signs = 0;
  for (double x : std::span(columns_[0]->rounded(), basic()))
    signs |= std::bit_cast<u64>(std::abs(x)) - 1;
  return signs >> 63;
}

std::span<const int> Dictionary::blocking_rows(int column) {
  const Column &constants = *columns_[0], &rates = *columns_[column];
  int *const rows = family_->blocking.data(), count = 0;
  if (family_->lanes && constants.is_rounded_well() && rates.is_rounded_well()) {
    const DictionaryLoops& loops = family_->lanes->dictionary;
    weights_.resize(basic() + kPadding);
    if (!std::exchange(has_weights_, true))
      loops.ratio_weights(constants.rounded(), basic(), weights_.data());
    count = loops.least_ratios(rates.rounded(), weights_.data(), basic(), rows);
  } else {
    for (int i = 0; i < basic(); ++i)
      if (rates.rounded()[i] < 0) rows[count++] = i;
  }
  return {rows, size_t(count)};
}

void Dictionary::pivot(const Dictionary& parent, Cell cell) {
  release();
  if (family_ != parent.family_) family_ = parent.family_;
  basis = parent.basis, cobasis = parent.cobasis;
  std::swap(basis[cell.row], cobasis[cell.column]);
  has_weights_ = false;
  family_->interrupts.tick(rows() * columns());

  // The row after the basic ones holds the form 1, whose constant is the determinant.
  ColumnPivot step(*parent.columns_[cell.column], cell.row, *parent.columns_[0], basic(), rows(),
                   family_->least_bits, family_->lanes, family_->interrupts);
  for (int j = 0; j < columns(); ++j) {
    Column& column = *parent.columns_[j];
    if (j != cell.column && step.keeps(column))
      columns_.push_back(parent.columns_[j]);
    else
      step(column, *columns_.emplace_back(spare_column()));
  }
}

void Dictionary::release() {
  for (std::shared_ptr<Column>& column : columns_)
    if (column.use_count() == 1) family_->spare.push_back(std::move(column));
  columns_.clear();
}

std::shared_ptr<Column> Dictionary::spare_column() {
  if (family_->spare.empty()) return std::make_shared<Column>(rows());
  std::shared_ptr<Column> column = std::move(family_->spare.back());
  family_->spare.pop_back();
  return column;
}

i64 Dictionary::work() const {
  i64 work = 0;
  for (const std::shared_ptr<Column>& column : columns_) {
    const i64 bits = column->bits();
    work += rows() * (bits <= Word50::kBits ? 1 : bits <= Word128::kBits ? 6 : 32 + bits / 4);
  }
  return work;
}

}  // namespace zerove
