#include "lp/rounded_program.hpp"

#include "numbers/rounding.hpp"

namespace zerove {

std::vector<i64> column_shifts(const Matrix& rows, size_t width) {
  constexpr i64 kLeastShift = 4;  // A column that is shorter by fewer bits is not scaled.
  std::vector<std::vector<i64>> shortfalls(width);
  for (const auto& row : rows) {
    i64 longest = 0;
    for (const Big& x : row) longest = std::max(longest, bit_length(x));
    for (size_t j = 0; j < width; ++j)
      if (row[j] != 0) shortfalls[j].push_back(longest - bit_length(row[j]));
  }
  std::vector<i64> shifts(width);
  for (size_t j = 0; j < width; ++j) {
    auto& column = shortfalls[j];
    if (column.empty()) continue;
    const auto median = column.begin() + column.size() / 2;
    std::nth_element(column.begin(), median, column.end());
    if (*median >= kLeastShift) shifts[j] = *median;
  }
  return shifts;
}

void round_form(const Big* form, std::span<const i64> shifts, double* out) {
  i64 top = 0;
  for (size_t j = 0; j < shifts.size(); ++j)
    if (form[j] != 0) top = std::max(top, bit_length(form[j]) + shifts[j]);
  top += std::bit_width(shifts.size());
  for (size_t j = 0; j < shifts.size(); ++j) {
    const LeadingBits bits = leading_bits(form[j]);
    out[j] = times_power_of_two(bits.high, bits.length + shifts[j] - top);
  }
}

ProgramRows<double> round_rows(const ProgramRows<Big>& rows, std::span<const i64> shifts) {
  ProgramRows<double> rounded(rows.count(), rows.width());
  for (size_t i = 0; i < rows.count(); ++i) round_form(rows[i], shifts, rounded[i]);
  return rounded;
}

}  // namespace zerove
