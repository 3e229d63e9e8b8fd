#include "subdivision/leaves/class_parts.hpp"

namespace zerove {

ClassParts::ClassParts(Splitter& splitter, LeafPrinter& leaves)
    : splitter_(splitter),
      rows_(splitter.rows),
      leaves_(leaves),
      last_layer_(int(rows_.layers.layers.size()) - 1),
      classes_(rows_.layers.outputs()) {}

// Takes the leads of the first class that is greatest at the region's first corner. Doubles only
// propose that class, so that the order of the parts' corners does not depend on rounding.
void ClassParts::take_leads_at_a_corner(const Piece& region) {
  const Index corner = *region.corners.begin();
  int best = 0;
  double most = -INFINITY;
  for (int k = 0; k < classes_; ++k) {
    const RoundedForm form = rows_.rounded(rows_.layers.output(k));
    const double value = form.value_at(splitter_.stack.point(corner), rows_.layers.width);
    if (value > most) most = value, best = k;
  }
  rows_.take_leads(best);
  for (int k = 0; k < classes_; ++k) {
    if (k == best) continue;
    const int sign = splitter_.sign_at(region, corner, rows_.layers.lead(k));
    if (sign < 0 || (sign == 0 && k < best)) rows_.take_leads(best = k);
  }
}

// A class is no rival if one other class is ahead of it throughout the region. Most regions are far
// from the decision boundary, and there this leaves a single class.
void ClassParts::find_rivals(const Piece& region) {
  take_leads_at_a_corner(region);
  rivals_.clear();
  for (int k = 0; k < classes_; ++k)
    if (k == rows_.leader() || splitter_.sign_in(region, rows_.layers.lead(k)) != 1)
      rivals_.push_back(k);
  if (rivals_.size() > 1)  // Their leads will define vertices.
    for (int k : rivals_) rows_.tighten(rows_.layers.output(k), PieceRows::kLooseForDoubles);
}

// Returns the part on which this class wins, or null if it has no interior.
const Piece* ClassParts::cut_out(const Piece& region, int winner) {
  if (rivals_.size() == 1) return &region;
  rows_.take_leads(winner);
  const Piece* part = &region;
  for (int rival : rivals_) {
    if (rival == winner) continue;
    const int lead = rows_.layers.lead(rival), sign = splitter_.sign_in(*part, lead);
    if (sign < 0 || (sign == 0 && rival < winner)) return nullptr;
    if (sign != Splitter::kBothSigns) continue;
    splitter_.split(*part, leaves_.make_wall(lead, 1), last_layer_, halves_);
    std::swap(part_, halves_[0]), part = &part_;
  }
  return part;
}

}  // namespace zerove
