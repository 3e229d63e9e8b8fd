// Let Q be the sum of v·vᵀ over all points. A permutation is linear exactly if it keeps all
// products v·Q⁻¹·w. Those are taken modulo a prime, and the search singles out points and refines
// their colours, as McKay's does for graphs. Residues and hashes can only make the group seem too
// large, and then a generator fails its exact check and another prime is tried.

#include "facet_orbits/symmetries.hpp"

#include "flats/symmetry/automorphisms.hpp"

namespace zerove {
namespace {

using Residue = std::uint32_t;
using Residues = std::vector<Residue>;
using Colours = std::vector<u64>;

// The primes lie just above this. So 2^16 products of residues add up to less than 2^64.
constexpr long kBelowThePrimes = 1 << 23;

struct UnluckyPrime {};

Big next_prime(Big x) { return mpz_nextprime(x.get_mpz_t(), x.get_mpz_t()), x; }

u64 inner_product(const Residue* a, const Residue* b, size_t size) {
  u64 sum = 0;
  for (size_t i = 0; i < size; ++i) sum += u64(a[i]) * b[i];
  return sum;
}

// Gives v·Q⁻¹·w as the product of two short vectors, from an orthogonal basis of the forms.
class Products {
 public:
  Products(const Face& cone, Residue prime, Interrupts& interrupts)
      : points_(cone.points().size()), rank_(cone.rank()), prime_(prime) {
    std::vector<Residues> forms = cone.residues(prime);
    std::vector<u64> inverse_norms, sum(points_);
    left_.resize(points_ * rank_), right_.resize(points_ * rank_);
    for (size_t j = 0; j < rank_; ++j) {
      Residues& form = forms[j];
      sum.assign(form.begin(), form.end());
      for (size_t k = 0; k < j; ++k) {
        const u64 along = inner_product(form.data(), forms[k].data(), points_) % prime;
        const Residue factor = Residue(prime - along * inverse_norms[k] % prime);
        for (size_t x = 0; x < points_; ++x) sum[x] += u64(factor) * forms[k][x];
        interrupts.tick(2 * points_);
      }
      for (size_t x = 0; x < points_; ++x) form[x] = Residue(sum[x] % prime);
      Big norm = long(inner_product(form.data(), form.data(), points_) % prime);
      if (!mpz_invert(norm.get_mpz_t(), norm.get_mpz_t(), Big(prime).get_mpz_t()))
        throw UnluckyPrime();
      inverse_norms.push_back(norm.get_ui());
      for (size_t x = 0; x < points_; ++x) {
        left_[x * rank_ + j] = form[x];
        right_[x * rank_ + j] = Residue(form[x] * inverse_norms[j] % prime);
      }
    }
  }

  u64 operator()(size_t x, size_t y) const {
    return inner_product(&left_[x * rank_], &right_[y * rank_], rank_) % prime_;
  }

  // Refines the colours in linear time, by each point's products with itself and with a sum of all.
  void refine_quickly(Colours& colours) const {
    std::vector<u64> sum(rank_);
    for (size_t x = 0; x < points_; ++x) {
      colours[x] = scrambled(scrambled(colours[x]) + (*this)(x, x));
      for (size_t j = 0; j < rank_; ++j) sum[j] += (colours[x] >> 41) * right_[x * rank_ + j];
    }
    Residues reduced;
    for (u64 each : sum) reduced.push_back(Residue(each % prime_));
    for (size_t x = 0; x < points_; ++x)
      colours[x] += inner_product(&left_[x * rank_], reduced.data(), rank_) % prime_;
  }

 private:
  const size_t points_, rank_;
  const Residue prime_;
  Residues left_, right_;
};

// The classes of points that have one colour.
struct Classes {
  explicit Classes(Colours colours) {
    std::sort(colours.begin(), colours.end());
    for (size_t first = 0, stop = 0, largest = 0; first < colours.size(); first = stop, ++count) {
      while (stop < colours.size() && colours[stop] == colours[first]) ++stop;
      if (stop - first > largest) largest = stop - first, commonest = colours[first];
    }
    for (u64 colour : colours) hash = scrambled(hash + colour);
  }

  size_t count = 0;
  u64 commonest = 0, hash = 0;
};

Permutation in_order_of(const Colours& colours) {
  Permutation order = identity_permutation(colours.size());
  std::sort(order.begin(), order.end(), [&](auto x, auto y) { return colours[x] < colours[y]; });
  return order;
}

class LabellingSearch {
 public:
  // Each generator is checked against the `given` colours, which no hash has touched.
  LabellingSearch(const Face& cone, const Products& products, const Colours& given,
                  Interrupts& interrupts)
      : cone_(cone),
        given_(given),
        points_(given.size()),
        edges_(points_ * points_),
        interrupts_(interrupts) {
    for (size_t x = 0; x < points_; ++x) {
      interrupts.tick(x * (16 + cone.rank()));
      for (size_t y = 0; y <= x; ++y)
        edges_[x * points_ + y] = edges_[y * points_ + x] = Residue(scrambled(products(x, y)));
    }
  }

