#include "subdivision/ranges/output_bounds.hpp"

#include <cmath>

namespace zerove {
namespace {

constexpr int kRows = FormBlock::kRows;
constexpr double kMargin = FormBlock::kBoundMargin, kUnderflow = FormBlock::kUnderflowAllowance;

// The output seldom strays further from an enclosure's form than this share of the radius. If the
// form exceeds that on both sides of zero, no proof is tried. The value affects only the speed.
constexpr double kLikelyDeviation = 0.125;
// The bound on the rounding errors grows with each layer. Once it is this share of the largest
// form, the enclosure would prove nothing, and is given up. This too affects only the speed.
constexpr double kMostError = 0x1p-6;
constexpr double kLargeError = 0x1p-20;  // From this share on, it is turned into symbols.

// Calls `work` with the width. That of a mesh is a constant, so that its short loops are unrolled.
void with_width(int width, auto work) {
  width == 4 ? work(std::integral_constant<int, 4>()) : work(width);
}

}  // namespace

OutputBounds::OutputBounds(const PieceRows& rows, int most_symbols, Interrupts& interrupts)
    : rows_(rows),
      layers_(rows.layers),
      interrupts_(interrupts),
      width_(layers_.width),
      most_columns_(width_ + most_symbols),
      stride_(most_columns_ * kRows) {
  int blocks = 0;
  for (size_t layer = 0; layer < layers_.layers.size(); ++layer)
    blocks = std::max(blocks, layers_.blocks(layer));
  for (AlignedDoubles* forms : {&forms_, &negative_parts_, &next_forms_})
    forms->grow_to(size_t(blocks) * stride_);
  for (auto* numbers : {&output_least_, &output_most_, &radii_}) numbers->resize(blocks * kRows);
  // The ranges of carried and spare rows spill into the next layers, whose own come later.
  for (auto* numbers : {&least_of_row_, &most_of_row_})
    numbers->resize(layers_.neurons() + blocks * kRows);
  terms_.make_room(1 + 2 * blocks * kRows);
  constant_.grow_to(stride_);
  constant_.data()[0] = rows.rounded_one();
}

// The enclosure from a larger piece is tried first, because that costs almost nothing.
bool OutputBounds::excludes_zero(const RoundedCorners& corners, size_t layer,
                                 std::span<const int> crossing, OutputEnclosure& enclosure) {
  if (layer == layers_.weights.size() || !take_corners(corners)) return false;
  auto is_proved = [&] {
    double norm = 0;
    for (double entry : enclosure.form) norm += std::abs(entry);
    return clearance(enclosure) > slack(enclosure.radius, norm);
  };
  if (is_proved()) return true;
  if (clearance(enclosure) < -kLikelyDeviation * enclosure.radius) return false;
  if (!carry_to_the_outputs(layer, crossing)) return false;
  for (int j = 0; j < width_; ++j) enclosure.form[j] = forms_.data()[j * kRows];
  enclosure.radius = own_radius(0);
  return is_proved();
}

bool OutputBounds::enclose_outputs(const RoundedCorners& corners, size_t layer,
                                   std::span<const int> crossing) {
  const size_t last = layers_.weights.size();
  if (layer < last && width_ + int(crossing.size()) > most_columns_) return false;
  if (!take_corners(corners)) return false;
  if (layer == last)
    take_forms(layer);
  else if (!carry_to_the_outputs(layer, crossing))
    return false;
  const int outputs = layers_.size(last);
  const double norm =
      rows_.loops.rough_ranges(forms_.data(), outputs, {width_, stride_}, width_, points_.data(),
                               corners_, output_least_.data(), output_most_.data());
  for (int k = 0; k < outputs; ++k) radii_[k] = slack(own_radius(k), norm);
  interrupts_.tick(i64(outputs) * (width_ * corners_ + columns_));
  return true;
}

double OutputBounds::value(int output, size_t corner) const {
  const double* form = forms_.data() + position(output);
  double value = form[0];
  for (int j = 1; j < width_; ++j)
    value += form[j * kRows] * points_[corner * (width_ - 1) + j - 1];
  return value;
}

double OutputBounds::share_of(int row, int output) const {
  const auto at = std::lower_bound(symbol_rows_.begin(), symbol_rows_.end(), row);
  if (at == symbol_rows_.end() || *at != row) return 0;
  const size_t symbol = at - symbol_rows_.begin();
  return std::abs(forms_.data()[position(output) + (width_ + symbol) * kRows]) / radii_[output];
}

// Bounds the distance of an output from the affine part of its form.
double OutputBounds::own_radius(int output) const {
  const double* form = forms_.data() + position(output);
  double radius = error_;
  for (int j = width_; j < columns_; ++j) radius += std::abs(form[j * kRows]);
  return kMargin * radius;
}

// Returns how far the form's computed values at the corners stay from zero. That is negative if
// they have both signs.
double OutputBounds::clearance(const OutputEnclosure& enclosure) const {
  const auto& [constant, x, y, z] = enclosure.form;
  double least = INFINITY, most = -INFINITY;
  for (size_t i = 0; i < points_.size(); i += 3) {
    const double value = constant + x * points_[i] + y * points_[i + 1] + z * points_[i + 2];
    least = std::min(least, value), most = std::max(most, value);
  }
  return std::max(least, -most);
}

// Carries the forms of a hidden layer to the last layer. Returns false if it gives up.
bool OutputBounds::carry_to_the_outputs(size_t layer, std::span<const int> crossing) {
  take_forms(layer);
  find_ranges(layer);
  // The settled signs are exact, and so also hold for the walls, which the ranges would doubt.
  for (int row = layers_.starts[layer], k = 0; row < layers_.starts[layer + 1]; ++row, ++k)
    if (!(least_[k] >= 0 || most_[k] <= 0) &&
        std::find(crossing.begin(), crossing.end(), row) == crossing.end())
      (rows_.signs[row] > 0 ? least_ : most_)[k] = 0;
  if (!choose_terms(layer)) return false;
  symbol_rows_.clear();
  for (int k : with_symbols_) symbol_rows_.push_back(layers_.starts[layer] + k);
  for (double largest = norm_;; largest = std::max(largest, norm_)) {
    sum_next_layer(layer);
    if (++layer == layers_.weights.size()) return true;
    find_ranges(layer);
    if (error_ > kMostError * std::max(largest, norm_) || !choose_terms(layer)) return false;
    if (error_ > kLargeError * norm_ && layer + 2 < layers_.weights.size()) turn_error_to_symbols();
  }
}

// Divides each corner by its first coordinate. Returns false if the errors are too large for that.
bool OutputBounds::take_corners(const RoundedCorners& corners) {
  corners_ = int(corners.count);
  points_.resize(size_t(corners_) * (width_ - 1));
  double least = 1, *quotient = points_.data();
  with_width(width_, [&](auto width) {
    for (Index i : std::span(corners.numbers, corners.count)) {
      const double* point = corners.points + size_t(i) * (width + 1);
      const double first = point[0];
      least = std::min(least, first);
      for (int j = 1; j < width; ++j) *quotient++ = point[j] / first;
    }
  });
  reach_ = 2 / least;
  point_error_ = (corners.error + FormBlock::kRoundoff) * reach_ * reach_;
  return least > 0 && point_error_ < 1;
}

// Begins an enclosure with the rounded forms of an open layer, which need no symbols.
void OutputBounds::take_forms(size_t layer) {
  const int size = layers_.forms(layer), padded = layers_.blocks(layer) * kRows;
  double error = 0;
  with_width(width_, [&](auto width) {
    for (int k = 0; k < padded; ++k) {
      const RoundedForm rounded = rows_.rounded(layers_.row(layer, k < size ? k : 0));
      double* to = form(forms_, k);
      for (int j = 0; j < width; ++j) to[j * kRows] = rounded[j];
      // A bound that is NaN goes with a form that is not finite, and find_ranges notices that.
      error = std::max(error, rounded.error_bound(width, 0));
    }
  });
  columns_ = width_, error_ = error * reach_;
}

// Encloses the true values of the current layer's rows on the piece, and sets `norm_`.
void OutputBounds::find_ranges(size_t layer) {
  const int size = layers_.forms(layer);
  least_ = &least_of_row_[layers_.starts[layer]], most_ = &most_of_row_[layers_.starts[layer]];
  norm_ = rows_.loops.rough_ranges(forms_.data(), size, {columns_, stride_}, width_, points_.data(),
                                   corners_, least_, most_);
  const double widening = slack(error_, norm_);
  // After a maximum, many forms are nearly zero. They are widened by their own norms instead.
  if (layers_.is_dense)
    for (int k = 0; k < size; ++k) least_[k] -= widening, most_[k] += widening;
  else
    for (int k = 0; k < size; ++k) {
      const bool is_tiny = most_[k] - least_[k] < widening;
      const double own = is_tiny ? slack(error_, norm_of(k)) : widening;
      least_[k] -= own, most_[k] += own;
    }
  interrupts_.tick(size * (i64(width_) * corners_ + columns_) / 4);
}

double OutputBounds::norm_of(int k) const {
  double norm = 0;
  for (int j = 0; j < columns_; ++j) norm += std::abs(forms_.data()[position(k) + j * kRows]);
  return norm;
}

// Bounds how far a neuron's true values can lie outside the computed range of its form. The neuron
// is within `error` of the form, and `norm` is the sum of the sizes of the form's entries.
double OutputBounds::slack(double error, double norm) const {
  const double rounding = FormSums::rough_error(most_columns_);
  return kMargin * (error + norm * reach_ * rounding + norm * point_error_) + kUnderflow;
}

// Lists the terms of the next layer's sums. Returns false if they would need too many symbols, or
// if something has overflowed.
bool OutputBounds::choose_terms(size_t layer) {
  const bool is_leaky = layers_.weights[layer].is_leaky;
  InputForm* term = terms_.storage.data();
  *term++ = {constant_.data(), 0};
  const int size = layers_.size(layer);
  const double *least = least_, *most = most_, *forms = forms_.data();
  int* unstable = unstable_.make_room(size);
  // Each neuron is written to both lists, which avoids branches that would often be mispredicted.
  for (int k = 0; k < size; ++k) {
    const int is_positive = least[k] >= 0, is_negative = (most[k] <= 0) & !is_positive;
    *term = {forms + position(k), layers_.input(layer, k, is_negative)};
    *unstable = k;
    term += 1 - (is_negative & !is_leaky), unstable += 1 - is_positive - is_negative;
  }
  for (int k = size; k < layers_.forms(layer); ++k)
    *term++ = {forms + position(k), layers_.input(layer, k, false)};
  unstable_.size = unstable - unstable_.begin();
  // After a maximum, many neurons are zero throughout the piece, and seem to change their signs by
  // the error alone. Their gaps join `error_`, since they would use up the symbols.
  const double noise = 2 * slack(error_, 0);
  auto needs_a_symbol = [&](int k) { return std::min(most[k], -least[k]) > noise; };
  int* with_symbol = with_symbols_.make_room(size);
  for (int k : unstable_) *with_symbol = k, with_symbol += needs_a_symbol(k);
  with_symbols_.size = with_symbol - with_symbols_.begin();
  const int columns = columns_ + int(with_symbols_.size);
  if (columns > most_columns_) return false;
  for (int first = 0; first < layers_.forms(layer); first += kRows)
    std::fill(form(forms_, first) + columns_ * kRows, form(forms_, first) + columns * kRows, 0);
  int symbol = std::exchange(columns_, columns);
  double widest = 0, largest_gap = 0;
  for (int k : unstable_) {
    if (!std::isfinite(most_[k] - least_[k])) return false;
    widest = std::max(widest, most_[k] - least_[k]);
    if (is_leaky) {
      relax(k, true);
      *term++ = {form(negative_parts_, k), layers_.input(layer, k, true)};
    }
    const double gap = relax(k, false);
    if (needs_a_symbol(k)) {
      form(forms_, k)[symbol * kRows] = gap;
      if (is_leaky) form(negative_parts_, k)[symbol * kRows] = -gap;
      ++symbol;
    } else {
      largest_gap = std::max(largest_gap, gap);
    }
  }
  norm_ += kMargin * widest, error_ += largest_gap;
  terms_.size = term - terms_.begin();
  return true;
}

// Writes the form of the positive or of the negative part of a neuron's value x. With any slope
// from 0 to 1, the positive part is slope·x plus a number from 0 to twice `gap`. The negative part
// is x minus the positive part. The form gets the middle of that range, and `gap` is returned.
double OutputBounds::relax(int k, bool is_negative) {
  const double least = least_[k], most = most_[k], slope = most / (most - least);
  const double gap = kMargin / 2 * std::max((1 - slope) * most, -slope * least);
  const double *from = form(forms_, k), factor = is_negative ? 1 - slope : slope;
  double* to = form(is_negative ? negative_parts_ : forms_, k);
  for (int j = 0; j < columns_; ++j) to[j * kRows] = factor * from[j * kRows];
  to[0] += is_negative ? -gap : gap;
  return gap;
}

// Gives each term a symbol for its error, if there is room for them all. That helps in a deep
// network, since `error_` grows as if errors never cancelled, and a symbol's entries do not.
void OutputBounds::turn_error_to_symbols() {
  const int columns = columns_ + int(terms_.size) - 1;
  if (columns > most_columns_) return;
  for (int symbol = columns_; const InputForm& term : std::span(terms_.begin() + 1, terms_.end())) {
    double* own = const_cast<double*>(term.form);  // It is in `forms_` or in `negative_parts_`.
    for (int j = columns_; j < columns; ++j) own[j * kRows] = 0;
    own[symbol++ * kRows] = error_;
  }
  columns_ = columns, norm_ += std::exchange(error_, 0);
}

void OutputBounds::sum_next_layer(size_t layer) {
  const LayerWeights& weights = layers_.weights[layer];
  layers_.sum_roughly(rows_.loops, layer, {terms_.begin(), terms_.size}, next_forms_.data(),
                      {columns_, stride_});
  std::swap(forms_, next_forms_);
  // `relax` adds three roundings. A leaky neuron can add both its parts, which doubles the norm.
  const double rounding = FormSums::rough_error(terms_.size + 3);
  const double inherited = error_ + rounding * reach_ * norm_ + kUnderflow;
  const double norm = (1 + weights.is_leaky) * weights.largest_norm;
  error_ = kMargin * (norm * inherited + rounding * weights.largest_bias) + kUnderflow;
  interrupts_.tick(i64(terms_.size) * layers_.forms(layer + 1) * columns_ / 4);
}

}  // namespace zerove
