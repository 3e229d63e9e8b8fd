// Divides a sparse layer of a network into small dense blocks.
//
// Rows that have their weights at the same inputs form a group, as the channels at one place of a
// convolution do. A group is summed like a small dense layer, and a dense layer is a single group.
#pragma once

#include <span>

#include "interrupts.hpp"
#include "numbers/integers.hpp"

namespace zerove {

// A row (b, w1, w2, …) has the value (b + w·x)/scale. For the first layer, x is the point itself.
// For a later layer, x holds the activations of the layer before. A neuron's activation is its
// value where that is positive, and its value times its slope where that is negative.
//
// The rows after the neurons are carried. Their activation is their value, and they never cut.
struct Layer {
  Matrix rows;
  Big scale;
  std::vector<Big> slopes;  // Neuron i has the slope slopes[i]/slope_scale. For a ReLU it is 0.
  Big slope_scale;
  // If this is not empty, the layer is sparse, and row k has its weights only at the inputs in
  // inputs[k], which ascend. Its bias comes first in any case. The first layer is never sparse.
  std::vector<std::vector<int>> inputs;

  int neurons() const { return int(slopes.size()); }
  int carried() const { return int(rows.size()) - neurons(); }
};

struct RowGroup {
  std::vector<int> members;  // The positions of its rows in their layer.
  std::vector<int> inputs;   // Those of the rows that they sum in the layer before, ascending.
};

// Returns the groups of a layer, and rewrites each row as its bias and its weights at the inputs of
// its group. `sources` has a number for each input, which is equal for inputs of one group. If the
// zeros would save too little work, there is a single group, with all rows in order and all inputs.
std::vector<RowGroup> group_rows(Layer& layer, std::span<const int> sources,
                                 Interrupts& interrupts);

}  // namespace zerove
