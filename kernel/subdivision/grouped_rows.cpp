#include "subdivision/grouped_rows.hpp"

namespace zerove {
namespace {

constexpr int kBothSigns = Splitter::kBothSigns;

// These two affect only the speed. A group that is not complete adds its terms once this many are
// waiting, so that the pieces below share that work. Its offsets then leave room for later terms
// that are this many times as large. A still larger term makes it begin again.
constexpr int kLeastTerms = 4;
constexpr double kRoomToGrow = 4;

}  // namespace

GroupedRows::GroupedRows(Splitter& splitter, Interrupts& interrupts)
    : splitter_(splitter),
      rows_(splitter.rows),
      layers_(rows_.layers),
      interrupts_(interrupts),
      changed_(layers_.layers.size()),
      certain_(layers_.places.size() / 64 + 1) {
  for (const GroupWeights& group : layers_.groups) {
    progress_.push_back({.unsettled = int(group.inputs.size())});
    terms_.emplace_back(1 + group.inputs.size()).front() = rows_.bias_term();
  }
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
      else if (progress.terms - progress.summed >= kLeastTerms)
        add_terms(group);
    }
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

// Records a row's sign, and gives its term to each group that sums it, unless that term is zero. A
// carried row may have the sign kBothSigns, which only says that no other sign is known.
void GroupedRows::settle(int row, int sign) {
  rows_.signs[row] = static_cast<signed char>(sign);
  const std::span<const RowUse> uses = layers_.uses(row);
  if (!layers_.has_a_term(row, sign)) {
    for (const RowUse& use : uses) --change(use.group).unsettled;
    return;
  }
  const double* form = rows_.rounded(row).numbers;
  const double size = std::max(form[FormBlock::norm_at(layers_.width)],
                               form[FormBlock::entry_error_at(layers_.width)]);
  const bool takes_slope = sign < 0 && !layers_.is_carried(row);
  for (const RowUse& use : uses) {
    Progress& progress = change(use.group);
    --progress.unsettled, progress.largest = std::max(progress.largest, size);
    terms_[use.group][progress.terms++] = {form, use.inputs[takes_slope]};
  }
  interrupts_.tick(4 * uses.size());
}

// Adds a group's waiting terms. The new sums go on top of the stack, as other pieces need the old.
void GroupedRows::add_terms(int group) {
  Progress& progress = progress_[group];
  const RoundedWeights& weights = layers_.groups[group].rounded;
  if (progress.summed == 0 || progress.largest > progress.allowed) {
    progress.summed = 0;
    progress.allowed = progress.largest * (progress.unsettled > 0 ? kRoomToGrow : 1);
  }
  const int count = progress.terms - progress.summed;
  if (count == 0) return;
  const size_t size = size_t(blocks_for(weights.rows)) * FormSums::stride(layers_.width);
  sums_.grow_to(sums_in_use_ + size);
  rows_.loops.add_terms(weights, &terms_[group][progress.summed], count,
                        progress.summed > 0 ? sums_.data() + progress.sums : nullptr,
                        sums_.data() + sums_in_use_, progress.allowed);
  progress.summed = progress.terms, progress.sums = sums_in_use_, sums_in_use_ += size;
  interrupts_.tick(size * count / 2);
}

// Makes the forms of a group whose inputs are all settled. Its neurons that cross the piece are
// appended to `crossing`, and all its other rows are settled.
void GroupedRows::open(int group, const Piece& piece, std::vector<int>& crossing) {
  const GroupWeights& weights = layers_.groups[group];
  const int size = int(weights.members.size());
  const size_t in_use = sums_in_use_;
  add_terms(group);
  rows_.loops.finish_sums(sums_.data() + progress_[group].sums, size, rows_.forms_of(group),
                          splitter_.rounded_corners(piece), certain_.data());
  sums_in_use_ = in_use;  // The complete sums are not needed again.
  rows_.exact.forget(group);
  interrupts_.tick(size * piece.corners.size * layers_.width);

  // A row that has one sign at all corners still crosses the lines that some of them stand for.
  const bool corners_decide = !splitter_.has_lines(piece);
  for (int member = 0; member < size; ++member) {
    const int row = layers_.row(weights.layer, weights.members[member]);
    const CertainSigns& certain = certain_[member / 64];
    auto is_in = [&](u64 mask) { return int(mask >> member % 64 & 1); };
    int sign = corners_decide ? is_in(certain.positive) - is_in(certain.negative) : 0;
    if (is_in(certain.both))
      sign = kBothSigns;
    else if (sign == 0 && (sign = sign_by_terms(group, member)) == kBothSigns &&
             !layers_.is_carried(row))
      sign = splitter_.sign_in(piece, row);
    if (sign == kBothSigns && !layers_.is_carried(row))
      crossing.push_back(row);
    else
      settle(row, sign);
  }
}

// Returns the sign that all terms of a row have, or 0 if they are all zero, or else kBothSigns.
// After a maximum, many rows are zero throughout the piece or on one of its walls. No error bound
// can prove their signs, and this spares them the exact forms.
int GroupedRows::sign_by_terms(int group, int member) const {
  const GroupWeights& weights = layers_.groups[group];
  const std::vector<Big>& row = layers_.layers[weights.layer].rows[weights.members[member]];
  const Layer& before = layers_.layers[weights.layer - 1];
  int common = sgn(row[0]);
  for (const InputForm& term : std::span(terms_[group]).subspan(1, progress_[group].terms - 1)) {
    const size_t t = (term.input - 1) % weights.inputs.size();
    if (row[1 + t] == 0) continue;
    const int k = weights.inputs[t], own = rows_.signs[layers_.row(weights.layer - 1, k)];
    if (own == kBothSigns) return kBothSigns;
    const bool takes_slope = size_t(term.input) > weights.inputs.size();
    const int sign = own * sgn(row[1 + t]) * (takes_slope ? sgn(before.slopes[k]) : 1);
    if (sign == -common) return kBothSigns;
    common = sign;
  }
  return common;
}

}  // namespace zerove
