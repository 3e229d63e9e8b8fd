// Makes the nodes of the tree, by splitting a piece and finding the rows that cross each half.
//
// The walk that lists regions and the search for the extremes of a network share this step. They
// differ in which nodes they make, and in what order.
#pragma once

#include "subdivision/pieces/grouped_rows.hpp"
#include "subdivision/pieces/setting.hpp"

namespace zerove {

struct PieceNode {
  const Piece* piece;
  size_t first_layer;  // The layer in which the parent was split.
  size_t layer;        // The first layer with a row that crosses the piece, or the last layer.
  std::vector<int> crossing;  // The rows of `layer` that cross the piece. The last one splits it.
  PartialSums sums;           // The unfinished forms of the layer after `layer`.
  GroupedRows::Place place;   // This serves in place of `sums` if the network is not dense.
  bool is_split;              // Whether `halves` have been made.
  std::array<Piece, 2> halves;

  bool is_leaf() const { return crossing.empty(); }
};

// The nodes must be made depth first. Making one spoils all earlier nodes but those above it.
class PieceNodes {
 public:
  PieceNodes(const Subdivision& subdivision, Interrupts& interrupts)
      : rows(subdivision.layers, interrupts),
        splitter(rows, interrupts),
        start_(subdivision.start),
        layers_(subdivision.layers) {
    splitter.cone_walls = start_.walls;
    if (!layers_.is_dense) grouped_.emplace(splitter, interrupts);
  }

  PieceRows rows;
  Splitter splitter;
  Piece root;

  // Makes `root` the part of the splitter's cone where no guard is negative. Returns false if this
  // part has no interior.
  bool cut_out_the_root() {
    splitter.start(start_, root);
    std::array<Piece, 2> halves;
    for (int row = layers_.neurons(); row < layers_.infinity(); ++row) {
      const int sign = splitter.sign_in(root, row);
      if (sign < 0) return false;
      if (sign != Splitter::kBothSigns) continue;
      splitter.split(root, {row, 1, false}, 0, halves);
      std::swap(root, halves[0]);
    }
    return true;
  }

  void make_root(PieceNode& node) {
    node.piece = &root, node.layer = 0, node.sums.numbers = nullptr;
    if (grouped_) grouped_->enter_root(node.place);
    find_crossing_rows(node, layers_.cutting_order);
  }

  // Splits the node's piece by `wall`, which is the positive side of its last crossing row.
  void split(PieceNode& node, Wall wall) {
    node.is_split = true;
    splitter.split(*node.piece, wall, int(node.layer), node.halves);
  }

  // Makes the positive (0) or the negative (1) half of a node that has been split.
  void make_half(PieceNode& parent, int half, PieceNode& node) {
    node.piece = &parent.halves[half], node.layer = parent.layer;
    node.sums.numbers = parent.sums.numbers;
    if (grouped_)
      grouped_->enter_half(parent.place, parent.crossing.back(), 1 - 2 * half, node.place);
    else
      rows.settle(node.layer, parent.crossing.back(), 1 - 2 * half);
    find_crossing_rows(node, std::span(parent.crossing).first(parent.crossing.size() - 1));
  }

  RoundedCorners corners(const Piece& piece) const { return splitter.rounded_corners(piece); }

 private:
  // Keeps those of `unsettled` that cross the node's piece, and settles the others. If none
  // crosses, it opens the next layer and does the same there, until a row crosses or the layers
  // end.
  //
  // The order of the crossing rows gives the tree its shape, on which checkpoints and shards rely.
  // So it must not depend on which rows the error bounds have left unsure.
  void find_crossing_rows(PieceNode& node, std::span<const int> unsettled) {
    const Piece& piece = *node.piece;
    node.first_layer = node.layer, node.is_split = false;
    node.crossing.clear();
    if (grouped_) {
      node.layer =
          grouped_->find_crossing_rows(piece, node.layer, unsettled, node.crossing, node.place);
      return;
    }
    while (true) {
      for (int row : unsettled)
        if (const int sign = splitter.sign_in(piece, row); sign == Splitter::kBothSigns)
          node.crossing.push_back(row);
        else
          rows.settle(node.layer, row, sign);
      if (node.layer > node.first_layer && !unsettled.empty())
        std::sort(node.crossing.begin(), node.crossing.end());
      rows.add_settled(node.layer, node.sums);
      if (!node.is_leaf() || node.layer + 1 == layers_.layers.size()) break;
      unsure_.clear();
      rows.open(++node.layer, node.sums, corners(piece), node.crossing, unsure_);
      unsettled = unsure_;
    }
  }

  const StartingCone& start_;
  const Layers& layers_;
  std::optional<GroupedRows> grouped_;  // This exists unless the network is dense.
  std::vector<int> unsure_;             // Scratch space for PieceRows::open.
};

}  // namespace zerove
