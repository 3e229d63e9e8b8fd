// The data that subdivision/ shares with the loops in lanes/layer_forms.hpp and solve_forms.hpp.
//
// The subdivision decides signs from rounded affine forms, each of which carries bounds on its
// error. This file gives their layout, the constants of those bounds, and the loops' signatures. It
// holds no vector code, so any file may include it. docs/internals/network-error-bounds.md derives
// every constant.
#pragma once

#include <cstdint>

namespace zerove {

// The layout of eight rounded forms. They are interleaved, so that one vector holds corresponding
// numbers of several forms. Consecutive numbers of one form are kRows doubles apart. A form has
// w = `width` entries, and is stored as these numbers:
//
//   w high parts, w low parts   Entry j is the sum of the j-th of each.
//   the entry error             It bounds the error of each of those sums.
//   the value error             It bounds the error of the value that the high parts give, at an
//                               exact point whose coordinates are at most 1 in size.
//   the norm                    It bounds the sum of the sizes of the high parts.
struct FormBlock {
  static constexpr int kRows = 8;

  // The largest relative error of one rounding to nearest.
  static constexpr double kRoundoff = 0x1p-53;
  // Every entry error includes this amount, which is far more than underflow can lose.
  static constexpr double kUnderflowAllowance = 0x1p-400;
  // Bounds are multiplied by this, to cover their own rounding and the terms of second order.
  static constexpr double kBoundMargin = 1.001;

  // These give positions in doubles, counted from the form's first number.
  [[gnu::always_inline]] static constexpr int entry_error_at(int width) {
    return 2 * width * kRows;
  }
  [[gnu::always_inline]] static constexpr int value_error_at(int width) {
    return entry_error_at(width) + kRows;
  }
  [[gnu::always_inline]] static constexpr int norm_at(int width) {
    return value_error_at(width) + kRows;
  }
  // The number of doubles in a block.
  [[gnu::always_inline]] static constexpr int stride(int width) { return norm_at(width) + kRows; }

  // Returns the value error of a form. `norm` is the sum of the sizes of its high parts.
  template <class Number>
  [[gnu::always_inline]] static Number value_error(int width, Number entry_error, Number norm) {
    // The dot product rounds `width` times. Leaving out the low parts costs two roundoffs more, and
    // one is to spare.
    constexpr int kExtraRoundoffs = 3;
    return kBoundMargin * width * entry_error +
           kBoundMargin * (width + kExtraRoundoffs) * kRoundoff * norm;
  }
};

// The layout of eight unfinished forms of a network's next layer. Each is a weighted sum of the
// current layer's forms, and gains a term whenever the sign of one of those is settled.
//
// A block begins like a FormBlock, up to and including the entry error, and then has one offset for
// each form. The offset has been added to all high parts of its form. It keeps them within a factor
// of two of each other, so the difference of two successive high parts is exact.
struct FormSums {
  // FormLoops::solve works in at most this many dimensions.
  static constexpr int kMostDimension = 12;
  // An offset is this many times a bound on the partial sums. It must be a little more than 3.
  static constexpr double kOffsetFactor = 3.01;

  [[gnu::always_inline]] static constexpr int offset_at(int width) {
    return FormBlock::entry_error_at(width) + FormBlock::kRows;
  }
  [[gnu::always_inline]] static constexpr int stride(int width) {
    return offset_at(width) + FormBlock::kRows;
  }

  // Bounds the error that rounding adds to a sum of this many terms, as a multiple of its offset.
  [[gnu::always_inline]] static constexpr double error_per_offset(double terms) {
    return (2 * terms * terms + 12 * terms + 24) * FormBlock::kRoundoff * FormBlock::kRoundoff;
  }
  // Bounds the error of a sum of this many products in plain doubles, as a multiple of the sum of
  // their sizes. It includes the low parts of both factors, which are left out.
  [[gnu::always_inline]] static constexpr double rough_error(double terms) {
    return (terms + 5) * FormBlock::kRoundoff;
  }
};

// The error bound of FormLoops::solve, which finds a point by one step of Newton's method with a
// rough inverse R of the matrix A. docs/internals/error-bounds.md derives it.
struct NewtonBound {
  // R is used only if the computed norm of I − R·A is below this.
  static constexpr double kMostContraction = 0.49;
  // This exceeds 1/(1 − kMostContraction) by 2.5 %, which covers the rounding of the bound itself.
  static constexpr double kAmplification = 2.01;

