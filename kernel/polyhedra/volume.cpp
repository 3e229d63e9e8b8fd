#include "polyhedra/volume.hpp"

#include <numeric>
#include <unordered_map>

#include "numbers/arithmetic.hpp"
#include "numbers/problem.hpp"

namespace zerove {
namespace {

// A set of the points of one face, as bits at their positions in that face.
struct PointSet {
  std::vector<u64> words;
  size_t size = 0;

  explicit PointSet(size_t points) : words((points + 63) / 64) {}
  void insert(size_t i) { words[i / 64] |= u64(1) << i % 64, ++size; }
  bool has(size_t i) const { return words[i / 64] >> i % 64 & 1; }

  bool contains(const PointSet& other) const {
    for (size_t w = 0; w < words.size(); ++w)
      if (other.words[w] & ~words[w]) return false;
    return true;
  }

  // Calls `visit` on each position that is in both sets, in ascending order.
  template <class Visit>
  void for_each_in_both(const PointSet& other, Visit&& visit) const {
    for (size_t w = 0; w < words.size(); ++w)
      for (u64 rest = words[w] & other.words[w]; rest; rest &= rest - 1)
        visit(64 * w + std::countr_zero(rest));
  }
};

struct Facet {
  PointSet points;
  size_t source;          // Its position among the facets of the face above, or among the rows.
  std::vector<Big> form;  // The form that is zero on it, in the columns of its face.
};

// A face is measured in its projection on the first coordinates that are independent on it.
struct Face {
  std::vector<Index> points;
  std::vector<size_t> columns;  // These are column 0, the denominator, and then those coordinates.
  std::vector<Facet> facets;
  Big determinant = 1;  // Bareiss's elimination divides by this, to make the forms of lower faces.
};

struct HashOfPoints {
  size_t operator()(const std::vector<Index>& points) const {
    u64 hash = 0;
    for (Index i : points) hash = std::rotl(hash + i + 1, 29) * 0x9e3779b97f4a7c15;
    return hash ^ hash >> 32;
  }
};

// Adds fractions in pairs of similar length. Adding each to one total would take quadratic time.
mpq_class sum_of(std::vector<mpq_class>& terms, Interrupts& interrupts) {
  for (size_t step = 1; step < terms.size(); step *= 2)
    for (size_t i = 0; i + step < terms.size(); i += 2 * step) {
      interrupts.tick(64 * limbs(terms[i].get_den()));
      terms[i] += terms[i + step];
    }
  return std::move(terms[0]);
}

// Returns the absolute determinant of a matrix of full rank, which it overwrites.
template <class A, class Int = typename A::Int>
const Int& absolute_determinant(std::vector<Int>& matrix, size_t size, A arithmetic) {
  Int previous = 1;
  for (size_t k = 0;; ++k) {
    Int *top = &matrix[k * size], *other = top;
    while (other[k] == 0) other += size;
    if (other != top) std::swap_ranges(top + k, top + size, other + k);
    if (top[k] < 0)
      for (size_t j = k; j < size; ++j) top[j] = -top[j];
    if (k + 1 == size) return top[k];
    const auto divisor = arithmetic.divisor(previous);
    for (size_t i = k + 1; i < size; ++i) {
      Int* row = &matrix[i * size];
      if (row[k] == 0 && top[k] == previous) continue;
      const auto eliminate = arithmetic.pivot(divisor, top[k], row[k]);
      for (size_t j = k + 1; j < size; ++j) eliminate(row[j], row[j], top[j]);
    }
    previous = top[k];
  }
}

// All volumes here are normalised: that of a face of dimension k is multiplied by k!.
class Pyramids {
 public:
  Pyramids(const Polytope& polytope, Interrupts& interrupts)
      : polytope_(polytope), interrupts_(interrupts), arithmetic_(0, interrupts) {
    Problem points;
    points.dimension = int(polytope.points[0].size()) - 1, points.hyperplanes = polytope.points;
    bits_ = hadamard_bits(points);
  }

