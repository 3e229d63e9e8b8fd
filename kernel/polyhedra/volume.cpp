#include "polyhedra/volume.hpp"

#include <limits>
#include <numeric>
#include <span>
#include <unordered_map>

#include "numbers/arithmetic.hpp"
#include "numbers/problem.hpp"

namespace zerove {
namespace {

// A set of the points of one face, as their positions in that face, in ascending order.
using PointSet = std::vector<Index>;

bool has(const PointSet& set, Index i) { return std::binary_search(set.begin(), set.end(), i); }

struct Facet {
  PointSet points;
  Index source;           // Its position among the facets of the face above, or among the rows.
  std::vector<Big> form;  // The form that is zero on it, in the columns of its face.
};

// A face is measured in its projection on the first coordinates that are independent on it. One
// object serves all faces of a dimension in turn, so that its vectors keep their memory.
struct Face {
  std::vector<Index> points;
  std::vector<size_t> columns;  // These are column 0, the denominator, and then those coordinates.
  size_t facet_count = 0;
  std::vector<Facet> facets;                  // Only the first `facet_count` are in use.
  std::vector<std::vector<Index>> facets_at;  // For each point, the facets through it.
  Big determinant = 1;  // Bareiss's elimination divides by this, to make the forms of lower faces.
};

// Returns a comparison of a face's points by the number of facets through them.
auto by_facets(const Face& face) {
  return [&](Index a, Index b) { return face.facets_at[a].size() < face.facets_at[b].size(); };
}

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

// Bounds a sum of positive fractions, by cutting each after about `bits` bits of the largest.
Bounds bounds_of_sum(const std::vector<mpq_class>& terms, i64 bits, Interrupts& interrupts) {
  i64 shift = std::numeric_limits<i64>::max();
  for (const mpq_class& term : terms)
    shift = std::min(shift, bits + bit_length(term.get_den()) - bit_length(term.get_num()));
  shift = std::max<i64>(shift, 0);
  Big sum = 0;
  for (const mpq_class& term : terms)
    interrupts.tick(64 * limbs(term.get_den())), sum += (term.get_num() << shift) / term.get_den();
  return {mpq_class(sum) >> shift, mpq_class(sum + terms.size()) >> shift};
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
      : polytope_(polytope),
        interrupts_(interrupts),
        arithmetic_(0, interrupts),
        faces_(polytope.points[0].size()),
        sets_(polytope.rows.size()) {
    Problem points;
    points.dimension = int(polytope.points[0].size()) - 1, points.hyperplanes = polytope.points;
    bits_ = hadamard_bits(points);
  }

  // Returns the volumes of the pyramids that make up the whole polytope.
  std::vector<mpq_class> of_the_whole(std::atomic<double>& share_done) {
    Face& whole = faces_.back();
    whole.points.resize(polytope_.points.size()), whole.columns.resize(polytope_.points[0].size());
    std::iota(whole.points.begin(), whole.points.end(), 0);
    std::iota(whole.columns.begin(), whole.columns.end(), 0);
    // A row through every point is the zero row, and has no facet.
    for (Index row = 0; row < polytope_.rows.size(); ++row)
      if (const PointSet& set = polytope_.points_on_rows[row]; set.size() < whole.points.size())
        sets_[row] = set, sources_.push_back(row);
    keep_the_maximal(whole);
    for (size_t k = 0; k < whole.facet_count; ++k)
      whole.facets[k].form = polytope_.rows[whole.facets[k].source];
    return pyramids_of(whole, &share_done);
  }

 private:
  // The facets of a face are the maximal sets in which other facets of the face above meet it. This
  // takes those from the `sets_` of the `sources_`, and empties both. Of equal sets one is kept.
  void keep_the_maximal(Face& face) {
    face.facet_count = 0;
    face.facets_at.resize(std::max(face.facets_at.size(), face.points.size()));
    for (size_t i = 0; i < face.points.size(); ++i) face.facets_at[i].clear();
    std::sort(sources_.begin(), sources_.end(),
              [&](Index a, Index b) { return sets_[a].size() > sets_[b].size(); });
    for (Index source : sources_) {
      PointSet& set = sets_[source];
      if (set.size() + 1 >= face.columns.size() && !is_in_a_facet(set, face)) {
        for (Index i : set) face.facets_at[i].push_back(Index(face.facet_count));
        if (face.facet_count == face.facets.size()) face.facets.emplace_back();
        Facet& facet = face.facets[face.facet_count++];
        facet.points.swap(set), facet.source = source;
      }
      set.clear();
    }
    sources_.clear();
  }

  // Only the facets through one point of the set can contain it, so this takes the one with fewest.
  bool is_in_a_facet(const PointSet& set, const Face& face) {
    const auto& facets = face.facets_at[*std::min_element(set.begin(), set.end(), by_facets(face))];
    interrupts_.tick(set.size() + 4 * facets.size());
    return std::any_of(facets.begin(), facets.end(), [&](Index k) {
      const PointSet& larger = face.facets[k].points;
      return std::all_of(set.begin(), set.end(), [&](Index i) { return has(larger, i); });
    });
  }

  std::vector<mpq_class> pyramids_of(const Face& face, std::atomic<double>* share_done = nullptr) {
    // The point on the most facets leaves the fewest pyramids.
    Index apex = 0;
    for (Index i = 1; i < face.points.size(); ++i) apex = std::max(apex, i, by_facets(face));
    const std::vector<Big>& top = polytope_.points[face.points[apex]];
    std::vector<mpq_class> terms;
    terms.reserve(face.facet_count - face.facets_at[apex].size());
    for (size_t k = 0; k < face.facet_count; ++k) {
      if (share_done) *share_done = double(k) / face.facet_count;
      const Facet& base = face.facets[k];
      if (has(base.points, apex)) continue;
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
    return terms;
  }

  // Returns the volume of a facet of `parent`. It stays valid until the next call.
  const mpq_class& volume_of(const Face& parent, const Facet& own, size_t lost) {
    Face& face = faces_[parent.columns.size() - 2];
    face.points.clear();
    for (Index i : own.points) face.points.push_back(parent.points[i]);
    const bool is_simplex = face.points.size() + 1 == parent.columns.size();
    if (const auto known = is_simplex ? volumes_.end() : volumes_.find(face.points);
        known != volumes_.end())
      return known->second;
    face.columns = parent.columns, face.columns.erase(face.columns.begin() + lost);
    if (is_simplex) return volume_of_simplex(face);
    find_facets(parent, own, face), restrict_forms(parent, own, lost, face);
    std::vector<mpq_class> terms = pyramids_of(face);
    return volumes_[face.points] = sum_of(terms, interrupts_);
  }

  void find_facets(const Face& parent, const Facet& own, Face& face) {
    for (Index i = 0; i < own.points.size(); ++i) {
      const auto& others = parent.facets_at[own.points[i]];
      interrupts_.tick(others.size());
      for (Index other : others) {
        if (&parent.facets[other] == &own) continue;
        if (sets_[other].empty()) sources_.push_back(other);
        sets_[other].push_back(i);
      }
    }
    keep_the_maximal(face);
  }

  // Eliminates the lost column from the forms of the face's facets.
  void restrict_forms(const Face& parent, const Facet& own, size_t lost, Face& face) {
    face.determinant = abs(own.form[lost]);
    const auto divisor = arithmetic_.divisor(parent.determinant);
    for (Facet& facet : std::span(face.facets).first(face.facet_count)) {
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
  std::vector<Face> faces_;  // The face of each dimension that is being measured.
  std::vector<PointSet> sets_;
  std::vector<Index> sources_;
  std::vector<i64> short_matrix_;
  std::vector<Big> long_matrix_;
  mpq_class simplex_;
};

}  // namespace

Bounds normalized_volume(const Polytope& polytope, i64 bits, std::atomic<double>& share_done,
                         Interrupts& interrupts) {
  std::vector<mpq_class> terms = Pyramids(polytope, interrupts).of_the_whole(share_done);
  if (bits > 0) return bounds_of_sum(terms, bits, interrupts);
  const mpq_class volume = sum_of(terms, interrupts);
  return {volume, volume};
}

}  // namespace zerove
