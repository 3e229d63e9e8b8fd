#include "polyhedra/simplex.hpp"

#include <stdexcept>

#include "numbers/arithmetic.hpp"

namespace zerove {

// This is Bareiss's elimination, applied to the unit vectors. The first `taken` vectors are the
// corners of the rows chosen so far, and all those rows are zero on the remaining vectors. So a row
// is independent of the chosen ones exactly when it is not zero on some remaining vector. That
// vector becomes its corner, and a pivot makes the row zero on all the others.
Simplex first_simplex(const RowAt& row_at, size_t width, Interrupts& interrupts) {
  Simplex simplex{{}, Matrix(width, std::vector<Big>(width))};
  Matrix& corners = simplex.corners;
  for (size_t j = 0; j < width; ++j) corners[j][j] = 1;
  Gmp arithmetic(0, interrupts);
  Big det = 1;
  std::vector<Big> values(width);
  std::vector<size_t> nonzero_columns;
  for (size_t h = 0, taken = 0; taken < width; ++h) {
    const std::vector<Big>* row = row_at(h);
    if (!row) throw std::invalid_argument("the rows must have full rank");
    nonzero_columns.clear();
    for (size_t j = 0; j < width; ++j)
      if ((*row)[j] != 0) nonzero_columns.push_back(j);
    // Sets values[i] to the value of row h on vector i, and returns whether it is not zero.
    auto evaluate = [&](size_t i) {
      interrupts.tick(8 * nonzero_columns.size() * (1 + limbs(det)));
      values[i] = 0;
      for (size_t j : nonzero_columns)
        mpz_addmul(values[i].get_mpz_t(), (*row)[j].get_mpz_t(), corners[i][j].get_mpz_t());
      return values[i] != 0;
    };
    size_t entering = taken;
    while (entering < width && !evaluate(entering)) ++entering;
    if (entering == width) continue;

    std::swap(corners[taken], corners[entering]);
    const Big new_det = abs(values[entering]);
    if (values[entering] < 0)
      for (Big& x : corners[taken]) x = -x;
    const auto divisor = arithmetic.divisor(det);
    for (size_t i = 0; i < width; ++i) {
      if (i == taken || (!evaluate(i) && new_det == det)) continue;
      const auto pivot = arithmetic.pivot(divisor, new_det, values[i]);
      for (size_t j = 0; j < width; ++j) pivot(corners[i][j], corners[i][j], corners[taken][j]);
    }
    det = new_det;
    simplex.rows.push_back(h), ++taken;
  }
  return simplex;
}

}  // namespace zerove
