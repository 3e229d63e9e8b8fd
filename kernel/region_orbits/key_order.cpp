#include "region_orbits/key_order.hpp"

#include <memory>
#include <stdexcept>

namespace zerove {
namespace {

constexpr int kCosineBits = 15;
static_assert(KeyOrder::kMostRows << (kCosineBits + 2) <= 1 << 30, "a key must not overflow");

// Returns the side of a row that holds the point (1, ε, ε², …).
int first_side(const Matrix& rows, int row) {
  return side_of(row, sgn(*std::find_if(rows[row].begin(), rows[row].end(),
                                        [](const Big& x) { return x != 0; })));
}

// Returns product/√squares in units of 2^−kCosineBits. Rounding keeps its sign.
int rounded_cosine(const Big& product, const Big& squares) {
  const Big size = sqrt((product * product << 2 * kCosineBits) / squares);
  return sgn(product) * std::max(int(size.get_si()), 1);
}

}  // namespace

KeyOrder::KeyOrder(const Matrix& rows, const Group& group, const Matrix& form,
                   Interrupts& interrupts)
    : group_order(group.order()), own_sides_(2 * rows.size(), -1) {
  if (rows.size() > kMostRows || group.points() != 2 * rows.size())
    throw std::invalid_argument("the group must have a point for each side of a few rows");
  make_levels(rows, group, interrupts);
  make_cosines(rows, group, form, interrupts);
  make_root();
}

// Each level takes the shortest orbit that is left, since a search looks at every side in it. These
// choices depend on the group alone, and not on its generators.
void KeyOrder::make_levels(const Matrix& rows, const Group& group, Interrupts& interrupts) {
  const int n = int(rows.size());
  auto append = [&](int row) {
    if (own_sides_[2 * row] >= 0) return;
    const int side = first_side(rows, row), own = 2 * int(given_sides.size());
    own_sides_[side] = own, own_sides_[opposite(side)] = opposite(own);
    given_sides.push_back(side);
  };
  append(n - 1);
  std::vector<std::unique_ptr<Orbits>> chain;
  std::vector<RowNumber> tops;
  for (chain.push_back(std::make_unique<Orbits>(group));;) {
    Orbits& orbits = *chain.back();
    int moved = -1;
    for (int side = 2 * n; side--;)
      if (orbits.length(side) == 1)
        append(row_of(side));
      else if (moved < 0 || orbits.length(side) < orbits.length(moved))
        moved = side;  // It is the greatest of its orbit.
    if (!levels.empty()) levels.back().stop = given_sides.size();
    if (moved < 0) break;
    levels.push_back({given_sides.size(), 0, {}, {}});
    tops.push_back(moved), append(row_of(moved));
    chain.push_back(std::make_unique<Orbits>(orbits.stabiliser(moved, interrupts)));
  }

  Permutation inverse(2 * n);
  for (size_t k = 0; k < levels.size(); chain[k++].reset())
    for (int side = 0; side < 2 * n; ++side) {
      if (chain[k]->greatest(side) != tops[k]) continue;
      const RowNumber* element = chain[k]->to_greatest(side);
      for (int x = 0; x < 2 * n; ++x) inverse[element[x]] = RowNumber(x);
      levels[k].targets.push_back(image(inverse.data(), levels[k].first));
      for (int row = 0; row < n; ++row) levels[k].elements.push_back(image(inverse.data(), row));
      interrupts.tick(4 * n);
    }
}

// The cosines of one row of each orbit are computed, and the generators carry them to the others.
// Where a generator leads to a row that is already done, the two must agree.
void KeyOrder::make_cosines(const Matrix& rows, const Group& group, const Matrix& form,
                            Interrupts& interrupts) {
  const size_t n = rows.size();
  cosines_.assign(n * n, 0);
  for (size_t i = 0; i < n; ++i) cosines_[i * n + i] = 1;
  if (form.empty()) return;
  auto vector = [&](size_t i) -> const std::vector<Big>& { return rows[row_of(given_sides[i])]; };
  Matrix duals(n, std::vector<Big>(form.size()));
  std::vector<Big> squares(n);
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j < form.size(); ++j) dot(duals[i][j], form[j], vector(i));
    dot(squares[i], duals[i], vector(i));
    interrupts.tick(form.size() * form.size() * (8 + limbs(squares[i])));
  }

  std::vector<char> is_done(n);
  std::vector<std::int32_t> carried(n);
  Big product;
  for (size_t start = 0; start < n; ++start) {
    if (std::exchange(is_done[start], true)) continue;
    for (size_t j = 0; j < n; ++j) {
      dot(product, duals[start], vector(j));
      cosines_[start * n + j] += 4 * sign_of_side(given_sides[start] ^ given_sides[j]) *
                                 rounded_cosine(product, squares[start] * squares[j]);
      interrupts.tick((form.size() + limbs(product)) * (8 + limbs(product)));
    }
    std::vector<size_t> orbit = {start};
    for (size_t k = 0; k < orbit.size(); ++k)
      for (size_t g = 0; g < group.generators(); ++g) {
        const RowNumber* element = group.generator(g).data();
        const int to = image(element, orbit[k]);
        for (size_t j = 0; j < n; ++j) {
          const int side = image(element, j);
          carried[row_of(side)] = sign_of_side(to ^ side) * cosines_[orbit[k] * n + j];
        }
        const auto own = cosines_.begin() + row_of(to) * n;
        if (!std::exchange(is_done[row_of(to)], true))
          std::copy(carried.begin(), carried.end(), own), orbit.push_back(row_of(to));
        else if (!std::equal(carried.begin(), carried.end(), own))
          throw std::invalid_argument("the group does not keep the cosines of the form");
        interrupts.tick(2 * n);
      }
  }
}

// Each row takes the sign of the first entry that it changes in a key. Those are the signs at the
// point x0 + ε·x1 + ε²·x2 + …, where xi is the form's image of row i. So they are a region's.
void KeyOrder::make_root() {
  const size_t n = rows();
  root.assign(n, 0);
  for (size_t i = 0; i < n; ++i) {
    const std::int32_t* own = &cosines_[i * n];
    const int sign = *std::find_if(own, own + n, [](int x) { return x != 0; }) > 0 ? 1 : -1;
    for (size_t j = 0; j < n; ++j) root[j] += sign * own[j];
  }
}

void KeyOrder::flip(Key& key, int row) const {
  const size_t n = key.size();
  const std::int32_t* __restrict own = &cosines_[row * n];
  std::int32_t* __restrict entries = key.data();
  if (sign_in(key, row) > 0)
    for (size_t j = 0; j < n; ++j) entries[j] -= 2 * own[j];
  else
    for (size_t j = 0; j < n; ++j) entries[j] += 2 * own[j];
}

}  // namespace zerove
