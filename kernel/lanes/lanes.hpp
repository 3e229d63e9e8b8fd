// The face of the vector code, which lanes.cpp gives once for each instruction set.
// Its few function bodies are always inlined, so no vector instruction can leak into portable code.
#pragma once

#include <cstdint>

namespace zerove {

// The vector code may read and write this many elements beyond the end of a column.
constexpr int kPadding = 16;

// The key of exactly those rows whose slope on a line is zero.
constexpr std::uint64_t kParallel = ~std::uint64_t(0);

// A string at padded + 16, so that 16 bytes may be copied from its start or up to its end.
struct Separator {
  static constexpr int kMost = 16;

  char padded[2 * kMost];
  std::int64_t size;
};

struct Separators {
  Separator open, between, close, next_row;  // the last is close and open together
};

// A block of points whose numbers are integers below 2^50, one point in each lane.
struct ShortPoints {
  static constexpr int kBlock = 64;
  static constexpr int kMargin = 32;  // the bytes before the text that are written and put back
  using Column = double[kBlock + kPadding];

  // Each numeral ends its 16 bytes.
  struct alignas(64) Numerals {
    std::uint64_t text[kBlock][2], size[kBlock];
  };

  const Column* columns;  // the positive denominators, then each coordinate's numerators
  Numerals* numerals;     // room for two for each coordinate
  int dimension, count;
  Separators separators;
};

// A block of points whose numbers have up to 768 bits, one point in each lane.
// Words and digits run from the least significant.
struct LongPoints {
  static constexpr int kBlock = 32, kMostWords = 12, kMostLimbs = 30;

  struct Column {
    std::uint64_t words[kMostWords][kBlock + kPadding];  // of the size
    std::uint64_t negative[kBlock + kPadding];
  };
  struct Numerals {
    std::uint64_t digits[kMostLimbs][kBlock];  // eight characters each
    std::uint64_t length[kBlock];
  };
  struct Fractions {
    Numerals above, below;          // in lowest terms
    std::uint64_t reduced[kBlock];  // zero where the vector code gave up
  };

  const Column* columns;  // the denominators, then each coordinate's numerators
  Fractions* fractions;   // one for each coordinate
  int dimension, words;
};

// The line of row s in a plane whose numbers are integers below 2^50.
struct NarrowLine {
  const double *constant, *staying, *leaving;  // the columns: hyperplanes, then outputs
  int hyperplanes, outputs, s;
  double reciprocal;        // of the plane's determinant
  double *levels, *slopes;  // of all those rows on the line
};

// The rows of a plane or of its parent: hyperplanes, then outputs. An entry is high + low, within
// 50·2^−106 of its `size`. In a plane that is zero or between 2^−150 and 2, or else it is NaN.
struct RoundedRows {
  static constexpr int kMostColumns = 4, kLeastExponent = -150, kMostScale = 500;
  static constexpr int kBlock = 64;
  using Block = double[kBlock];

  // A key is a double's bits plus the offset, less the last few. The offset keeps short numbers
  // away from the places where the key changes.
  static constexpr std::uint64_t kKeyOffset = 0x165a827a;

  struct Column {
    double *high, *low, *size;
  };

  Column columns[kMostColumns];
  const double* scales;  // for each output, the power of two that it lacks, or NaN
  int hyperplanes, outputs;
};

// The line of row s in a plane, modulo 2^(kBits·digits).
struct DigitLine {
  static constexpr int kBits = 28, kMostDigits = 16;

  struct Row {
    std::uint64_t digits[3][kMostDigits];
    bool is_zero[3];
  };

  const std::uint64_t* rows;  // digit a of column k begins at (k·digits + a)·stride
  std::int64_t stride;
  Row entering, opposite;  // row s, and its negative
  const Row* outputs;      // such that the determinant with rows s and h is 2^shift times a number
  int dimension, digits, shift;
};

// The line of row s in a plane whose products are exact in floats. `leaving` is not zero in row s.
struct SmallLine {
  static constexpr int kMost = 1 << 11;  // all numbers are below it
  static constexpr int kBlock = 32;      // the rows are a multiple of it

  const float *first, *second, *leaving;
  float det;
  int rows, s;
};

// Which corners are on which rows, both ways round.
struct BitSets {
  static constexpr int kBlockWords = 8;

  struct Close {
    std::uint32_t corner, shared;  // and how many rows it shares with the one in question
  };

  struct Loops {
    // Lists the other corners that are on at least `least` of a corner's rows, ascending,
    // and counts them. `scratch` holds corner_words.
    std::int64_t (*close_corners)(const BitSets& sets, std::uint32_t corner,
                                  const std::uint32_t* rows, int count, int least,
                                  std::uint64_t* scratch, Close* found);
    // Goes on with close[first…stop), and moves each to the `kept` at the front, unless its shared
    // rows are among those of one there. The first `known` need no test. Returns the new `kept`.
    // `scratch` holds row_words for each, and for a block and one more.
    std::int64_t (*keep_maximal)(const BitSets& sets, std::uint32_t corner, Close* close,
                                 std::int64_t known, std::int64_t kept, std::int64_t first,
                                 std::int64_t stop, std::uint64_t* scratch);
  };

