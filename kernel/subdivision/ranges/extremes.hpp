// Finds the least and the greatest value of each output of a network over a polytope, exactly.
//
// An output is affine on each region, so its extremes are at vertices. The search is a branch and
// bound. It splits pieces as the subdivision does, and skips each piece on which OutputBounds
// proves that no output reaches the best value so far. Of all points with the best value, the
// answer has the lexicographically least. So the order of the search, its heuristics and the timing
// of its threads affect only the speed.
#pragma once

#include <atomic>
#include <mutex>

#include "subdivision/pieces/setting.hpp"

namespace zerove {

// Each output has two objectives, both of which are maximised. Objective 2k is the negative of
// output k, and objective 2k + 1 is that output itself. Their exact values are in the units of
// ExactForms.
inline int output_of(int objective) { return objective / 2; }
inline int sense_of(int objective) { return 2 * (objective % 2) - 1; }

// An objective is at most `level` wherever no row of `exits` has the sign that is listed with it.
// Those rows are hidden neurons. Bounds in doubles cannot prove a tie, so without plateaus the
// search would visit every region on which a final ReLU is zero, or a final Clip is saturated.
struct Plateau {
  struct Exit {
    int row, sign;
  };
  Big level;
  std::vector<Exit> exits;
};

// An objective has the value numerator/point[0] at a point, which is in homogeneous coordinates.
struct Record {
  Big numerator;
  std::vector<Big> point;

  // Says whether this has the greater value, or the same value at a lexicographically smaller
  // point.
  bool beats(const Record& other) const;
};

// The best that is known about each objective. All threads share it.
class Records {
 public:
  explicit Records(size_t objectives);

  // Returns a number that the objective's maximum is proved to reach, in the units of rounded
  // forms.
  double floor(int objective) const { return floors_[objective]; }
  void raise_floor(int objective, double value);

  // Returns the best record so far, or null if there is none.
  std::shared_ptr<const Record> best(int objective) const;
  void offer(int objective, Record record);

 private:
  std::vector<std::atomic<double>> floors_;
  mutable std::mutex mutex_;
  std::vector<std::shared_ptr<const Record>> best_;
};

class Extremes {
 public:
  // The problem's guards must give a polytope with an interior. The last of `layers` holds the
  // outputs, and `plateaus` has a list for each objective.
  Extremes(const Problem& problem, std::vector<Layer> layers,
           std::vector<std::vector<Plateau>> plateaus, Interrupts& interrupts);

  // Runs the search, and returns the record of each objective. Call it only once.
  std::vector<Record> find(int threads, Interrupts& interrupts);

  // Any thread may read these during the search. They are the number of pieces that have been
  // bounded, and the share of the tree that is done. Each half of a piece has half of its share.
  std::atomic<u64> pieces = 0;
  std::atomic<double> share_done = 0;

 private:
  class Search;

  const Subdivision subdivision_;
  const std::vector<std::vector<Plateau>> plateaus_;
  Records records_;
};

}  // namespace zerove