  // A residual's own rounding, and that of multiplying it by R, is at most this share of it.
  [[gnu::always_inline]] static constexpr double residual_rounding(int d) {
    return (d + 3) * FormBlock::kRoundoff;
  }
  // Returns the bound, from the norms of I − R·A, of the step, and of |R| times the residuals'
  // errors.
  [[gnu::always_inline]] static double of(int d, double contraction, double step, double error) {
    // The roundings of I − R·A and of adding the step are at most this share of the step.
    const double step_rounding = (d * d + 4) * FormBlock::kRoundoff;
    return contraction < kMostContraction
               ? kAmplification * ((contraction + step_rounding) * step + error)
               : __builtin_inf();
  }
};

// The weights into one layer, as pairs of doubles.
struct RoundedWeights {
  // These are indexed by block, then by input, then by the row within the block. `low` is null if
  // all low parts are zero, as they are when the weights were given as floats.
  const double *high, *low;
  const float* floats;       // The same numbers as `high`, or null unless all weights are floats.
  const double* norms;       // For each row, a bound on the sum of the sizes of its weights.
  const double* bias_sizes;  // For each row, a bound on the size of the term that its bias adds.
  int inputs, rows, width;
  double error_per_offset;  // FormSums::error_per_offset for the most terms that a sum can have.
  double rough_error;       // FormSums::rough_error for the same number.
};

// Bounds that hold for all forms of one layer.
struct FormLimits {
  // No high part has a larger size. Beyond the first layer, this is also at least `error`.
  double largest;
  double error;  // No entry error is larger.
};

// Sums in plain doubles. Those of eight forms are interleaved as in a FormBlock, but have no low
// parts and no bounds.
struct RoughLayout {
  int columns;  // The number of entries in each form.
  int stride;   // The number of doubles from one block to the next.
};

// A form of the current layer that is to be added to the next layer's sums.
struct InputForm {
  const double* form;  // Its first number in a FormBlock.
  std::int64_t input;  // Which column of the RoundedWeights multiplies it.
};

// The corners of one piece.
struct RoundedCorners {
  const double* points;          // Each point has `width` coordinates, and then their error bound.
  const std::uint32_t* numbers;  // Which `count` of those points are the piece's corners.
  std::uint32_t count;
  int width;
  double error;  // No corner of the piece has a larger error bound.
};

// What the error bounds prove about the signs of 64 rows at a piece's corners, one bit for each
// row. A row may have no bit set, and then it needs a closer look.
struct CertainSigns {
  std::uint64_t positive, negative;  // The row has this sign at every corner.
  std::uint64_t both;                // The row is positive at one corner and negative at another.
};

struct FormLoops {
  // Adds `count` terms to the sums in `from`, and stores the results in `to`. If `from` is null, it
  // begins new sums. Then `largest` must bound the high parts of all the current layer's forms.
  void (*add_terms)(const RoundedWeights& weights, const InputForm* terms, int count,
                    const double* from, double* to, double largest);
  // Turns complete sums into FormBlocks, and tests the signs of the new forms at the corners.
  FormLimits (*finish_sums)(const double* sums, int rows, double* forms,
                            const RoundedCorners& corners, CertainSigns* signs);
  // These two do the same in plain doubles, which is three times as fast. The new forms have no low
  // parts, and their errors follow from the `limits` of the forms that were added.
  void (*add_rough_terms)(const RoundedWeights& weights, const InputForm* terms, int count,
                          const double* from, double* to, RoughLayout layout);
  FormLimits (*finish_rough_sums)(const RoundedWeights& weights, FormLimits limits,
                                  const double* sums, double* forms, const RoundedCorners& corners,
                                  CertainSigns* signs);
  // Finds the least and the greatest value of rough forms, as computed. Their first `width` entries
  // are taken at `count` points (1, y1, y2, …), which are given without the 1, and the others at
  // any numbers from −1 to 1. Returns the largest sum of the sizes of a form's entries.
  double (*rough_ranges)(const double* forms, int rows, RoughLayout layout, int width,
                         const double* points, int count, double* least, double* most);
  // Finds the point where d forms are zero, and returns an error bound. The exact coordinate j
  // differs from out[j] by at most bound + rest[j], where rest[j] is what the last rounding of
  // out[j] lost. If nothing could be proved, the bound is infinite or NaN.
  double (*solve)(const double* const* forms, int d, double* out, double* rest);
};

}  // namespace zerove
