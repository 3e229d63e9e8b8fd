// Decides exactly whether some strict homogeneous inequalities have a solution, and gives one.
//
// Each row v has two sides, v·x > 0 and −v·x > 0. Any solution can be scaled up, so a set of sides
// has one exactly when the linear program ±v·x ≥ w has one, for any positive weights w. A vertex of
// that program lies well inside the cone, and so doubles can mostly prove that it does.
//
// If all minors fit a machine word, the simplex method runs in words. Otherwise it runs in doubles,
// and an error bound proves their answer. Where it cannot, graded rows get a more careful try in
// doubles, and then GMP goes on from their basis.
#pragma once

#include <optional>

#include "lp/graded_rows.hpp"
#include "lp/rounded_program.hpp"

namespace zerove {

// Sides are numbered: 2·row is the positive side of a row, and 2·row + 1 is its negative side.
inline int side_of(int row, int sign) { return 2 * row + (sign < 0); }
inline int row_of(int side) { return side / 2; }
inline int sign_of_side(int side) { return 1 - 2 * (side % 2); }
inline int opposite(int side) { return side ^ 1; }

// The sides of some rows, as the rows (−w, ±v) of a program. All threads share this.
struct ConeRows {
  // Each row has `width` entries. Tests can pass a `least_bits` above 63 to rule out words.
  ConeRows(const Matrix& rows, size_t width, i64 least_bits);

  bool fits_words() const { return bits < 64; }

  i64 bits;                 // Every minor of the program is below 2^bits.
  std::vector<i64> shifts;  // The program's rounded column j has been multiplied by 2^shifts[j].
  ProgramRows<Big> exact;
  ProgramRows<double> rounded;
  bool is_graded;          // See graded_rows.hpp.
  ProgramRows<i64> words;  // This is empty unless the minors fit words.
};

// The intersection of some sides, which is never empty. Only one of the two dictionaries is in use.
struct OpenCone {
  Dictionary<i64> in_words;
  Dictionary<double> in_doubles;
  bool is_vertex_proved = true;  // Whether the vertex in doubles is known to be inside.

  // The enforced rows of this basis are the sides that have been added.
  const Basis& basis() const {
    return in_words.entries.empty() ? static_cast<const Basis&>(in_doubles) : in_words;
  }
  // Takes a side away again, if the cone has it.
  void relax(int side) { in_words.relax(side), in_doubles.relax(side); }
};

// Says how often each way of deciding was needed. Tests use this to know that they reach them all.
struct ConeEffort {
  u64 in_words = 0, in_doubles = 0, as_graded = 0, from_a_few_sides = 0, in_gmp = 0;
};

// Adds sides to cones, and answers questions about them. Each thread needs its own. Each result
// depends only on the cone and the arguments.
class ConeSolver {
 public:
  ConeSolver(const ConeRows& rows, Interrupts& interrupts);

  OpenCone whole_space() const;

  // Intersects the cone with one more side, and returns true. If that would leave nothing, the cone
  // keeps its points, the result is false, and `conflict` says why.
  bool add(OpenCone& cone, int side);
  // These sides of the cone have no point in common with the side that `add` last refused. Some
  // positive multiples of them and that side add up to zero.
  const std::vector<int>& conflict() const { return conflict_; }

  // Says whether the cone has a point on all the `loose` sides. It adds just those that its vertex
  // runs into on the way to such a point, so its programs stay small however many there are.
  bool meets(OpenCone& cone, std::span<const int> loose);
  // Does `add` and then `meets`. The last change to the cone must have been by one of these two
  // functions, and `loose` may have only lost sides since then.
  bool add_within(OpenCone& cone, int side, std::span<const int> loose) {
    if (loose.empty() || keeps_the_vertex(cone, side)) return add(cone, side);
    return add(cone, side) && meets(cone, loose);
  }

  // Says whether one of the cone's sides holds a facet of it, and is the only one that does.
  bool is_facet(const OpenCone& cone, int side) {
    trial_ = cone, trial_.relax(side);
    return add(trial_, opposite(side));
  }

  // Says whether a side contains the whole closure of the cone, apart from the origin. This changes
  // `cone`, which must not be used again.
  bool contains_closure(int side, OpenCone& cone);

  // Returns the side of a row on which the cone's vertex seems to lie.
  int likely_side(const OpenCone& cone, int row);
  // Writes a point that is probably inside the cone. The error of its coordinates is not bounded.
  void rounded_point(const OpenCone& cone, std::span<double> out) const;
  // Returns a point that is inside the cone. It is also on the `loose` sides, which the cone must
  // meet.
  std::vector<Big> exact_point(const OpenCone& cone, std::span<const int> loose = {});

  ConeEffort effort;

 private:
  std::optional<bool> add_in_doubles(OpenCone& cone, int side);
  std::optional<bool> add_as_graded(OpenCone& cone, int side);
  bool is_vertex_inside(const OpenCone& cone, int new_side);
  bool is_refusal_proved(const Dictionary<double>& dictionary, int side);
  template <class SeemsNegative>
  bool is_refused_by_a_few(const Basis& basis, int side, SeemsNegative&& seems_negative);
  bool keeps_the_vertex(const OpenCone& cone, int side);
  std::optional<int> farthest_side(const OpenCone& cone, std::span<const int> sides);
  std::optional<int> farthest_side(const std::vector<Big>& point, std::span<const int> sides);
  void make_exact(const Basis& basis);
  template <class A>
  bool add_exactly(SimplexMethod<A>& method, Dictionary<typename A::Int>& dictionary, int side);
  template <class A>
  bool is_optimal_face_bounded(SimplexMethod<A>& method, Dictionary<typename A::Int>& dictionary,
                               const ProgramRows<typename A::Int>& rows);

  const ConeRows& rows_;
  const size_t width_;  // The width of the program, which is that of the cone plus 1.
  Interrupts& interrupts_;
  SimplexMethod<Word64> in_words_;
  SimplexMethod<RoundedArithmetic> in_doubles_;
  SimplexMethod<GradedArithmetic> as_graded_;
  SimplexMethod<Gmp> in_gmp_;
  Dictionary<Big> exact_;  // The dictionary of the last call that needed GMP.
  std::vector<int> conflict_;
  // The rest is scratch space.
  OpenCone trial_;
  std::vector<double> point_;
};

}  // namespace zerove
