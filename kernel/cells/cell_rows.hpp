// The layers' rows as affine forms on the cell that one thread is in.
#pragma once

#include "cells/layers.hpp"
#include "interrupts.hpp"

namespace zerove {

// All forms are carried in doubles. An exact one is worked out only when it is asked for.
class CellRows {
 public:
  CellRows(const Layers& layers, Interrupts& interrupts);

  const Layers& layers;
  std::vector<signed char> signs;  // of the rows that cross the cell no more

  const double* rounded(int row) const { return &rounded_[size_t(row) * (layers.width + 2)]; }
  const Big* exact(int row);

  // `sums` grow into the next layer's rounded rows, as the signs of this layer are settled.
  void begin(size_t layer, std::vector<double>& sums) const;
  void settle(size_t layer, int row, int sign, std::vector<double>& sums);
  void open(size_t layer, const std::vector<double>& sums);

 private:
  void make_exact(size_t layer, int row);
  Big* numbers(int row) { return &exact_[size_t(row - layers.starts[1]) * layers.width]; }

  Interrupts& interrupts_;
  std::vector<double> rounded_;
  std::vector<Big> exact_;  // of the later layers
  std::vector<char> is_exact_;
  Big factor_;
};

}  // namespace zerove
