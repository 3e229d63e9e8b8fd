#include "subdivision/pieces/grouped_rows.hpp"

#include <cmath>

namespace zerove {
namespace {

constexpr int kBothSigns = Splitter::kBothSigns;

// These two affect only the speed. A group that is not complete adds its terms once this many are
// waiting, so that the pieces below share that work. Its offsets then leave room for later terms
// that are this many times as large. A still larger term makes it begin again.
constexpr size_t kLeastTerms = 4;
constexpr double kRoomToGrow = 4;

}  // namespace

GroupedRows::GroupedRows(Splitter& splitter, Interrupts& interrupts)
    : splitter_(splitter),
      rows_(splitter.rows),
      layers_(rows_.layers),
      interrupts_(interrupts),
      largest_(layers_.groups.size()),
      changed_(layers_.layers.size()),
      certain_(layers_.places.size() / 64 + 1),
      derivatives_(layers_.places.size()),
      is_reached_(layers_.groups.size()) {
  rows_.grouped = this;
  for (const GroupWeights& group : layers_.groups) {
    const size_t first = terms_.size();
    progress_.push_back(
        {.unsettled = int(group.inputs.size()), .first = first, .summed = first, .end = first + 1});
    terms_.resize(first + 1 + group.inputs.size(), rows_.bias_term());
  }
  term_signs_.assign(terms_.size(), 1);
}

void GroupedRows::enter_root(Place& place) {
  go_back_to(0, 0);
  place.later.clear();
  for (size_t group = 0; group < progress_.size(); ++group)
    if (progress_[group].unsettled == 0) change(int(group));
  for (int k = layers_.size(0); k < layers_.forms(0); ++k) settle(layers_.row(0, k), kBothSigns);
}

void GroupedRows::enter_half(const Place& parent, int row, int sign, Place& place) {
  go_back_to(parent.changes, parent.sums);
  place.later = parent.later;
  settle(row, sign);
}

void GroupedRows::go_back_to(size_t changes, size_t sums) {
  for (; changes_.size() > changes; changes_.pop_back())
    progress_[changes_.back().group] = changes_.back().before;
  sums_in_use_ = sums;
}

size_t GroupedRows::find_crossing_rows(const Piece& piece, size_t layer, std::span<const int> rows,
                                       std::vector<int>& crossing, Place& place) {
  auto gets_settled = [&](int row) {
    const int sign = splitter_.sign_in(piece, row);
    if (sign != kBothSigns) settle(row, sign);
    return sign != kBothSigns;
  };
  for (int row : rows)
    if (!gets_settled(row)) crossing.push_back(row);
  std::vector<int>& later = place.later;
  std::erase_if(later, gets_settled);
  for (std::vector<int>& groups : std::span(changed_).subspan(layer + 1)) {
    for (int group : groups) {
      Progress& progress = progress_[group];
      progress.has_changed = false;
      if (progress.unsettled == 0)
        open(group, piece, later);
      else if (progress.end - progress.summed >= kLeastTerms)
        add_terms(group);
    }
    interrupts_.tick(1 + 64 * groups.size());
    groups.clear();
  }
  place.changes = changes_.size(), place.sums = sums_in_use_;

  if (!crossing.empty()) return layer;
  if (later.empty()) return layers_.layers.size() - 1;
  layer = layers_.places[*std::min_element(later.begin(), later.end())].layer;
  const auto next = std::partition(later.begin(), later.end(),
                                   [&](int row) { return row >= layers_.starts[layer + 1]; });
  crossing.assign(next, later.end()), later.erase(next, later.end());
  std::sort(crossing.begin(), crossing.end());
  return layer;
}

// Returns a group's progress, after saving it if this node has not changed it yet.
inline GroupedRows::Progress& GroupedRows::change(int group) {
  Progress& progress = progress_[group];
  if (!progress.has_changed) {
    changes_.push_back({group, progress});
    changed_[layers_.groups[group].layer].push_back(group);
    progress.has_changed = true;
  }
  return progress;
}

void GroupedRows::settle(int row, int sign) {
  const int group = layers_.places[row].group;
  settle(row, sign, group < 0 ? layers_.first_limits.largest : largest_[group]);
}

// Records a row's sign, and gives its term to each group that sums it, unless that term is zero. A
// carried row may have the sign kBothSigns, which only says that no other sign is known.
[[gnu::always_inline]] inline void GroupedRows::settle(int row, int sign, double largest) {
  rows_.signs[row] = static_cast<signed char>(sign);
  const bool has_a_term = layers_.has_a_term(row, sign);
  const bool takes_slope = (sign < 0) & !layers_.is_carried(row);
  const double* form = rows_.rounded(row).numbers;
  // The term is always written, but kept only if it counts. A branch would often be mispredicted.
  for (const RowUse& use : layers_.uses(row)) {
    Progress& progress = change(use.group);
    const size_t end = progress.end;
    --progress.unsettled, progress.largest = std::max(progress.largest, largest);
    progress.end = end + has_a_term;
    terms_[end] = {form, use.inputs[takes_slope]}, term_signs_[end] = short(sign);
  }
}

// Adds a group's waiting terms. The new sums go on top of the stack, as other pieces need the old.
void GroupedRows::add_terms(int group) {
  Progress& progress = progress_[group];
  const RoundedWeights& weights = layers_.groups[group].rounded;
  const bool begins = progress.summed == progress.first || progress.largest > progress.allowed;
  if (begins) {
    progress.summed = progress.first;
    progress.allowed = progress.largest * (progress.unsettled > 0 ? kRoomToGrow : 1);
  }
  const int count = int(progress.end - progress.summed);
  if (count == 0) return;
  const size_t size = size_t(blocks_for(weights.rows)) * FormSums::stride(layers_.width);
  sums_.grow_to(sums_in_use_ + size);
  rows_.loops.add_terms(weights, &terms_[progress.summed], count,
                        begins ? nullptr : sums_.data() + progress.sums,
                        sums_.data() + sums_in_use_, progress.allowed);
  progress.summed = progress.end, progress.sums = sums_in_use_, sums_in_use_ += size;
  interrupts_.tick(size * count / 2);
}

// Makes the forms of a group whose inputs are all settled. Its neurons that cross the piece are
// appended to `crossing`, and all its other rows are settled.
void GroupedRows::open(int group, const Piece& piece, std::vector<int>& crossing) {
  const std::vector<int>& rows = layers_.groups[group].rows;
  const size_t in_use = sums_in_use_;
  add_terms(group);
  const double largest = largest_[group] =
      rows_.loops
          .finish_sums(sums_.data() + progress_[group].sums, int(rows.size()),
                       rows_.forms_of(group), splitter_.rounded_corners(piece), certain_.data())
          .largest;
  sums_in_use_ = in_use;  // The complete sums are not needed again.
  rows_.exact.forget(group);
  interrupts_.tick(4 * rows.size() * piece.corners.size * layers_.width);

  // A row that has one sign at all corners still crosses the lines that some of them stand for.
  const bool has_lines = splitter_.has_lines(piece);
  for (size_t first = 0; first < rows.size(); first += 64) {
    const size_t count = std::min<size_t>(rows.size() - first, 64);
    auto [positive, negative, both] = certain_[first / 64];
    if (has_lines) positive = negative = 0;
    u64 unsure = ~(positive | negative | both) << (64 - count) >> (64 - count);
    if (unsure) {
      const SignMasks terms = signs_of_terms(group, first / 64);
      positive |= unsure & terms.positive & ~terms.negative;
      negative |= unsure & terms.negative & ~terms.positive;
      unsure &= terms.positive & terms.negative;
    }
    for (size_t i = 0; i < count; ++i) {
      const int row = rows[first + i];
      int sign = int(positive >> i & 1) - int(negative >> i & 1);
      if ((unsure | both) >> i & 1) [[unlikely]] {
        const bool is_carried = layers_.is_carried(row);
        sign = is_carried ? kBothSigns : sign_of_near_neuron(piece, row, both >> i & 1);
        if (sign == kBothSigns && !is_carried) {
          crossing.push_back(row);
          continue;
        }
      }
      settle(row, sign, largest);
    }
  }
}

// Returns the sign on the piece of a neuron that may be zero there, after tightening its error
// bound if that is loose beside the size of its terms. The form's own norm is no guide: it is tiny
// if the terms cancel, as in the maximum of two equal values, and then no tighter bound can help.
int GroupedRows::sign_of_near_neuron(const Piece& piece, int row, bool crosses) {
  const RowPlace& place = layers_.places[row];
  const RoundedWeights& weights = layers_.groups[place.group].rounded;
  const double size = weights.norms[place.member] * progress_[place.group].allowed +
                      weights.bias_sizes[place.member];
  if (rows_.rounded(row).numbers[FormBlock::entry_error_at(layers_.width)] >
      PieceRows::kLooseForSigns * size)
    rows_.tighten(row, PieceRows::kLooseForSigns);
  return crosses ? kBothSigns : splitter_.sign_in(piece, row);
}

// Says which of 64 members may have a positive term, and which may have a negative one. A row whose
// terms all have one sign has that sign, and a row without terms is zero.
//
// After a maximum, many rows are zero throughout the piece or on one of its walls. No error bound
// can prove their signs, and this spares them the exact forms.
SignMasks GroupedRows::signs_of_terms(int group, size_t word) const {
  const GroupWeights& weights = layers_.groups[group];
  const SignMasks* of_weights = &weights.signs[word * weights.rounded.inputs];
  SignMasks found;
  for (size_t t = progress_[group].first; t < progress_[group].end; ++t) {
    const auto [positive, negative] = of_weights[terms_[t].input];
    const u64 may_keep = -u64(term_signs_[t] != -1), may_turn = -u64(term_signs_[t] != 1);
    found.positive |= (positive & may_keep) | (negative & may_turn);
    found.negative |= (negative & may_keep) | (positive & may_turn);
  }
  return found;
}

// This visits only the groups that the row depends on, and leaves `derivatives_` all zero again.
double GroupedRows::error_by_derivatives(int row) {
  constexpr double kUnderflow = FormBlock::kUnderflowAllowance;
  constexpr size_t kRows = FormBlock::kRows;
  double error = 0;
  derivatives_[row] = 1, reached_.assign(1, layers_.places[row].group), first_rows_.clear();
  for (size_t layer = layers_.places[row].layer; layer > 0; --layer) {
    reached_next_.clear();
    for (int group : reached_) {
      const GroupWeights& own = layers_.groups[group];
      const RoundedWeights& weights = own.rounded;
      const Progress& progress = progress_[group];
      double input_error = 0;
      for (size_t t = progress.first + 1; t < progress.end; ++t) {
        const auto [form, input] = terms_[t];
        const int earlier = layers_.row(layer - 1, own.inputs[(input - 1) % own.inputs.size()]);
        input_error = std::max(input_error, form[FormBlock::entry_error_at(layers_.width)]);
        double sum = derivatives_[earlier];
        for (size_t k = 0; k < own.rows.size(); ++k)
          sum += derivatives_[own.rows[k]] *
                 weights.high[(k / kRows * weights.inputs + input) * kRows + k % kRows];
        derivatives_[earlier] = sum;
        if (const int from = layers_.places[earlier].group; from < 0)
          first_rows_.push_back(earlier);
        else if (!std::exchange(is_reached_[from], true))
          reached_next_.push_back(from);
      }
      const double per_bias = FormSums::kOffsetFactor * weights.error_per_offset;
      const double per_norm =
          per_bias * progress.allowed + FormSums::rough_error(layers_.forms(layer)) * input_error;
      for (size_t k = 0; k < own.rows.size(); ++k)
        error += std::abs(std::exchange(derivatives_[own.rows[k]], 0)) *
                 (per_norm * weights.norms[k] + per_bias * weights.bias_sizes[k] + kUnderflow);
      error += kUnderflow * input_error, is_reached_[group] = false;
      interrupts_.tick((progress.end - progress.first) * (8 + own.rows.size()));
    }
    reached_.swap(reached_next_);
  }
  for (int first : first_rows_)
    error += std::abs(std::exchange(derivatives_[first], 0)) * layers_.first_limits.error;
  return FormBlock::kBoundMargin * error + kUnderflow;
}

}  // namespace zerove
