// The rows that subdivide a space, layer after layer. An arrangement is a single layer.
#pragma once

#include "numbers/integers.hpp"

namespace zerove {

// A row (b, w1, …) has the value (b + w·x)/scale. The first layer's x are the coordinates. A later
// one's are the values of the layer before, each times its slope where it is negative.
struct Layer {
  Matrix rows;
  Big scale;
  std::vector<Big> slopes;  // over `slope_scale`
  Big slope_scale;
};

constexpr double kRoundoff = 0x1p-53;

// What all threads share. Rows are numbered through the layers, the guards, and last infinity.
//
// A rounded row is its entries, a bound on the sum of their errors, and one on the sum of their
// sizes. The first bound also covers evaluating it on a point whose entries are at most 1.
// A NaN anywhere just sends the decision to exact arithmetic.
class Layers {
 public:
  Layers(std::vector<Layer> layers, Matrix guards, int width, i64 least_bits);

  const int width;
  const std::vector<Layer> layers;
  Matrix guards;                        // and infinity
  std::vector<int> starts;              // of each layer, and of the guards
  std::vector<std::vector<int>> order;  // in which each layer's rows cut, from the back
  std::vector<Big> denominators;        // of each layer's exact forms

  int neurons() const { return starts.back(); }
  int infinity() const { return neurons() + int(guards.size()) - 1; }

  // Whether all rows, corners and values are integers that doubles hold exactly.
  bool is_small;
  // Otherwise coordinate j is rounded in units of 2^shifts[j], so that all are of about one size.
  std::vector<i64> shifts;
  std::vector<double> rounded;  // all rows. Those of later layers are left blank.

  // How a layer's rounded rows come from those of the layer before.
  struct Transfer {
    std::vector<double> weights;  // for each input, one for each row
    std::vector<double> slopes;   // of the inputs
    std::vector<double> biases;   // the first sums: each entry and the error, for all rows
    double slack;                 // the relative error of a term of those sums
  };
  std::vector<Transfer> transfers;  // into each layer after the first

  // Completes a rounded row, from its entries and their error.
  void set_bounds(double* row, double error) const;
  // Entries of at most 1, and then a bound on the error of each.
  void round_point(const Big* point, double* out) const;

 private:
  void choose_shifts();
  i64 top_bit(const std::vector<Big>& row) const;
  void round_row(const std::vector<Big>& row, i64 top, int number);
  Transfer make_transfer(size_t layer, double unit) const;
};

}  // namespace zerove
