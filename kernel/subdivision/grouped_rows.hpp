// Settles the rows of a network that has sparse layers or carried rows.
//
// In a dense network, no row is affine on a piece until the whole layer before it is settled. A
// sparse row needs only its own few inputs. So each group of rows is opened at the first node where
// its inputs are settled, which is mostly far above the node where its layer begins to cut. Most of
// its rows have one sign there, and are never looked at again in that subtree. A node thus costs
// only what depends on the rows that it settles, however large the network is.
//
// The rows still cut layer by layer and in the same order, so the tree is that of PieceRows.
#pragma once

#include "subdivision/splitter.hpp"

namespace zerove {

class GroupedRows {
 public:
  // What a node of the tree keeps for its halves.
  struct Place {
    std::vector<int> later;  // The open rows that cross the piece, in layers that do not cut yet.
    size_t changes = 0, sums = 0;  // How much of `changes_` and `sums_` is in use at the node.
  };

  GroupedRows(Splitter& splitter, Interrupts& interrupts);

  // One of these two begins the work on a node. The second goes back to the parent's state, and
  // settles the row that has split it.
  void enter_root(Place& place);
  void enter_half(const Place& parent, int row, int sign, Place& place);

  // Settles those of `rows`, which belong to `layer`, that do not cross the piece, and all that
  // follows from them. Returns the first layer with a row that crosses, or else the last layer, and
  // appends that layer's crossing rows to `crossing`, which must be empty.
  size_t find_crossing_rows(const Piece& piece, size_t layer, std::span<const int> rows,
                            std::vector<int>& crossing, Place& place);

 private:
  // How far the sums of one group have come on the current piece.
  struct Progress {
    int unsettled;             // How many of its inputs are not settled.
    int terms = 1;             // How many terms the settled ones have given, with the bias.
    int summed = 0;            // How many of those terms are in the sums.
    bool has_changed = false;  // Whether it is in `changed_`.
    size_t sums = 0;           // Where the sums begin in `sums_`.
    double largest = 0;        // No form of a term has a larger high part or entry error.
    double allowed = 0;  // The offsets of the sums serve while `largest` does not exceed this.
  };
  struct Change {
    int group;
    Progress before;
  };

  void go_back_to(size_t changes, size_t sums);
  Progress& change(int group);
  void settle(int row, int sign);
  void add_terms(int group);
  void open(int group, const Piece& piece, std::vector<int>& crossing);
  int sign_by_terms(int group, int member) const;

  Splitter& splitter_;
  PieceRows& rows_;
  const Layers& layers_;
  Interrupts& interrupts_;
  std::vector<Progress> progress_;
  std::vector<std::vector<InputForm>> terms_;  // For each group, room for all its terms.
  // These two are stacks, which grow along the path from the root.
  std::vector<Change> changes_;
  AlignedDoubles sums_;
  size_t sums_in_use_ = 0;
  std::vector<std::vector<int>> changed_;  // For each layer, the groups that this node has changed.
  std::vector<CertainSigns> certain_;      // Scratch space.
};

}  // namespace zerove
