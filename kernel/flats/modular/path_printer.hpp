// Turns the paths of algebraic vertices into their nearest doubles, and tests them against guards.
// It is a filter: it stops at a vertex that it cannot settle, which Python then solves exactly.
// docs/internals/number-fields.md explains why its results are right.
#pragma once

#include <optional>
#include <string_view>

#include "flats/modular/path_solver.hpp"
#include "text/printer.hpp"

namespace zerove {

class PathPrinter {
 public:
  using Balls = std::vector<std::vector<Ball>>;

  // `residues` tells which coordinates are exactly zero. Without it, most zeros are left to Python.
  PathPrinter(PathSolver<BallArithmetic> balls, Balls guards,
              std::optional<PathSolver<ResidueArithmetic>> residues)
      : balls_(std::move(balls)), guards_(std::move(guards)), residues_(std::move(residues)) {}

  struct Printed {
    size_t read = 0;   // The length of the lines before the first that is not settled.
    u64 vertices = 0;  // How many of those lines have a vertex at which no guard is negative.
  };

  // Reads the lines of a search in the hexadecimal style, such as "1 1f 4:5 32\n". The printer's
  // style must have doubles, or no numbers.
  Printed print(std::string_view lines, Printer& printer, Interrupts& interrupts);

 private:
  enum class Place { inside, outside, unknown };

  void read_line(std::string_view line, std::vector<int>& incidence);
  Place place_of(const std::vector<Ball>& point, Interrupts& interrupts) const;
  bool round(const std::vector<Ball>& point, Interrupts& interrupts);
  bool is_zero_in_residues(size_t coordinate, Interrupts& interrupts);

  PathSolver<BallArithmetic> balls_;
  const Balls guards_;
  std::optional<PathSolver<ResidueArithmetic>> residues_;
  std::vector<int> path_;
  std::vector<double> doubles_;  // They are laid out for Printer::print_rounded.
};

}  // namespace zerove
