// Finds the vertices and the volume of a bounded piece in balls, from its rounded walls.
//
// A polygon is a fan of triangles. In other dimensions, Lawrence's formula gives the volume of a
// simple polytope as a sum over its vertices. With a generic direction c, a vertex v adds
//
//   (c·v)^d / (d!·|det A|·γ1·…·γd),
//
// where the rows of A are the outer normals of its walls, and c = Σ γi·Ai. Up to its sign, the
// denominator is the same for all pieces around the vertex, so it is kept with the vertex.
//
// The terms of that sum cancel, and a thin piece magnifies the errors of its walls. So the rounded
// forms of a deep network often prove too little. The walls are then rounded afresh from their
// exact forms, which costs far less than an exact volume.
#pragma once

#include "subdivision/maps/ball_forms.hpp"
#include "subdivision/pieces/corner_values.hpp"

namespace zerove {

class BallCorners {
 public:
  struct Vertex {
    std::vector<Ball> point;  // It starts with 1, and is in the units of Layers::shifts.
    // The doubles nearest to the point's image under `inputs`, or nothing if they are not proved.
    std::vector<double> nearest;
    // These two serve Lawrence's formula. They are c·v, and 1/(|det A|·γ1·…·γd) as if the outer
    // normals were those of the rows.
    Ball height, factor;
  };

  BallCorners(CornerValues& corners, const BallForms& inputs, Interrupts& interrupts);

  // Call this before asking about another piece.
  void begin_piece() { is_fresh_ = false, fresh_rows_.clear(), fresh_forms_.clear(); }
  // From here to the end of this piece, its walls are rounded afresh from their exact forms.
  void use_fresh_walls() { is_fresh_ = true; }

  // The corner may not be a ray. The result stays valid until the next call. If the walls do not
  // prove where the vertex is, its balls are infinite.
  const Vertex& vertex(const Piece& piece, Index corner);

  // Returns the area of a polygon with these corners, which is negative if they run clockwise.
  Ball signed_area(const Piece& piece, std::span<const Index> corners);
  // Returns the volume. The ball is infinite if a vertex is degenerate.
  Ball volume(const Piece& piece);

 private:
  // A vertex with all that it was computed from: d walls, and the entries of their forms.
  struct Solution : Vertex {
    std::vector<int> rows;
    std::vector<Ball> forms;
    u64 number = 0;  // No other solution ever gets it.
  };
  // Where a corner's solution was put.
  struct Hint {
    u64 serial = 0, number = 0;
    bool is_simple = false, is_fresh = false;
    const Solution* solution = nullptr;
  };

  bool is_simple(Index corner) const;
  const Solution& solution_for(const Piece& piece, Index corner);
  const Ball* fresh_form(int wall);
  void solve(Solution& solution);
  bool eliminate();
  void substitute(Vertex& vertex);
  Ball lawrence_factor();
  Ball* row(size_t i) { return &matrix_[i * width_]; }

  CornerValues& corners_;
  const BallForms& inputs_;
  const Layers& layers_;
  const size_t width_, dimension_;
  Interrupts& interrupts_;
  std::vector<Ball> direction_;  // This is c, as a form.
  Ball unit_;                    // The volume of a simplex with the unit of each axis.
  // Up to 2^(d−1) splits make the same vertex, as corners of their own. So recent solutions are
  // kept by a hash of their walls. The hints are kept by the corners' serials, and spare that hash.
  std::array<Solution, 1024> solutions_;
  std::array<Hint, 256> hints_;
  u64 last_number_ = 0;
  bool is_fresh_ = false;
  // The walls of this piece that have been rounded afresh, and their forms one after another.
  std::vector<int> fresh_rows_;
  std::vector<Ball> fresh_forms_;

  // The rest is scratch space.
  std::vector<int> rows_;
  std::vector<Ball> matrix_;       // The first d walls through a vertex, and then c.
  std::vector<size_t> columns_;    // Column 0 comes last, and the pivot of row i is in columns_[i].
  std::vector<Ball> reciprocals_;  // The reciprocal of each pivot.
};

// Returns entry j of a rounded form.
inline Ball ball_of(RoundedForm form, size_t j, int width) {
  Ball entry = Ball::sum(form[j], form[width + j]);
  entry.radius = form.numbers[FormBlock::entry_error_at(width)];
  return entry;
}

}  // namespace zerove
