#include "flats/best/rounded_basis.hpp"

namespace zerove {
namespace {

// This bounds the relative error of rounding an integer, or of two operations on doubles. It is
// twice what is needed, which also covers underflow and the rounding of the bounds themselves.
constexpr double kRounding = 0x1p-51;
constexpr double kUseless = 0x1p-6;   // Entries with a larger error than this prove too little.
constexpr double kUnit = 0x1p28;      // ConeBound gets the values times this.
constexpr i64 kLeastExponent = -200;  // A smaller entry is far below the error, and is raised.

}  // namespace

// Divides each column by a typical entry, and then each row by its largest, both as powers of two.
void RoundedBasis::scale() {
  for (size_t j = 0; j < width_; ++j) {
    const std::span lengths(lengths_.data() + j * rows_, rows_);
    i64 sum = 0, count = 0;
    for (i64 length : lengths) sum += length, count += length > 0;
    const i64 mean = sum / std::max<i64>(count, 1);
    for (i64& length : lengths) length = length > 0 ? length - mean : INT64_MIN / 4;
  }
  for (size_t h = 0; h < rows_; ++h) {
    i64 longest = lengths_[h];
    for (size_t j = 1; j < width_; ++j) longest = std::max(longest, lengths_[j * rows_ + h]);
    for (size_t j = 0; j < width_; ++j)
      column(j)[h] *= power_of_two(std::max(lengths_[j * rows_ + h] - longest, kLeastExponent));
  }
}

// This is Gram and Schmidt's method, and gives each column the length 1/2. Its factors define the
// new basis, so they have no error, and the columns need not come out exactly orthogonal.
void RoundedBasis::orthogonalise(Interrupts& interrupts) {
  auto dot = [&](const double* a, const double* b) {
    double sum = 0;
    for (size_t h = 0; h < rows_; ++h) sum += a[h] * b[h];
    return sum;
  };
  error_ = 0;
  for (size_t j = 0; j < width_ && error_ < kUseless; ++j) {
    interrupts.tick(rows_ * j);
    double* const entries = column(j);
    // These bound the column's entries and their errors. A step adds the error of the earlier
    // column times its factor, and rounds twice. Scaling rounds an entry of about 1/2 at most.
    double largest = 1, error = kRounding;
    for (size_t i = 0; i < j; ++i) {
      const double* const earlier = column(i);
      const double factor = 4 * dot(entries, earlier);
      for (size_t h = 0; h < rows_; ++h) entries[h] -= factor * earlier[h];
      largest += std::abs(factor);
      error += std::abs(factor) * error_ + kRounding * largest;
    }
    const double factor = 0.5 / std::max(std::sqrt(dot(entries, entries)), kRounding);
    for (size_t h = 0; h < rows_; ++h) entries[h] *= factor;
    error_ = std::max(error_, error * factor + kRounding);
  }
}

// The child's axes are e_j − c_j·e_r, where r is the largest entry of row s, and c_j is the ratio
// that makes this row zero there.
bool RoundedBasis::restrict(int s, ConeBound& cones) const {
  size_t r = 0;
  for (size_t j = 1; j < width_; ++j)
    if (std::abs(column(j)[s]) > std::abs(column(r)[s])) r = j;
  const double pivot = column(r)[s];
  if (error_ >= kUseless * std::abs(pivot)) return false;
  const double error = 5 * error_ / std::abs(pivot) + 2 * kRounding;
  // One unit is for cutting the error to an integer, and one for cutting the value.
  const auto slack = ConeBound::Value(error * kUnit) + 2;

  cones.reset(int(rows_), int(width_) - 1);
  std::copy(weights_.begin(), weights_.end(), cones.weights());
  for (size_t j = 0; j < width_; ++j) {
    if (j == r) continue;
    const double *const own = column(j), *const leaving = column(r), ratio = own[s] / pivot;
    ConeBound::Value* const forwards = cones.axis(int(j - (j > r)), 1);
    ConeBound::Value* const backwards = cones.axis(int(j - (j > r)), -1);
    for (size_t h = 0; h < rows_; ++h) {
      const auto value = ConeBound::Value((own[h] - ratio * leaving[h]) * kUnit);
      forwards[h] = slack + value, backwards[h] = slack - value;
    }
  }
  return true;
}

}  // namespace zerove
