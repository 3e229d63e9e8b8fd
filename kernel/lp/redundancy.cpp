#include "lp/redundancy.hpp"

#include "backoff.hpp"

namespace zerove {
namespace {

// What is known about a row. A row that is `kept` may still turn out to be redundant.
enum class Verdict : char { open, kept, facet, redundant };

// Shoots rays from a point inside the cone. The first row that a ray crosses holds a facet, unless
// another row is crossed at the same point. This is done in doubles.
class RayShooter {
 public:
  struct Hit {
    int row = -1;
    bool is_proved = false;  // Whether the row certainly holds a facet.
  };

  RayShooter(const ConeRows& rows, const ConeSolver& solver, const OpenCone& cone,
             const std::vector<Verdict>& verdicts, Interrupts& interrupts)
      : rows_(rows),
        solver_(solver),
        verdicts_(verdicts),
        interrupts_(interrupts),
        point_(rows.rounded.stride()) {
    take_point_of(cone);
    inside_ = point_;
    for (size_t row = 0; row < verdicts.size(); ++row) heights_.push_back(value(row));
  }

  Hit toward(const OpenCone& outside) { return take_point_of(outside), shoot(); }

  Hit along_the_normal(int row) {
    std::copy_n(rows_.rounded[side_of(row, -1)] + 1, point_.size() - 1, point_.begin() + 1);
    return shoot();
  }

 private:
  // At point_ + s·inside_, a row has the value height·(ratio + s). So as s falls, the row with the
  // lowest ratio is the first to become negative. If it has a verdict, the Hit is empty.
  Hit shoot() {
    interrupts_.tick(2 * heights_.size() * point_.size());
    Hit hit;
    double lowest = INFINITY, second = INFINITY;
    for (size_t row = 0; row < heights_.size(); ++row) {
      if (verdicts_[row] == Verdict::redundant) continue;
      const double ratio = value(row) / heights_[row];
      if (ratio < lowest)
        second = std::exchange(lowest, ratio), hit.row = int(row);
      else if (ratio < second)
        second = ratio;
    }
    if (hit.row < 0 || verdicts_[hit.row] != Verdict::open) return {};
    for (size_t j = 1; j < point_.size(); ++j) point_[j] -= (lowest + second) / 2 * inside_[j];
    hit.is_proved = is_beyond_only(hit.row);
    return hit;
  }

  // True proves that this row is negative at `point_`, and that all others are positive there. The
  // redundant rows are left out, since the kept ones imply them.
  bool is_beyond_only(size_t crossed) const {
    double largest = 1;
    for (double x : point_) largest = std::max(largest, std::abs(x));
    const double error = value_error(rows_.rounded.width(), largest);
    for (size_t row = 0; row < heights_.size(); ++row)
      if (verdicts_[row] != Verdict::redundant &&
          !((row == crossed ? -value(row) : value(row)) > error))
        return false;
    return true;
  }

  // The first entry of `point_` stays 0, so that the rows count without their constants.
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
  const std::vector<Verdict>& verdicts_;
  Interrupts& interrupts_;
  std::vector<double> point_, inside_, heights_;
};

}  // namespace

// The first pass tests each row against only the rows that are kept so far. If those do not imply
// it, a ray finds one more row to keep. So the programs stay as small as the answer. A ray along
// the row's normal often makes the program unnecessary. Rounding or a tie may let a redundant row
// be kept, and so the second pass tests exactly each kept row that no ray has proved.
std::vector<int> facet_rows(const ConeRows& rows, const OpenCone& cone, Team& team,
                            std::atomic<size_t>& steps) {
  const int count = int(rows.exact.count() / 2);
  const size_t width = rows.exact.width();
  std::vector<Verdict> verdicts(count, Verdict::open);
  ConeSolver solver(rows, team.interrupts);
  RayShooter shooter(rows, solver, cone, verdicts, team.interrupts);
  OpenCone of_kept = solver.whole_space(), outside;
  std::vector<int> kept;
  auto keep = [&](RayShooter::Hit hit) {
    verdicts[hit.row] = hit.is_proved ? Verdict::facet : Verdict::kept;
    kept.push_back(hit.row);
    solver.add(of_kept, side_of(hit.row, 1));
  };
  Backoff along_normals;
  for (int row = 0; row < count; ++row, ++steps) {
    if (verdicts[row] == Verdict::open)
      along_normals.succeeds([&] {
        const auto hit = shooter.along_the_normal(row);
        if (hit.is_proved) keep(hit);
        return hit.is_proved;
      });
    while (verdicts[row] == Verdict::open)
      if (!solver.add(outside = of_kept, side_of(row, -1)))
        verdicts[row] = Verdict::redundant;
      else if (const auto hit = shooter.toward(outside); hit.row >= 0)
        keep(hit);
      else
        keep({row});
  }

  steps += count - kept.size();
  std::sort(kept.begin(), kept.end());
  auto test_some = [&](size_t first, size_t stop, Interrupts& interrupts) {
    ConeSolver own_solver(rows, interrupts);
    for (size_t k = first; k < stop; ++k, ++steps)
      if (verdicts[kept[k]] == Verdict::kept && !own_solver.is_facet(of_kept, side_of(kept[k], 1)))
        kept[k] = -1;
  };
  team.for_each(kept.size(), double(kept.size()) * width * width, test_some);
  std::erase(kept, -1);
  return kept;
}

}  // namespace zerove
