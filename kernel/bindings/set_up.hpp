// Sets up a search or a program from its input, in such a way that Ctrl-C is answered meanwhile.
//
// Copying, bounding and rounding the rows take time in proportion to the input, and do not poll. So
// does freeing them. For a large input that is seconds, and so it gets a thread that can be
// abandoned.
#pragma once

#include "bindings/python.hpp"
#include "numbers/problem.hpp"
#include "run/abandonable.hpp"
#include "subdivision/layers/layers.hpp"

namespace zerove {

// These count the entries of an argument. A long entry counts once more for each 8 of its limbs.
inline i64 entries_in(const Matrix& rows) {
  i64 eighths = 0;
  for (const auto& row : rows)
    for (const Big& x : row) eighths += 8 + limbs(x);
  return eighths / 8;
}
inline i64 entries_in(const Problem& problem) {
  return entries_in(problem.hyperplanes) + entries_in(problem.guards);
}
inline i64 entries_in(const std::vector<Layer>& layers) {
  i64 entries = 0;
  for (const Layer& layer : layers) entries += entries_in(layer.rows);
  return entries;
}
inline i64 entries_in(const auto&) { return 0; }

// Returns make(arguments..., interrupts), and releases the GIL meanwhile. So the arguments must
// already have been copied out of Python's objects, and `make` may refer to nothing else.
template <class Make, class... Arguments>
auto set_up(Make make, Arguments... arguments) {
  constexpr i64 kFewEntries = 300'000;
  nanobind::gil_scoped_release release;
  const bool is_large = (entries_in(arguments) + ...) > kFewEntries;
  auto work = [make, ... arguments = std::move(arguments)](Interrupts& interrupts) mutable {
    return make(std::move(arguments)..., interrupts);
  };
  if (is_large) return run_abandonable(std::move(work), poll_signals());
  Interrupts interrupts(poll_signals());
  return work(interrupts);
}

// Does the same for a constructor.
template <class Made, class... Arguments>
Made construct(Arguments... arguments) {
  return set_up([](Arguments... own, Interrupts&) { return Made(own...); },
                std::move(arguments)...);
}

}  // namespace zerove
