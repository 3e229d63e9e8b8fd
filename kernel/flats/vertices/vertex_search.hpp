// The search for vertices: the Zero rule, without the subtrees that print nothing.
//
// Each vertex has one path s1 > s2 > … > sd, in which every row is the last one through the vertex
// that does not contain the flat so far. This class walks down to the planes, and PlaneSearch does
// the last two levels. Subtrees of tiny numbers go to TinyVertices. docs/internals/proofs.md shows
// that each vertex appears just once.
#pragma once

#include "flats/descent.hpp"
#include "flats/planes/plane.hpp"
#include "flats/planes/simple_planes.hpp"
#include "flats/tiny/tiny_vertices.hpp"
#include "flats/vertices/pencil.hpp"
#include "flats/vertices/vertex_restriction.hpp"

namespace zerove {

template <class A>
class VertexSearch : public Descent<typename A::Int> {
 public:
  using Int = typename A::Int;

  VertexSearch(const Flat<Int>& root, const VertexRules& rules, const Style& style,
               Interrupts& interrupts)
      : Descent<Int>(root.free - 1),
        interrupts_(interrupts),
        shortcuts_(rules.shortcuts),
        arithmetic_(rules.bits, interrupts),
        restrict_(arithmetic_, rules, style),
        planes_(arithmetic_, rules.bits),
        thin_planes_(arithmetic_, rules.bits),
        tiny_(interrupts),
        pencils_(root.free - 1) {
    stack_[0] = root;
    if (style.numbers == Numbers::none) stack_[0].outputs.clear();
    prepare(0);
  }

  u64 run(Range& range, Printer& printer, const Allowance& allowance) {
    u64 found = 0;
    // A walk also ends where the tiny search has stopped early. Another then starts from there.
    for (Range rest = range;; rest.start = std::exchange(resume_, {})) {
      found += search(range, rest, printer, allowance);
      if (resume_.empty()) break;
    }
    printer.flush();
    return found;
  }

  [[gnu::noinline]] bool enter(size_t depth, int s) {
    return this->enter_by(depth, s, [&] {
      const Flat<Int>& whole = stack_[depth];
      const Flat<Int>& parent =
          pencils_[depth].thins(s) ? pencils_[depth].thinned(whole, s) : whole;
      interrupts_.tick(i64(parent.rows) * parent.free);
      return restrict_(parent, s, stack_[depth + 1]) && prepare(depth + 1);
    });
  }

  bool is_leaf(int depth, int s) const {
    return stack_[depth].free == 2 || stack_[depth].is_own_vertex(s);
  }

  // A vertex in the subtree of child s needs free − 1 more of the s rows before it.
  double size(int depth, int s) const { return binomial(s, stack_[depth].free - 1); }

  // The odds are in proportion to the children's sizes. Those may be too large for a double, so
  // each is computed from its ratio to the next.
  std::vector<double> odds(int depth) const {
    const Flat<Int>& flat = stack_[depth];
    std::vector<double> odds(std::max(flat.bound - flat.first, 0), 1.0);
    for (int s = flat.bound - 1; s > flat.first; --s)
      odds[s - 1 - flat.first] = odds[s - flat.first] * (s - flat.free + 1) / s;
    return odds;
  }

  // From now on, a flat keeps the children that VertexRestriction would skip as dead ends.
  void keep_dead_ends() {
    restrict_.keep_dead_ends();
    this->restart();
  }

 private:
  using Descent<Int>::stack_;  // It runs from the root down to a plane.

  // Walks `rest`, which is the end of the task's `range`, and returns the number of vertices found.
  u64 search(Range& range, const Range& rest, Printer& printer, const Allowance& allowance) {
    u64 found = 0;
    walk(*this, rest, [&](int depth, int s, bool whole) {
      if (whole && this->gives_up(range, depth, s, printer, allowance)) return Step::halt;
      if (whole && stack_[depth].is_own_vertex(s)) {
        found += own_vertex(depth, printer);
        return Step::skip;
      }
      if (stack_[depth].free == 2) {
        found += search_line(depth, s, printer);
        return Step::skip;
      }
      if (!whole) return Step::enter;
      if constexpr (is_short<A>) {
        if (!enter(depth, s)) return Step::skip;
        // The tiny search thins no pencil, so it leaves such a flat to this one.
        if (!pencils_[depth + 1].is_found())
          if (const auto tiny = tiny_.search(stack_[depth + 1], printer, allowance)) {
            found += tiny->found;
            if (tiny->rest.empty()) return Step::skip;
            resume_ = this->path(depth, s);
            resume_.insert(resume_.end(), tiny->rest.begin(), tiny->rest.end());
            return Step::halt;
          }
      } else if (stack_[depth].free == 3) {
        if (const auto vertices = simple_planes_.search(stack_[depth], s, printer)) {
          interrupts_.tick(i64(stack_[depth].rows) * s);
          found += *vertices;
          return Step::skip;
        }
      }
      return Step::enter;
    });
    return found;
  }

  // Gets the new flat at `depth` ready for its children. Returns false if it prints nothing.
  bool prepare(size_t depth) {
    Flat<Int>& flat = stack_[depth];
    if (shortcuts_) {
      // A central flat has one vertex. The last row passes through it, so only that child prints.
      if (flat.is_central()) flat.first = flat.rows - 1;
      if (flat.first >= flat.bound) return false;
      pencils_[depth].find(arithmetic_, flat);
    }
    if (flat.free == 3) simple_planes_.forget();
    if (flat.free == 2) planes_.prepare(flat);
    return true;
  }

  // Prints the vertices that belong to the line of row s in a plane, and returns their number.
  size_t search_line(int depth, int s, Printer& printer) {
    const bool thins = pencils_[depth].thins(s);
    const Flat<Int>& plane = thins ? pencils_[depth].thinned(stack_[depth], s) : stack_[depth];
    if (thins) thin_planes_.prepare(plane);
    interrupts_.tick(plane.rows + plane.guards.size());
    return (thins ? thin_planes_ : planes_).search(s, stack_, printer);
  }

  // Prints the flat's own vertex if it belongs to this path, and says whether it does. Every other
  // row comes after the cobasic ones, so the vertex belongs here just if none passes through it.
  bool own_vertex(int depth, Printer& printer) {
    const Flat<Int>& flat = stack_[depth];
    for (int h = flat.free; h < flat.rows; ++h)
      if (flat.row(h)[0] == 0) return false;
    for (size_t i = 0; i < flat.guards.size(); i += flat.width())
      if (flat.guards[i] < 0) return false;
    if (!printer.prints()) return true;

    if (printer.lists_incidence()) {
      printer.incidence = flat.cobasis;
      add_containing<Int>(std::span(stack_).first(depth + 1), printer.incidence);
    }
    point_.resize(flat.outputs.size() / flat.width());
    for (size_t i = 0; i < point_.size(); ++i) point_[i] = flat.outputs[i * flat.width()];
    printer.template print<A>(point_);
    return true;
  }

  Interrupts& interrupts_;
  const bool shortcuts_;
  A arithmetic_;
  VertexRestriction<A> restrict_;
  PlaneSearch<A> planes_;       // It holds the plane that is on the stack.
  PlaneSearch<A> thin_planes_;  // It holds that plane as a pencil has thinned it for one line.
  SimplePlanes simple_planes_;
  TinyVertices tiny_;
  Path resume_;  // The place where `tiny_` has just stopped early, or else empty.
  std::vector<Pencil<A>> pencils_;  // There is one for each depth.
  std::vector<Int> point_;
};

}  // namespace zerove
