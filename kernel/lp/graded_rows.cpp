#include "lp/graded_rows.hpp"

#include "lp/rounded_program.hpp"

namespace zerove {
namespace {

// Adding this to each size in an error bound covers underflow.
constexpr double kLeastSize = 0x1p-900;
// About half the digits of a double: far more than any rounding, and far less than the number.
constexpr double kSmallShare = 0x1p-26;

// A row's value on a vector without its weight, and the sum of the sizes of that value's terms.
struct SizedValue {
  double value = 0, size = kLeastSize;

  SizedValue(const double* row, const double* vector, size_t width) {
    for (size_t j = 1; j < width; ++j)
      value += row[j] * vector[j], size += (std::abs(row[j]) + kLeastSize) * std::abs(vector[j]);
  }
  double error(size_t width) const { return value_error(width, size); }
};

// Returns the binary exponent of x plus a constant. For zero it is far lower than any other.
i64 magnitude_of(double x) {
  constexpr i64 kOfZero = -(i64(1) << 32);
  return x == 0 ? kOfZero : i64(std::bit_cast<u64>(std::abs(x)) >> 52);
}

}  // namespace

bool are_graded(const ProgramRows<double>& rows) {
  constexpr double kFarSmaller = 0x1p-16;
  constexpr size_t kEntriesForEachSmall = 10;
  size_t entries = 0, small = 0;
  for (size_t i = 0; i < rows.count(); ++i)
    for (size_t j = 1; j < rows.width(); ++j)
      if (rows[i][j] != 0)
        ++entries, small += std::abs(rows[i][j]) < kFarSmaller * std::abs(rows[i][0]);
  return kEntriesForEachSmall * small > entries;
}

// Chooses one entry in each row and each column, so that their product is about the largest term
// of the determinant. This is the Hungarian method, which adds each row by a shortest augmenting
// path. Place 0 stands for no row, and column 0 holds the row that is being added.
void GradedArithmetic::choose_pivots(const ProgramRows<double>& rows, const Basis& basis) {
  const size_t width = rows.width();
  pivots_.assign(width, 0), previous_.resize(width);
  row_prices_.assign(width, 0), column_prices_.assign(width, 0);
  for (size_t added = 1; added < width; ++added) {
    distances_.assign(width, INT64_MAX), is_reached_.assign(width, false);
    size_t column = 0;
    for (pivots_[0] = added; pivots_[column] != 0;) {
      is_reached_[column] = true;
      const size_t from = column, place = pivots_[column];
      const double* row = rows[basis.cobasis[place]];
      i64 least = INT64_MAX;
      for (size_t j = 1; j < width; ++j) {
        if (is_reached_[j]) continue;
        const i64 distance = -magnitude_of(row[j]) - row_prices_[place] - column_prices_[j];
        if (distance < distances_[j]) distances_[j] = distance, previous_[j] = from;
        if (distances_[j] < least) least = distances_[j], column = j;
      }
      for (size_t j = 0; j < width; ++j)
        if (is_reached_[j])
          row_prices_[pivots_[j]] += least, column_prices_[j] -= least;
        else
          distances_[j] -= least;
      interrupts_.tick(4 * width);
    }
    for (; column != 0; column = previous_[column]) pivots_[column] = pivots_[previous_[column]];
  }
  pivots_[0] = 0;
}

// This is the elimination of Gauss and Jordan, in place and on the chosen pivots.
void GradedArithmetic::invert(const ProgramRows<double>& rows, Dictionary<double>& dictionary) {
  const size_t width = rows.width(), stride = rows.stride();
  choose_pivots(rows, dictionary);
  matrix_.resize(width * stride);
  for (size_t k = 0; k < width; ++k)
    std::copy_n(rows[dictionary.cobasis[pivots_[k]]], stride, &matrix_[k * stride]);
  for (size_t k = 1; k < width; ++k) {  // Row 0 is a unit vector, and needs no step of its own.
    interrupts_.tick(width * width);
    double* const pivot_row = &matrix_[k * stride];
    const double scale = 1 / std::exchange(pivot_row[k], 1);
    for (size_t j = 0; j < stride; ++j) pivot_row[j] *= scale;
    for (size_t i = 1; i < width; ++i) {
      if (i == k) continue;
      double* const row = &matrix_[i * stride];
      const double factor = std::exchange(row[k], 0);
      for (size_t j = 0; j < stride; ++j)
        row[j] = unless_cancelled(row[j] - factor * pivot_row[j], std::abs(row[j]));
    }
  }
  for (size_t k = 0; k < width; ++k)
    for (size_t i = 0; i < width; ++i)
      dictionary.column(pivots_[k])[i] =
          k == 0 && i > 0 ? -matrix_[i * stride] : matrix_[i * stride + k];
}

// At the vertex, a row of the cobasis has only its weight as its value, which may be far below the
// rounding errors of its terms. So each such row is raised by a small share of those terms.
bool find_inner_point(const ProgramRows<double>& rows, const Dictionary<double>& dictionary,
                      std::vector<double>& point, Interrupts& interrupts) {
  const size_t width = rows.width();
  interrupts.tick(4 * width * (width + dictionary.basic.size()));
  point.assign(dictionary.vertex(), dictionary.vertex() + rows.stride());
  for (size_t j = 1; j < width; ++j) {
    if (dictionary.freedom[j] != Freedom::upwards) continue;
    const SizedValue at_vertex(rows[dictionary.cobasis[j]], dictionary.vertex(), width);
    subtract_multiple(point.data(), -kSmallShare * at_vertex.size, dictionary.column(j),
                      rows.stride());
  }
  return dictionary.all_enforced([&](int side) {
    const SizedValue at_point(rows[side], point.data(), width);
    return at_point.value > at_point.error(width);
  });
}

bool has_negative_coefficients(const ProgramRows<double>& rows,
                               const Dictionary<double>& dictionary, int row,
                               Interrupts& interrupts) {
  constexpr double kMostShare = 0.25;
  const size_t width = rows.width();
  std::vector<double> sizes(width);
  for (size_t j = 1; j < width; ++j) {
    const SizedValue coefficient(rows[row], dictionary.column(j), width);
    sizes[j] = -coefficient.value;
    if (!(coefficient.error(width) < kMostShare * sizes[j])) return false;
  }
  for (size_t j = 1; j < width; ++j) {
    interrupts.tick(2 * width * width);
    double residual = 0;
    for (size_t k = 1; k < width; ++k) {
      const SizedValue product(rows[dictionary.cobasis[k]], dictionary.column(j), width);
      residual += sizes[k] * (std::abs(product.value - (k == j)) + product.error(width));
    }
    if (!(residual < kMostShare * sizes[j])) return false;
  }
  return true;
}

bool seems_negative(const ProgramRows<double>& rows, const Dictionary<double>& dictionary, int row,
                    size_t column) {
  const SizedValue coefficient(rows[row], dictionary.column(column), rows.width());
  return coefficient.value < -kSmallShare * coefficient.size;
}

}  // namespace zerove
