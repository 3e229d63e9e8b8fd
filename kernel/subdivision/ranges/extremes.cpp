#include "subdivision/ranges/extremes.hpp"

#include <cmath>
#include <numeric>

#include "run/open_branches.hpp"
#include "run/team.hpp"
#include "subdivision/pieces/piece_nodes.hpp"
#include "subdivision/ranges/output_bounds.hpp"

namespace zerove {
namespace {

constexpr int kMostSymbols = 128;  // See OutputBounds. It affects only the speed.

// OutputBounds needs rounded corners, and this `least_bits` rules out Layers::doubles_are_exact.
constexpr i64 kRoundedBits = 64;

// One step down the tree, into the positive (0) or the negative (1) half of a piece.
struct Turn {
  int row, half;
  bool leaves_other_half;  // Whether this thread must come back for the other half.
};

using Branch = std::vector<Turn>;  // The way from the root to a subtree.

bool is_lexicographically_less(std::span<const Big> p, std::span<const Big> q) {
  for (size_t j = 1; j < p.size(); ++j)
    if (const int order = cmp(p[j] * q[0], q[j] * p[0])) return order < 0;
  return false;
}

}  // namespace

bool Record::beats(const Record& other) const {
  const int order = cmp(numerator * other.point[0], other.numerator * point[0]);
  return order ? order > 0 : is_lexicographically_less(point, other.point);
}

Records::Records(size_t objectives) : floors_(objectives), best_(objectives) {
  for (auto& floor : floors_) floor = -INFINITY;
}

void Records::raise_floor(int objective, double value) {
  double old = floors_[objective];
  while (value > old && !floors_[objective].compare_exchange_weak(old, value)) continue;
}

std::shared_ptr<const Record> Records::best(int objective) const {
  std::lock_guard lock(mutex_);
  return best_[objective];
}

void Records::offer(int objective, Record record) {
  std::lock_guard lock(mutex_);
  auto& best = best_[objective];
  if (!best || record.beats(*best)) best = std::make_shared<const Record>(std::move(record));
}

// One thread's part of the search.
class Extremes::Search {
 public:
  Search(Extremes& shared, OpenBranches<Branch>& open, Interrupts& interrupts)
      : shared_(shared),
        records_(shared.records_),
        layers_(shared.subdivision_.layers),
        last_layer_(layers_.layers.size() - 1),
        open_(open),
        interrupts_(interrupts),
        pieces_(shared.subdivision_, interrupts),
        bounds_(pieces_.rows, kMostSymbols, interrupts),
        rounded_record_(layers_.width + 1) {
    const auto is_ray = [&](Index i) { return pieces_.splitter.stack.is_ray(i); };
    if (!pieces_.cut_out_the_root() ||
        std::any_of(pieces_.root.corners.begin(), pieces_.root.corners.end(), is_ray))
      throw std::invalid_argument("the guards must give a polytope");
  }

  // Searches a subtree depth first, apart from the branches that it gives away.
  void search(const Branch& branch) {
    go_to(branch);
    std::vector<int>& objectives = node(path_.size()).objectives;
    objectives.resize(shared_.plateaus_.size());
    std::iota(objectives.begin(), objectives.end(), 0);
    while (!open_.has_failed()) {
      Node& here = node(path_.size());
      bound(here);
      const bool is_leaf = here.layer == last_layer_;
      if (is_leaf) offer_corners(here);
      if (!is_leaf && !here.objectives.empty())
        split(here);
      else if (!back_up())
        return;
      Node& half = make_half();
      half.objectives = node(path_.size() - 1).objectives;
      if (open_.is_one_wanted()) give_away_a_branch();
    }
  }

 private:
  struct Node : PieceNode {
    std::vector<int> objectives;  // Those whose records a point of the piece may beat.
  };

  Node& node(size_t depth) {
    while (nodes_.size() <= depth) nodes_.push_back(std::make_unique<Node>());
    return *nodes_[depth];
  }

  void go_to(const Branch& branch) {
    path_.clear();
    pieces_.make_root(node(0));
    for (Turn turn : branch) take(turn), make_half();
  }

  // Splits the current piece by the turn's row, and appends the turn to the path.
  void take(Turn turn) {
    Node& here = node(path_.size());
    std::swap(*std::find(here.crossing.begin(), here.crossing.end(), turn.row),
              here.crossing.back());
    pieces_.split(here, {turn.row, 1, false});
    path_.push_back(turn);
  }

  // Makes the node to which the last turn leads.
  Node& make_half() {
    Node& half = node(path_.size());
    pieces_.make_half(node(path_.size() - 1), path_.back().half, half);
    return half;
  }

  // Counts the current piece as done, and turns into the nearest half that is left. Returns false
  // if there is none.
  bool back_up() {
    const double share = std::ldexp(1, -int(path_.size()));
    double done = shared_.share_done;
    while (!shared_.share_done.compare_exchange_weak(done, done + share)) continue;
    while (!path_.empty() && !path_.back().leaves_other_half) path_.pop_back();
    if (path_.empty()) return false;
    path_.back().half ^= 1, path_.back().leaves_other_half = false;
    return true;
  }

  // Leaves one waiting half to another thread. The one nearest to the root is likely the largest.
  void give_away_a_branch() {
    const auto fork =
        std::find_if(path_.begin(), path_.end(), [](Turn turn) { return turn.leaves_other_half; });
    if (fork == path_.end()) return;
    fork->leaves_other_half = false;
    Branch branch(path_.begin(), fork + 1);
    branch.back().half ^= 1;
    open_.add(std::move(branch));
  }