  const std::uint64_t *by_row, *by_corner;
  std::int64_t corner_words, row_words;  // the first is a multiple of kBlockWords
  std::uint32_t corners;
};

// Eight affine forms, side by side: each entry's high part, each low part, and three bounds.
struct FormBlock {
  static constexpr int kRows = 8;
  static constexpr double kRoundoff = 0x1p-53;
  static constexpr double kLeastError = 0x1p-400;  // far more than underflow can lose

  // The bounds are on the error of each pair; on that of a value, from the high parts, at a point
  // whose entries are at most 1; and on the sum of the entries' sizes.
  [[gnu::always_inline]] static constexpr int fine_at(int width) { return 2 * width * kRows; }
  [[gnu::always_inline]] static constexpr int coarse_at(int width) {
    return fine_at(width) + kRows;
  }
  [[gnu::always_inline]] static constexpr int size_at(int width) {
    return coarse_at(width) + kRows;
  }
  [[gnu::always_inline]] static constexpr int stride(int width) { return size_at(width) + kRows; }

  template <class Number>
  [[gnu::always_inline]] static Number coarse_error(int width, Number fine, Number size) {
    return 1.001 * width * fine + 1.001 * (width + 3) * kRoundoff * size;
  }
};

// The forms of a network's next layer, as sums of the terms that are known so far.
struct FormSums {
  static constexpr int kMostDimension = 12;  // for `solve`

  // A block is laid out as a FormBlock as far as its fine error, and ends with an offset.
  [[gnu::always_inline]] static constexpr int offset_at(int width) {
    return FormBlock::fine_at(width) + FormBlock::kRows;
  }
  [[gnu::always_inline]] static constexpr int stride(int width) {
    return offset_at(width) + FormBlock::kRows;
  }

  // A sum's error, relative to its offset. After k terms the low part is below (4k + 6)/3 roundoffs
  // of the offset, and a term rounds it up to three times.
  [[gnu::always_inline]] static constexpr double slack(double terms) {
    return (2 * terms * terms + 12 * terms + 24) * FormBlock::kRoundoff * FormBlock::kRoundoff;
  }

  struct Weights {
    const double *high, *low;  // by block, input and row. `low` is null if all zero.
    const double* sizes;       // for each row, the sum of its weights' sizes
    const double* bias_sizes;  // and the size of its bias
    int inputs, blocks, width;
    double slack;
  };
  struct Term {
    const double* form;
    std::int64_t input;
  };
  struct Corners {
    const double* points;  // each is followed by its error
    const std::uint32_t* numbers;
    std::uint32_t count;
    int width;
    double error;  // the largest
  };
  // Bits for those of 64 rows whose signs in a cell are certain.
  struct Signs {
    std::uint64_t positive, negative, both;
  };

  struct Loops {
    // With no `from` it begins new sums, whose forms have no entry above `largest`.
    void (*add_terms)(const Weights& weights, const Term* terms, int count, const double* from,
                      double* to, double largest);
    // Turns whole sums into forms, and returns their largest entry.
    double (*open_layer)(const double* sums, int blocks, double* forms, const Corners& corners,
                         Signs* signs);
    // Where d forms are zero. Coordinate j is within rest[j] plus the returned bound of out[j].
    double (*solve)(const double* const* forms, int d, double* out, double* rest);
  };
};

struct Lanes {
  const char* name;
  int few_rows;  // for an s below this, are_distinct is faster than a hash table

  // Whether the keys of rows 0…s are shared with no other row. False may be wrong.
  // `scratch` has room for the rows and the padding.
  bool (*are_distinct)(const std::uint64_t* keys, int rows, int s, std::uint32_t* scratch);

  // Fills in the levels and slopes too.
  void (*narrow_keys)(const NarrowLine& line, std::uint64_t* keys);
  // The points of `count` of those rows, from row `first` on, into the lanes from `lane` on.
  void (*narrow_points)(const NarrowLine& line, int first, int count, ShortPoints::Column* columns,
                        int lane);

  // The plane of row s, where column r leaves.
  void (*rounded_plane)(const RoundedRows& parent, int s, int r, const RoundedRows& plane);
  // Drops `shift` bits. Gives kParallel where the key is not certain, and returns how many those
  // are.
  int (*rounded_keys)(const RoundedRows& plane, int s, int leaving, int shift, std::uint64_t* keys);
  // Each coordinate's nearest double, in blocks 1…d. Block 0 is zero where all are certain.
  void (*rounded_points)(const RoundedRows& plane, int s, int first, int count,
                         RoundedRows::Block* blocks);

  void (*digit_points)(const DigitLine& line, int first, int count, LongPoints::Column* columns,
                       int lane, int words);

  // Returns the end of the text, or null if a number has 16 digits.
  char* (*write_short)(const ShortPoints& points, char* out);
  // `may_share` tries to find just one long gcd for each point. Returns whether that worked.
  bool (*reduce_long)(const LongPoints& points, bool may_share);

  // Gives rows the same slot just if they meet the line in one point, or returns false.
  bool (*point_slots)(const SmallLine& line, std::uint16_t* slots);

  BitSets::Loops bit_sets;
  FormSums::Loops forms;
};

extern const Lanes kAvx2, kAvx512;

}  // namespace zerove
