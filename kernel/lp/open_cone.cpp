#include "lp/open_cone.hpp"

#include "numbers/problem.hpp"
#include "numbers/rounding.hpp"

namespace zerove {
namespace {

// Returns the size of the largest entry, or 1 if that is more.
double largest_size(std::span<const double> entries) {
  double largest = 1;
  for (double x : entries) largest = std::max(largest, std::abs(x));
  return largest;
}

// Returns a positive multiple of the point whose coordinate j is point[j]·2^shifts[j].
std::vector<Big> in_integers(std::span<const double> point, std::span<const i64> shifts) {
  std::vector<Big> whole(point.size());
  std::vector<i64> exponents(point.size());
  for (size_t j = 0; j < point.size(); ++j) {
    int exponent;
    whole[j] = std::frexp(point[j], &exponent) * power_of_two(kMantissaBits);
    exponents[j] = exponent + shifts[j];
  }
  const i64 least = *std::min_element(exponents.begin(), exponents.end());
  for (size_t j = 0; j < point.size(); ++j) whole[j] <<= exponents[j] - least;
  return whole;
}

}  // namespace

// A row's weight is its largest entry, once the columns have been made alike. So the program's
// vertices keep about the same distance from every row. Equal weights would often put many rows
// through one vertex, where the method makes little headway. So each is raised by its own small
// share.
ConeRows::ConeRows(const Matrix& rows, size_t width, i64 least_bits)
    : shifts(column_shifts(rows, width)), exact(2 * rows.size(), width + 1) {
  constexpr int kShareBits = 8;
  Problem positive_sides;
  positive_sides.dimension = int(width);
  Big size;
  for (size_t i = 0; i < rows.size(); ++i) {
    Big weight = 1, *positive = exact[side_of(int(i), 1)], *negative = exact[side_of(int(i), -1)];
    for (size_t j = 0; j < width; ++j) {
      positive[1 + j] = rows[i][j], negative[1 + j] = -rows[i][j];
      if (size = abs(rows[i][j]) << shifts[j]; size > weight) weight = size;
    }
    const u64 share = i * 0x9e3779b97f4a7c15 >> (64 - kShareBits + 1);
    positive[0] = negative[0] = -weight * int((1 << kShareBits) + share);
    positive_sides.hyperplanes.emplace_back(positive, positive + 1 + width);
  }
  for (i64& shift : shifts) shift += kShareBits;
  shifts.insert(shifts.begin(), 0);
  rounded = round_rows(exact, shifts);
  is_graded = are_graded(rounded);

  // A minor that is not zero has both sides of at most one row. Giving the rows as guards too makes
  // minor_bits count the longest of them twice.
  positive_sides.guards = positive_sides.hyperplanes;
  bits = std::max(least_bits, minor_bits(positive_sides));
  if (!fits_words()) return;
  words = ProgramRows<i64>(exact.count(), exact.width());
  for (size_t i = 0; i < exact.count(); ++i)
    for (size_t j = 0; j < exact.width(); ++j) assign(words[i][j], exact[i][j]);
}

ConeSolver::ConeSolver(const ConeRows& rows, Interrupts& interrupts)
    : rows_(rows),
      width_(rows.exact.width()),
      interrupts_(interrupts),
      in_words_(rows.words, std::min<i64>(rows.bits, 63), interrupts),
      in_doubles_(rows.rounded, 0, interrupts),
      as_graded_(rows.rounded, 0, interrupts),
      in_gmp_(rows.exact, rows.bits, interrupts) {}

OpenCone ConeSolver::whole_space() const {
  OpenCone cone;
  rows_.fits_words() ? in_words_.reset(cone.in_words) : in_doubles_.reset(cone.in_doubles);
  return cone;
}

bool ConeSolver::add(OpenCone& cone, int side) {
  if (rows_.fits_words()) return ++effort.in_words, add_exactly(in_words_, cone.in_words, side);

  // Plain doubles seldom get on from a vertex of graded rows that they could not prove.
  if (!rows_.is_graded || cone.is_vertex_proved)
    if (const auto is_added = add_in_doubles(cone, side)) return *is_added;
  if (rows_.is_graded)
    if (const auto is_added = add_as_graded(cone, side)) return *is_added;

  ++effort.in_gmp;
  Dictionary<double>& rounded = cone.in_doubles;
  make_exact(rounded);
  const bool is_added = add_exactly(in_gmp_, exact_, side);
  // The doubles start afresh from the exact basis, which also clears their accumulated errors.
  if (rows_.is_graded)
    static_cast<Basis&>(rounded) = exact_, as_graded_.invert(rounded);
  else
    in_doubles_.reset(rounded), in_doubles_.move_to(rounded, exact_);
  cone.is_vertex_proved = false;
  return is_added;
}

// These two return the result of `add` if they can prove it. Otherwise they leave the cone with the
// sides that it had, but perhaps with a basis that is not feasible.
std::optional<bool> ConeSolver::add_in_doubles(OpenCone& cone, int side) {
  Dictionary<double>& rounded = cone.in_doubles;
  const Outcome outcome = in_doubles_.enforce(rounded, side);
  if (in_doubles_.pivots() > 0) cone.is_vertex_proved = false;
  if (outcome == Outcome::enforced && is_vertex_inside(cone, side))
    return ++effort.in_doubles, cone.is_vertex_proved = true;
  if (outcome == Outcome::optimal) {
    if (is_refusal_proved(rounded, side)) return ++effort.in_doubles, false;
    auto is_clear = [&](size_t j) {
      return in_doubles_.costs()[j] < -RoundedArithmetic::kNegligible;
    };
    if (!rows_.is_graded && is_refused_by_a_few(rounded, side, is_clear)) return false;
  }
  rounded.relax(side);
  return {};
}

std::optional<bool> ConeSolver::add_as_graded(OpenCone& cone, int side) {
  Dictionary<double>& rounded = cone.in_doubles;
  cone.is_vertex_proved = false;
  as_graded_.invert(rounded);
  // A repair that fails has lost sides.
  const Basis before = rounded;
  if (!as_graded_.repair(rounded)) return static_cast<Basis&>(rounded) = before, std::nullopt;
  const Outcome outcome = as_graded_.enforce(rounded, side);
  if (outcome == Outcome::enforced) {
    cone.is_vertex_proved = is_vertex_inside(cone, side);
    if (cone.is_vertex_proved || find_inner_point(rows_.rounded, rounded, point_, interrupts_))
      return ++effort.as_graded, true;
  } else if (outcome == Outcome::optimal) {
    if (std::count(rounded.freedom.begin() + 1, rounded.freedom.end(), Freedom::both_ways) == 0 &&
        has_negative_coefficients(rows_.rounded, rounded, side, interrupts_)) {
      conflict_.assign(rounded.cobasis.begin() + 1, rounded.cobasis.end());
      return ++effort.as_graded, false;
    }
    auto is_clear = [&](size_t j) { return seems_negative(rows_.rounded, rounded, side, j); };
    if (is_refused_by_a_few(rounded, side, is_clear)) return false;
  }
  rounded.relax(side);
  return {};
}

template <class A>
bool ConeSolver::add_exactly(SimplexMethod<A>& method, Dictionary<typename A::Int>& dictionary,
                             int side) {
  if (method.enforce(dictionary, side) == Outcome::enforced) return true;
  conflict_.clear();
  for (size_t j = 1; j < width_; ++j)
    if (method.costs()[j] != 0) conflict_.push_back(dictionary.cobasis[j]);
  return false;
}

// Sets `exact_` to a feasible dictionary of the basis's enforced rows, whose cone is not empty.
void ConeSolver::make_exact(const Basis& basis) {
  in_gmp_.reset(exact_), in_gmp_.move_to(exact_, basis), in_gmp_.repair(exact_);
}

// True proves that the vertex in doubles is on every side of the cone.
bool ConeSolver::is_vertex_inside(const OpenCone& cone, int new_side) {
  const Dictionary<double>& dictionary = cone.in_doubles;
  const double error = value_error(width_, largest_size({dictionary.vertex(), width_}));
  auto is_inside = [&](int side) {
    const double* row = rows_.rounded[side];
    interrupts_.tick(width_);
    return in_doubles_.value(row, dictionary) - row[0] > error;  // This takes the weight out.
  };
  return cone.is_vertex_proved ? is_inside(new_side) : dictionary.all_enforced(is_inside);
}

// True proves that the side is a combination of the cobasis with negative coefficients only. By
// Farkas's lemma, it then misses the cone.
//
// The columns are an approximate inverse of the cobasis, and their residual bounds how far the
// side's values on them can be from its true coefficients.
bool ConeSolver::is_refusal_proved(const Dictionary<double>& dictionary, int side) {
  constexpr double kMostResidual = 0.25, kResidualFactor = 2;
  const auto costs = in_doubles_.costs();
  for (size_t j = 1; j < width_; ++j)
    if (dictionary.freedom[j] != Freedom::upwards || !(costs[j] < 0)) return false;

  interrupts_.tick(width_ * width_ * width_);
  const double error =
      value_error(width_, largest_size(std::span(dictionary.entries).subspan(dictionary.stride)));
  double residual = 0, least = INFINITY, most = 0;
  for (size_t j = 1; j < width_; ++j) {
    const double size = -in_doubles_.value(rows_.rounded[side], dictionary, j);
    if (!(size > 0)) return false;
    least = std::min(least, size), most = std::max(most, size);
    double sum = width_ * error;
    for (size_t k = 1; k < width_; ++k)
      sum += std::abs(in_doubles_.value(rows_.rounded[dictionary.cobasis[k]], dictionary, j) -
                      (k == j));
    residual = std::max(residual, sum);
  }
  if (!(residual < kMostResidual && least > kResidualFactor * (error + residual * (most + error))))
    return false;
  conflict_.assign(dictionary.cobasis.begin() + 1, dictionary.cobasis.end());
  return true;
}

// Doubles cannot prove that a coefficient is 0, as most are if the side is parallel to another or
// repeats it. So this tests exactly whether the few sides with other coefficients refuse it alone.
template <class SeemsNegative>
bool ConeSolver::is_refused_by_a_few(const Basis& basis, int side, SeemsNegative&& seems_negative) {
  Basis few{{basis.cobasis[0]}, {Freedom::none}, {}};
  for (size_t j = 1; j < width_; ++j)
    if (basis.freedom[j] == Freedom::upwards && seems_negative(j))
      few.cobasis.push_back(basis.cobasis[j]), few.freedom.push_back(Freedom::upwards);
  if (few.cobasis.size() == width_) return false;
  make_exact(few);
  if (add_exactly(in_gmp_, exact_, side)) return false;
  return ++effort.from_a_few_sides, true;
}

// Each side that `farthest_side` returns is new to the cone, so the loop ends.
bool ConeSolver::meets(OpenCone& cone, std::span<const int> loose) {
  while (const auto side = farthest_side(cone, loose))
    if (!add(cone, *side)) return false;
  return true;
}

// True proves that the vertex is inside the cone and on the side, and that `add` will not move it.
bool ConeSolver::keeps_the_vertex(const OpenCone& cone, int side) {
  if (rows_.fits_words()) return in_words_.value(rows_.words[side], cone.in_words) >= 0;
  return cone.is_vertex_proved && in_doubles_.value(rows_.rounded[side], cone.in_doubles) >= 0 &&
         is_vertex_inside(cone, side);
}

// Takes a point of the cone, which is its vertex if that is known to be inside. Of the sides that
// this point may be off, returns the one with the lowest value for its weight.
std::optional<int> ConeSolver::farthest_side(const OpenCone& cone, std::span<const int> sides) {
  if (!rows_.fits_words() && !cone.is_vertex_proved) return farthest_side(exact_point(cone), sides);
  interrupts_.tick(sides.size() * width_);
  std::optional<int> farthest;
  double lowest = 0;
  auto consider = [&](int side, double value, double weight) {
    if (!farthest || value < lowest * weight) farthest = side, lowest = value / weight;
  };
  if (rows_.fits_words()) {
    for (int side : sides)
      if (const i64 value = in_words_.value(rows_.words[side], cone.in_words); value < 0)
        consider(side, double(value), -double(rows_.words[side][0]));
    return farthest;
  }
  const double error = value_error(width_, largest_size({cone.in_doubles.vertex(), width_}));
  for (int side : sides) {
    const double* row = rows_.rounded[side];
    if (const double value = in_doubles_.value(row, cone.in_doubles) - row[0]; !(value > error))
      consider(side, value, -row[0]);
  }
  return farthest;
}

std::optional<int> ConeSolver::farthest_side(const std::vector<Big>& point,
                                             std::span<const int> sides) {
  std::optional<int> farthest;
  i64 most_bits = 0;
  Big value;
  for (int side : sides) {
    const Big* row = rows_.exact[side];
    dot(value, row + 1, point.data(), point.size());
    interrupts_.tick(width_ * (8 + limbs(value) * limbs(*row)));
    if (const i64 bits = bit_length(value) - bit_length(*row);
        value <= 0 && (!farthest || bits > most_bits))
      farthest = side, most_bits = bits;
  }
  return farthest;
}

// If the cone misses the opposite side, the given one is a combination of the `conflict` with
// positive coefficients. So on the closed cone, it is zero exactly where all those sides are zero.
bool ConeSolver::contains_closure(int side, OpenCone& cone) {
  cone.relax(side);
  if (add(cone, opposite(side))) return false;
  if (conflict_.size() == width_ - 1) return true;
  if (rows_.fits_words()) return is_optimal_face_bounded(in_words_, cone.in_words, rows_.words);
  make_exact(cone.in_doubles), add_exactly(in_gmp_, exact_, opposite(side));
  return is_optimal_face_bounded(in_gmp_, exact_, rows_.exact);
}

// Takes the dictionary in which a side has just been refused, and looks at the program's face on
// which the sides of the conflict stay as they are. Its rays are the points of the cone's closure
// at which those sides are zero. The other rows of the cobasis are coordinates on that face, so it
// is bounded if each of them is.
template <class A>
bool ConeSolver::is_optimal_face_bounded(SimplexMethod<A>& method,
                                         Dictionary<typename A::Int>& dictionary,
                                         const ProgramRows<typename A::Int>& rows) {
  std::vector<std::pair<int, Freedom>> coordinates;
  for (size_t j = 1; j < width_; ++j)
    if (method.costs()[j] != 0)
      dictionary.freedom[j] = Freedom::none;
    else
      coordinates.emplace_back(dictionary.cobasis[j], dictionary.freedom[j]);
  for (const auto& [row, freedom] : coordinates) {
    if (method.maximize(dictionary, rows[row]) == Outcome::unbounded) return false;
    if (freedom == Freedom::upwards) continue;
    std::vector negated(rows[row], rows[row] + rows.stride());
    for (auto& x : negated) x = -x;
    if (method.maximize(dictionary, negated.data()) == Outcome::unbounded) return false;
  }
  return true;
}

// Both sides have the same weight, so the one with the greater value is the one that is positive.
int ConeSolver::likely_side(const OpenCone& cone, int row) {
  const int side = side_of(row, 1);
  auto choose = [&](auto& method, const auto& rows, const auto& dictionary) {
    const auto positive = method.value(rows[side], dictionary);
    return positive >= method.value(rows[opposite(side)], dictionary) ? side : opposite(side);
  };
  return rows_.fits_words() ? choose(in_words_, rows_.words, cone.in_words)
                            : choose(in_doubles_, rows_.rounded, cone.in_doubles);
}

void ConeSolver::rounded_point(const OpenCone& cone, std::span<double> out) const {
  for (size_t j = 1; j < width_; ++j)
    out[j - 1] = rows_.fits_words()
                     ? double(cone.in_words.vertex()[j])
                     : times_power_of_two(cone.in_doubles.vertex()[j], rows_.shifts[j]);
}

std::vector<Big> ConeSolver::exact_point(const OpenCone& cone, std::span<const int> loose) {
  if (!loose.empty())
    for (OpenCone narrower = cone;;) {
      std::vector<Big> point = exact_point(narrower);
      const auto side = farthest_side(point, loose);
      if (!side) return point;
      add(narrower, *side);
    }
  if (!rows_.fits_words() && rows_.is_graded &&
      find_inner_point(rows_.rounded, cone.in_doubles, point_, interrupts_))
    return in_integers(std::span(point_).subspan(1, width_ - 1),
                       std::span(rows_.shifts).subspan(1));
  make_exact(cone.basis());
  return {exact_.vertex() + 1, exact_.vertex() + width_};
}

}  // namespace zerove