  // Encloses the outputs on the node's piece, and drops the objectives that cannot gain from it.
  void bound(Node& node) {
    ++shared_.pieces;
    is_enclosed_ = bounds_.enclose_outputs(pieces_.corners(*node.piece), node.layer, node.crossing);
    std::erase_if(node.objectives, [&](int objective) {
      if (is_enclosed_) {
        const double peak = bounds_.peak(output_of(objective), sense_of(objective));
        const double radius = bounds_.radius(output_of(objective));
        if (peak + radius < records_.floor(objective)) return true;
        records_.raise_floor(objective, peak - radius);
      }
      const auto& plateaus = shared_.plateaus_[objective];
      return std::any_of(plateaus.begin(), plateaus.end(), [&](const Plateau& plateau) {
        return lies_on(plateau, node) && !may_win_at(plateau.level, objective, *node.piece);
      });
    });
  }

  // True proves that no point of the node's piece takes an exit of the plateau.
  bool lies_on(const Plateau& plateau, const Node& node) const {
    return std::none_of(plateau.exits.begin(), plateau.exits.end(), [&](Plateau::Exit exit) {
      if (exit.row < layers_.starts[node.layer]) return pieces_.rows.signs[exit.row] == exit.sign;
      return !is_enclosed_ || bounds_.may_have_sign(exit.row, exit.sign);
    });
  }

  // Says whether some point of the piece would beat the record if it had the value `level`.
  bool may_win_at(const Big& level, int objective, const Piece& piece) {
    const auto record = records_.best(objective);
    const int order = record ? cmp(level * record->point[0], record->numerator) : 1;
    if (order != 0) return order > 0;
    if (layers_.width == 1) return false;  // There is only one point.
    // The lexicographically least point of a piece is a corner. Its rounded first coordinate is
    // usually enough to compare it with the record's point.
    const double* other = rounded_record_.data();
    layers_.round_point(record->point.data(), rounded_record_.data());
    const double bound = 4 * (piece.error + Layers::kFreshPointError);
    return std::any_of(piece.corners.begin(), piece.corners.end(), [&](Index i) {
      const double* point = pieces_.splitter.stack.point(i);
      const double excess = point[1] * other[0] - other[1] * point[0];
      if (std::abs(excess) > bound) return excess < 0;
      return is_lexicographically_less(pieces_.splitter.exact(piece, i), record->point);
    });
  }

  // Computes a leaf's objectives exactly, at each corner at which they may reach their floors.
  void offer_corners(const Node& leaf) {
    const Piece& piece = *leaf.piece;
    for (int objective : leaf.objectives) {
      const int output = output_of(objective), sense = sense_of(objective);
      for (size_t k = 0; k < piece.corners.size; ++k) {
        if (is_enclosed_ &&
            sense * bounds_.value(output, k) + bounds_.radius(output) < records_.floor(objective))
          continue;
        const Big* form = pieces_.rows.exact[layers_.starts[last_layer_] + output];
        const auto point = pieces_.splitter.exact(piece, piece.corners.storage[k]);
        Record record{0, {point.begin(), point.end()}};
        dot(record.numerator, form, point.data(), layers_.width);
        record.numerator *= sense;
        interrupts_.tick(layers_.width * (64 + limbs(record.numerator) * limbs(point[0])));
        records_.offer(objective, std::move(record));
      }
    }
  }

  // Splits by the row that widens the enclosure most. The half that comes first has the corner at
  // which the enclosure of one objective is highest.
  void split(Node& node) {
    Turn turn{node.crossing.back(), 0, true};
    if (is_enclosed_) {
      double most = 0;
      for (int row : node.crossing) {
        double share = 0;
        for (int objective : node.objectives) share += bounds_.share_of(row, output_of(objective));
        if (share > most) most = share, turn.row = row;
      }
      const Index corner = highest_corner(*node.piece, node.objectives.front());
      const double* point = pieces_.splitter.stack.point(corner);
      turn.half = pieces_.rows.rounded(turn.row).value_at(point, layers_.width) < 0;
    }
    take(turn);
  }

  Index highest_corner(const Piece& piece, int objective) const {
    size_t highest = 0;
    double most = -INFINITY;
    for (size_t k = 0; k < piece.corners.size; ++k)
      if (const double value = sense_of(objective) * bounds_.value(output_of(objective), k);
          value > most)
        most = value, highest = k;
    return piece.corners.storage[highest];
  }

  Extremes& shared_;
  Records& records_;
  const Layers& layers_;
  const size_t last_layer_;
  OpenBranches<Branch>& open_;
  Interrupts& interrupts_;
  PieceNodes pieces_;
  OutputBounds bounds_;
  bool is_enclosed_ = false;  // Whether `bounds_` holds an enclosure on the current piece.
  std::vector<Turn> path_;    // The way from the root to the current piece.
  std::vector<std::unique_ptr<Node>> nodes_;  // The nodes along it.
  std::vector<double> rounded_record_;        // Scratch space for may_win_at.
};

Extremes::Extremes(const Problem& problem, std::vector<Layer> layers,
                   std::vector<std::vector<Plateau>> plateaus, Interrupts& interrupts)
    : subdivision_(problem, std::move(layers), Listing{}, kRoundedBits, interrupts),
      plateaus_(std::move(plateaus)),
      records_(plateaus_.size()) {}

std::vector<Record> Extremes::find(int threads, Interrupts& interrupts) {
  OpenBranches<Branch> open;
  open.add({});
  Team(threads, interrupts).for_each(threads, INFINITY, [&](size_t, size_t, Interrupts& own) {
    std::optional<Search> search;  // A thread that gets no branch needs none.
    open.work(own, [&](const Branch& branch) {
      if (!search) search.emplace(*this, open, own);
      search->search(branch);
    });
  });
  std::vector<Record> records;
  for (int objective = 0; objective < int(plateaus_.size()); ++objective)
    records.push_back(*records_.best(objective));
  return records;
}

}  // namespace zerove