  mpq_class whole_volume(std::atomic<double>& share_done) {
    Face whole;
    whole.points.resize(polytope_.points.size()), whole.columns.resize(polytope_.points[0].size());
    std::iota(whole.points.begin(), whole.points.end(), 0);
    std::iota(whole.columns.begin(), whole.columns.end(), 0);
    for (size_t row = 0; row < polytope_.rows.size(); ++row) {
      // A row through every point is the zero row, and has no facet.
      if (polytope_.points_on_rows[row].size() == whole.points.size()) continue;
      Facet& facet = whole.facets.emplace_back(Facet{PointSet(whole.points.size()), row, {}});
      for (Index i : polytope_.points_on_rows[row]) facet.points.insert(i);
    }
    keep_the_maximal(whole);
    for (Facet& facet : whole.facets) facet.form = polytope_.rows[facet.source];
    return sum_of_pyramids(whole, &share_done);
  }

 private:
  // The facets of a face are the maximal sets in which other facets of the face above meet it. Of
  // equal sets one is kept.
  void keep_the_maximal(Face& face) {
    auto& sets = face.facets;
    const size_t dimension = face.columns.size() - 1;
    std::erase_if(sets, [&](const Facet& set) { return set.points.size < dimension; });
    // The largest sets come first, and equal ones stand together.
    std::sort(sets.begin(), sets.end(), [](const Facet& a, const Facet& b) {
      return std::tie(a.points.size, a.points.words) > std::tie(b.points.size, b.points.words);
    });
    size_t kept = 0, larger = 0;  // The first `larger` of those kept have more points than set i.
    for (size_t i = 0; i < sets.size(); ++i) {
      const PointSet& points = sets[i].points;
      while (larger < kept && sets[larger].points.size > points.size) ++larger;
      interrupts_.tick(larger + 1);
      auto covers = [&](const Facet& other) { return other.points.contains(points); };
      if (std::any_of(sets.begin(), sets.begin() + larger, covers)) continue;
      if (kept > larger && covers(sets[kept - 1])) continue;
      if (kept++ != i) std::swap(sets[kept - 1], sets[i]);
    }
    sets.erase(sets.begin() + kept, sets.end());
  }

  mpq_class sum_of_pyramids(const Face& face, std::atomic<double>* share_done = nullptr) {
    const size_t apex = point_on_most_facets(face);
    const std::vector<Big>& top = polytope_.points[face.points[apex]];
    std::vector<mpq_class> terms;
    terms.reserve(face.facets.size());
    for (const Facet& base : face.facets) {
      if (share_done) *share_done = double(&base - face.facets.data()) / face.facets.size();
      if (base.points.has(apex)) continue;
      // The base loses the last column that its form uses. The height is measured along that one.
      size_t lost = face.columns.size() - 1;
      while (base.form[lost] == 0) --lost;
      mpq_class& term = terms.emplace_back();
      for (size_t j = 0; j <= lost; ++j)
        mpz_addmul(term.get_num_mpz_t(), base.form[j].get_mpz_t(),
                   top[face.columns[j]].get_mpz_t());
      multiply(term.get_den(), base.form[lost], top[0]);
      term.canonicalize();
      term = abs(term), term *= volume_of(face, base, lost);
      interrupts_.tick(64 * (4 + limbs(term.get_den())));
    }
    return sum_of(terms, interrupts_);
  }

  // This apex leaves the fewest pyramids.
  size_t point_on_most_facets(const Face& face) {
    std::vector<Index> counts(face.points.size());
    for (const Facet& facet : face.facets)
      facet.points.for_each_in_both(facet.points, [&](size_t i) { ++counts[i]; });
    return std::max_element(counts.begin(), counts.end()) - counts.begin();
  }

