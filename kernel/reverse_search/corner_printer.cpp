#include "reverse_search/corner_printer.hpp"

#include "numbers/primitive.hpp"
#include "reverse_search/pivot_rule.hpp"

namespace zerove {

CornerPrinter::CornerPrinter(const Root& root, Sought sought, const Style& style)
    : root_(root),
      sought_(sought),
      first_output_(int(root.forms.rows.size()) - root.outputs),
      outputs_(style.numbers != Numbers::none || sought == Sought::facets ? root.outputs : 0),
      point_(outputs_),
      short_point_(outputs_) {}

bool CornerPrinter::print(const Dictionary& dictionary, Printer& printer) {
  if (!is_wanted(dictionary) || !is_lex_min(dictionary)) return false;
  if (!printer.prints()) return true;
  if (printer.lists_incidence()) list_incidence(dictionary, printer.incidence);

  for (int i = 0; i < outputs_; ++i) dictionary.get(point_[i], {first_output_ + i, 0});
  if (sought_ != Sought::vertices) reduce(lists_inequalities(sought_) && printer.rounds());
  // The printer queues short and long points apart. To keep their order, the short ones are flushed
  // before the first long point, and all later points count as long.
  auto is_long = [](const Big& x) { return bit_length(x) > Word50::kBits; };
  if (is_short_ && std::any_of(point_.begin(), point_.end(), is_long))
    is_short_ = false, printer.flush();
  if (is_short_) {
    for (int i = 0; i < outputs_; ++i) assign(short_point_[i], point_[i]);
    printer.print<Word50>(short_point_);
  } else {
    printer.print<Gmp>(point_);
  }
  return true;
}

// Says whether no guard is negative here, and the corner is not the 1 ≥ 0 that facets leave out.
bool CornerPrinter::is_wanted(const Dictionary& dictionary) const {
  for (int i = objective_row(dictionary) + 1; i < first_output_; ++i)
    if (dictionary.sign({i, 0}) < 0) return false;
  if (sought_ != Sought::facets) return true;
  // The outputs of a facet are a denominator, its constant, and then its normal.
  for (int i = first_output_ + 2; i < rows(); ++i)
    if (dictionary.sign({i, 0})) return true;
  return false;
}

void CornerPrinter::list_incidence(const Dictionary& dictionary,
                                   std::vector<int>& incidence) const {
  incidence = root_.zero_rows;
  for (int j = 1; j < dictionary.columns(); ++j)
    incidence.push_back(root_.index[dictionary.cobasis[j]]);
  for (int i = 0; i < dictionary.basic(); ++i)
    if (!dictionary.sign({i, 0})) incidence.push_back(root_.index[dictionary.basis[i]]);
}

// Makes the numerators coprime. The denominator becomes 1, or with `is_scaled` the largest entry of
// a facet's normal.
void CornerPrinter::reduce(bool is_scaled) {
  make_primitive(std::span(point_).subspan(1));
  point_[0] = 1;
  for (size_t i = 2; is_scaled && i < point_.size(); ++i)
    if (mpz_cmpabs(point_[i].get_mpz_t(), point_[0].get_mpz_t()) > 0) point_[0] = abs(point_[i]);
}

}  // namespace zerove
