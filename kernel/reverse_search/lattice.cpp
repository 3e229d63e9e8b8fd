// Bareiss's step is exact if the rows, divided by the determinant, lie in one lattice, and the
// determinant is the index of the integer vectors in that lattice. The input gives one such
// lattice. The smallest is the one that the inequalities generate, and it has the least
// determinant.

#include "reverse_search/lattice.hpp"

namespace zerove {
namespace {

constexpr i64 kWorthBits = 64;  // A shorter factor saves less than one limb.

Big gcd_with(Big common, std::span<const std::vector<Big>> rows) {
  for (const std::vector<Big>& row : rows)
    for (const Big& x : row)
      if (common != 1) common = gcd(common, x);
  return common;
}

// Returns the index of the integer vectors in the lattice that they generate together with the rows
// over `det`. It keeps a triangular basis of that lattice times `det`, and adds one row at a time.
Big least_determinant(std::span<const std::vector<Big>> rows, const Big& det,
                      Interrupts& interrupts) {
  const size_t width = rows[0].size();
  Matrix basis(width, std::vector<Big>(width));
  for (size_t j = 0; j < width; ++j) basis[j][j] = det;
  Big common, s, t;
  for (std::vector<Big> row : rows)
    for (size_t j = 0; j < width; ++j) {
      interrupts.tick(width * limbs(det) * limbs(det));
      std::vector<Big>& kept = basis[j];
      mpz_gcdext(common.get_mpz_t(), s.get_mpz_t(), t.get_mpz_t(), kept[j].get_mpz_t(),
                 row[j].get_mpz_t());
      const Big a = kept[j] / common, b = row[j] / common;
      kept[j] = common;
      for (size_t k = j + 1; k < width; ++k) {
        const Big combined = (s * kept[k] + t * row[k]) % det;
        row[k] = (a * row[k] - b * kept[k]) % det;
        kept[k] = combined;
      }
    }
  Big index = 1;
  for (size_t j = 0; j < width; ++j) index *= det / basis[j][j];
  return index;
}

}  // namespace

void divide_out_common_factor(Root& root, Interrupts& interrupts) {
  // The form 1 and the objective lie in any such lattice. The guards and the outputs may not, so
  // they are first multiplied until they are integer vectors.
  const std::span<std::vector<Big>> all = root.forms.rows;
  const size_t one = root.forms.basis.size();
  const auto inside = all.first(one + 2), outside = all.subspan(one + 2);
  const Big det = all[one][0];
  if (bit_length(gcd_with(det, inside)) < kWorthBits) return;
  const Big least = least_determinant(inside, det, interrupts), common = gcd_with(det, outside);
  if (bit_length(common) - bit_length(least) < kWorthBits) return;
  for (size_t i = 0; i < all.size(); ++i)
    for (Big& x : all[i]) x = x * least / (i < inside.size() ? det : common);
}

}  // namespace zerove