  // Returns the volume of a facet of `parent`. It stays valid until the next call.
  const mpq_class& volume_of(const Face& parent, const Facet& own, size_t lost) {
    Face face;
    face.points.reserve(own.points.size);
    own.points.for_each_in_both(own.points,
                                [&](size_t i) { face.points.push_back(parent.points[i]); });
    const bool is_simplex = face.points.size() + 1 == parent.columns.size();
    if (const auto known = is_simplex ? volumes_.end() : volumes_.find(face.points);
        known != volumes_.end())
      return known->second;
    face.columns = parent.columns, face.columns.erase(face.columns.begin() + lost);
    if (is_simplex) return volume_of_simplex(face);
    find_facets(parent, own, face), restrict_forms(parent, own, lost, face);
    mpq_class volume = sum_of_pyramids(face);
    return volumes_[std::move(face.points)] = std::move(volume);
  }

  void find_facets(const Face& parent, const Facet& own, Face& face) {
    positions_.resize(std::max(positions_.size(), parent.points.size()));
    Index count = 0;
    own.points.for_each_in_both(own.points, [&](size_t i) { positions_[i] = count++; });
    interrupts_.tick(parent.facets.size() * (own.points.words.size() + count / 4));
    PointSet shared(count);
    for (const Facet& other : parent.facets) {
      if (&other == &own) continue;
      std::fill(shared.words.begin(), shared.words.end(), 0), shared.size = 0;
      own.points.for_each_in_both(other.points, [&](size_t i) { shared.insert(positions_[i]); });
      if (shared.size + 1 >= face.columns.size())
        face.facets.push_back({shared, size_t(&other - parent.facets.data()), {}});
    }
    keep_the_maximal(face);
  }

  // Eliminates the lost column from the forms of the face's facets.
  void restrict_forms(const Face& parent, const Facet& own, size_t lost, Face& face) {
    face.determinant = abs(own.form[lost]);
    const auto divisor = arithmetic_.divisor(parent.determinant);
    for (Facet& facet : face.facets) {
      const std::vector<Big>& form = parent.facets[facet.source].form;
      const auto eliminate = arithmetic_.pivot(divisor, own.form[lost], form[lost]);
      facet.form.resize(face.columns.size());
      for (size_t j = 0; j < form.size(); ++j)
        if (j != lost) eliminate(facet.form[j - (j > lost)], form[j], own.form[j]);
    }
  }

  const mpq_class& volume_of_simplex(const Face& face) {
    const size_t size = face.points.size();
    interrupts_.tick(size * size * size);
    auto by = [&](auto& matrix, auto arithmetic) {
      matrix.resize(std::max(matrix.size(), size * size));
      for (size_t i = 0; i < size; ++i)
        for (size_t j = 0; j < size; ++j)
          assign(matrix[i * size + j], polytope_.points[face.points[i]][face.columns[j]]);
      assign(simplex_.get_num(), absolute_determinant(matrix, size, arithmetic));
    };
    bits_ < 64 ? by(short_matrix_, Word64(bits_, interrupts_)) : by(long_matrix_, arithmetic_);
    simplex_.get_den() = 1;
    for (Index i : face.points) simplex_.get_den() *= polytope_.points[i][0];
    simplex_.canonicalize();
    return simplex_;
  }

  const Polytope& polytope_;
  Interrupts& interrupts_;
  Gmp arithmetic_;
  i64 bits_;  // Every minor of the points is below 2^bits_.
  std::unordered_map<std::vector<Index>, mpq_class, HashOfPoints> volumes_;

  // The rest is scratch space.
  std::vector<Index> positions_;
  std::vector<i64> short_matrix_;
  std::vector<Big> long_matrix_;
  mpq_class simplex_;
};

}  // namespace

mpq_class normalized_volume(const Polytope& polytope, std::atomic<double>& share_done,
                            Interrupts& interrupts) {
  return Pyramids(polytope, interrupts).whole_volume(share_done);
}

}  // namespace zerove
