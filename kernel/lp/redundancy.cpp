#include "lp/redundancy.hpp"

namespace zerove {
namespace {

// Shoots from a point inside the cone at points outside it. The first row that a shot crosses holds
// a facet. This is done in doubles, and only proposes rows.
class RayShooter {
 public:
  RayShooter(const ConeRows& rows, const ConeSolver& solver, const OpenCone& cone)
      : rows_(rows), solver_(solver), point_(rows.rounded.stride()) {
    take_point_of(cone);
    for (size_t row = 0; row < rows.rounded.count() / 2; ++row) heights_.push_back(value(row));
  }

  // Of the rows that are `open`, returns the first on the way to a point of `outside`. Returns
  // `otherwise` if doubles see none.
  int first_crossed(const OpenCone& outside, const std::vector<bool>& open, int otherwise) {
    take_point_of(outside);
    double lowest = 0;
    for (size_t row = 0; row < heights_.size(); ++row)
      if (open[row])
        if (const double ratio = value(row) / heights_[row]; ratio < lowest)
          lowest = ratio, otherwise = int(row);
    return otherwise;
  }

 private:
  // The first entry of `point_` stays 0, which leaves out the weights of the rounded rows.
  void take_point_of(const OpenCone& cone) {
    const auto coordinates = std::span(point_).subspan(1, rows_.rounded.width() - 1);
    solver_.rounded_point(cone, coordinates);
    for (size_t j = 0; j < coordinates.size(); ++j)
      coordinates[j] = times_power_of_two(coordinates[j], -rows_.shifts[1 + j]);
  }

  double value(size_t row) const {
    double value;
    padded_dot(value, rows_.rounded[side_of(int(row), 1)], point_.data(), point_.size());
    return value;
  }

  const ConeRows& rows_;
  const ConeSolver& solver_;
  std::vector<double> point_, heights_;
};

}  // namespace

// The first pass tests each row against only the rows that are kept so far. If those do not imply
// it, a shot finds one more row to keep. So the programs stay as small as the answer. Rounding or a
// tie may let a redundant row be kept, and so the second pass tests each kept row exactly.
std::vector<int> facet_rows(const ConeRows& rows, const OpenCone& cone, Team& team,
                            std::atomic<size_t>& steps) {
  const size_t count = rows.exact.count() / 2, width = rows.exact.width();
  ConeSolver solver(rows, team.interrupts);
  RayShooter shooter(rows, solver, cone);
  OpenCone of_kept = solver.whole_space(), outside;
  std::vector<bool> open(count, true);
  std::vector<int> kept;
  for (size_t row = 0; row < count; open[row++] = false, ++steps)
    while (open[row] && solver.add(outside = of_kept, side_of(int(row), -1))) {
      team.interrupts.tick(count * width);
      kept.push_back(shooter.first_crossed(outside, open, int(row)));
      open[kept.back()] = false;
      solver.add(of_kept, side_of(kept.back(), 1));
    }

  steps += count - kept.size();
  std::sort(kept.begin(), kept.end());
  auto test_some = [&](size_t first, size_t stop, Interrupts& interrupts) {
    ConeSolver own_solver(rows, interrupts);
    for (size_t k = first; k < stop; ++k, ++steps)
      if (!own_solver.is_facet(of_kept, side_of(kept[k], 1))) kept[k] = -1;
  };
  team.for_each(kept.size(), double(kept.size()) * width * width, test_some);
  std::erase(kept, -1);
  return kept;
}

}  // namespace zerove
