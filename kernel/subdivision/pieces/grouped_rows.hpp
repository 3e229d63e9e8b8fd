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

#include "subdivision/pieces/splitter.hpp"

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

  // Returns a bound on the entry error of an open row, as PieceRows::error_by_derivatives does.
  double error_by_derivatives(int row);

 private:
  // How far the sums of one group have come on the current piece.
  struct Progress {
    int unsettled;             // How many of its inputs are not settled.
    bool has_changed = false;  // Whether it is in `changed_`.
    // The terms of the settled inputs are at these positions of `terms_`, after that of the bias.
    // Those before `summed` are in the sums.
    size_t first, summed, end;
    size_t sums = 0;     // Where the sums begin in `sums_`.
    double largest = 0;  // No form of a term has a larger high part.
    double allowed = 0;  // The offsets of the sums serve while `largest` does not exceed this.
  };
  struct Change {
    int group;
    Progress before;
  };

  void go_back_to(size_t changes, size_t sums);
  Progress& change(int group);
  void settle(int row, int sign);
  void settle(int row, int sign, double largest);
  void add_terms(int group);
  void open(int group, const Piece& piece, std::vector<int>& crossing);
  int sign_of_near_neuron(const Piece& piece, int row, bool crosses);
  SignMasks signs_of_terms(int group, size_t word) const;

  Splitter& splitter_;
  PieceRows& rows_;
  const Layers& layers_;
  Interrupts& interrupts_;
  std::vector<Progress> progress_;
  std::vector<double> largest_;    // FormLimits::largest for the forms of each open group.
  std::vector<InputForm> terms_;   // This has room for all terms of each group.
  std::vector<short> term_signs_;  // The sign of each term's form.
  // These two are stacks, which grow along the path from the root.
  std::vector<Change> changes_;
  AlignedDoubles sums_;
  size_t sums_in_use_ = 0;
  std::vector<std::vector<int>> changed_;  // For each layer, the groups that this node has changed.
  // The rest is scratch space.
  std::vector<CertainSigns> certain_;
  std::vector<double> derivatives_;
  std::vector<char> is_reached_;
  std::vector<int> reached_, reached_next_, first_rows_;
};

}  // namespace zerove
