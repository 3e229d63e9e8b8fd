// The loops of reverse search, on the columns of a dictionary in doubles: the pivot for short
// numbers, and the filter of the ratio test. reverse_search/ calls them.
#pragma once

#include "lanes/short_line.hpp"

namespace zerove {
namespace {

double greatest_lane(Doubles x) {
  double greatest = x[0];
  for (int i = 1; i < kLanes; ++i) greatest = x[i] > greatest ? x[i] : greatest;
  return greatest;
}

// See DictionaryLoops::pivot_column.
double pivot_column(const double* column, const double* entering, int rows, int row,
                    double reciprocal, double* out) {
  const Doubles pivot = broadcast(entering[row]), factor = broadcast(column[row]);
  const Doubles signed_reciprocal = with_sign_of(pivot, broadcast(reciprocal));
  Doubles largest = {};
  for (int i = 0; i < rows; i += kLanes) {
    const Doubles x =
        exact_quotient(load(column + i), pivot, load(entering + i), factor, signed_reciprocal);
    store(x, out + i);
    largest = larger(absolute(x), largest);
  }
  return greatest_lane(largest);
}

// See DictionaryLoops::ratio_weights.
void ratio_weights(const double* constants, int rows, double* weights) {
  for (int i = 0; i < rows; i += kLanes)
    store(lane_numbers() + i < rows ? -1 / absolute(load(constants + i)) : Doubles{}, weights + i);
}

// See DictionaryLoops::least_ratios. A row's product is 1 over its ratio if the row falls along the
// edge. Otherwise it is not positive, or is NaN, which `larger` and `is_above` both pass over.
int least_ratios(const double* column, const double* weights, int rows, int* found) {
  // "Reverse search" in docs/internals/error-bounds.md derives this.
  constexpr double kLeastShare = 1 - 0x1p-46;
  auto product = [&](int i) { return load(column + i) * load(weights + i); };
  // Taking the rows in blocks gives shorter chains of dependent steps, and fewer branches.
  constexpr int kBlock = kPadding;
  auto greatest_of_block = [&](int first) {
    Doubles greatest = {};
    for (int i = first; i < first + kBlock; i += kLanes) greatest = larger(product(i), greatest);
    return greatest;
  };
  Doubles greatest = {};
  for (int first = 0; first < rows; first += kBlock)
    greatest = larger(greatest_of_block(first), greatest);
  // The second bound lets infinite products pass, which are those of rows that are already zero.
  const Doubles bound =
      smaller(broadcast(greatest_lane(greatest) * kLeastShare), broadcast(0x1p1000));
  int count = 0;
  for (int first = 0; first < rows; first += kBlock) {
    unsigned bits = 0;
    for (int i = 0; i < kBlock; i += kLanes) bits |= is_above(product(first + i), bound) << i;
    for (; bits; bits &= bits - 1) found[count++] = first + __builtin_ctz(bits);
  }
  return count;
}

}  // namespace
}  // namespace zerove