  Symmetries run(Colours refined) {
    search(std::move(refined));
    const Big order = automorphisms_.images_of(best_path_);
    return {order, std::move(automorphisms_.generators), best_order_, best_keys_.back()};
  }

 private:
  static constexpr size_t kGoOn = SIZE_MAX;

  // Mixes into each colour those of all points, with their products, until no class splits. If
  // all colours then differ, the last round has hashed all products in their order.
  Classes refine(Colours& colours) {
    Residues weights(points_);
    for (size_t before = Classes(colours).count;;) {
      for (size_t x = 0; x < points_; ++x) weights[x] = Residue(scrambled(colours[x]));
      for (size_t x = 0; x < points_; ++x) {
        interrupts_.tick(points_);
        const u64 around = inner_product(&edges_[x * points_], weights.data(), points_);
        colours[x] = scrambled(colours[x] + around);
      }
      const Classes classes(colours);
      if (classes.count <= before) return classes;
      before = classes.count;
    }
  }

  // Searches below the node at the end of `path_`, and returns the depth at which to go on.
  size_t search(Colours colours) {
    const size_t depth = path_.size();
    const Classes classes = refine(colours);
    const bool is_leaf = classes.count == points_;
    if (depth < best_keys_.size() && classes.hash > best_keys_[depth]) return kGoOn;
    if (depth >= best_keys_.size() || classes.hash < best_keys_[depth]) {
      best_keys_.resize(depth), best_keys_.push_back(classes.hash);
      if (is_leaf) return best_path_ = path_, best_order_ = in_order_of(colours), kGoOn;
    }
    if (is_leaf) return reach_an_equal_leaf(in_order_of(colours));
    if (depth == points_) throw UnluckyPrime();

    std::vector<RowNumber> covered;  // The choices so far, and their images under automorphisms.
    for (RowNumber x = 0; x < points_; ++x) {
      if (colours[x] != classes.commonest) continue;
      if (std::find(covered.begin(), covered.end(), x) != covered.end()) continue;
      Colours next = colours;
      for (size_t y = 0; y < points_; ++y) next[y] += edges_[x * points_ + y];
      next[x] = scrambled(next[x]);
      path_.push_back(x);
      const size_t goes_on_at = search(std::move(next));
      path_.pop_back();
      if (goes_on_at < depth) return goes_on_at;
      covered.push_back(x);
      automorphisms_.close(covered, path_);
    }
    return kGoOn;
  }

  size_t reach_an_equal_leaf(const Permutation& order) {
    Permutation images(points_);
    for (size_t k = 0; k < points_; ++k) images[order[k]] = best_order_.at(k);
    bool holds = path_.size() == best_path_.size() && cone_.maps_onto(cone_, images, interrupts_);
    for (size_t x = 0; x < points_; ++x) holds = holds && given_[images[x]] == given_[x];
    for (size_t k = 0; k < path_.size(); ++k) holds = holds && images[path_[k]] == best_path_[k];
    if (!holds) throw UnluckyPrime();
    automorphisms_.generators.push_back(std::move(images));
    return std::mismatch(path_.begin(), path_.end(), best_path_.begin()).first - path_.begin();
  }

  const Face& cone_;
  const Colours given_;
  const size_t points_;
  Residues edges_;  // The scrambled products of all pairs.
  Interrupts& interrupts_;
  std::vector<RowNumber> path_, best_path_;
  std::vector<u64> best_keys_;  // The hash of each node on the way to the best leaf.
  Permutation best_order_;
  Automorphisms automorphisms_;
};

}  // namespace

std::optional<Symmetries> find_symmetries(const Face& cone, std::vector<u64> given,
                                          Interrupts& interrupts) {
  static const Big kFirstPrime = next_prime(kBelowThePrimes);
  given.resize(cone.points().size());
  for (Big prime = kFirstPrime;; prime = next_prime(prime)) try {
      const Products products(cone, Residue(prime.get_ui()), interrupts);
      Colours colours = given;
      products.refine_quickly(colours);
      if (const Classes classes(colours); classes.count == colours.size())
        return Symmetries{1, {}, in_order_of(colours), classes.hash};
      if (colours.size() > kMostSymmetricPoints) return std::nullopt;
      return LabellingSearch(cone, products, given, interrupts).run(std::move(colours));
    } catch (const UnluckyPrime&) {
      interrupts.poll();
    }
}

}  // namespace zerove
