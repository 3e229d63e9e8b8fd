// The face of the vector code, which lanes.cpp gives once for each instruction set.
// Nothing here is a function body, so no vector instruction can leak into portable code.
#pragma once

#include <cstdint>

namespace zerove {

// A short string that may be copied as 16 bytes.
struct Separator {
  char text[16];
  std::int64_t size;
};

struct ShortFractions {
  static constexpr int kBlock = 64;  // both arrays hold valid fractions up to a multiple of this
  static constexpr int kMostBytes = 50;  // written for each fraction

  const std::int64_t* numerators;    // below 2^50 in size
  const std::int64_t* denominators;  // positive, below 2^50
  const Separator* after;            // what follows each fraction
  int count;
};

// Where the rows of a plane cross a line. Its three columns are padded to a multiple of kPadding.
struct Crossings {
  static constexpr int kPadding = 8;

  const std::int64_t *constant, *staying, *leaving;
  std::uint64_t p, c_level, c_slope;  // the factors of Words::Pivot, where the quotient fits
  int shift;
  int rows;
};

// A block of fractions, one in each column. Words and digits run from the least significant.
struct LongFractions {
  static constexpr int kBlock = 32, kMostWords = 12, kMostLimbs = 30;
  using Binary = std::uint64_t[kMostWords][kBlock];
  struct Decimal {
    std::uint64_t digits[kMostLimbs][kBlock];  // eight characters each
    std::uint64_t length[kBlock];
  };

  int words;
  Binary numerators, denominators;  // sizes, without the sign

  Decimal above, below;           // in lowest terms
  std::uint64_t reduced[kBlock];  // zero where the vector code gave up
};

struct Lanes {
  const char* name;
  void (*keys)(const Crossings& crossings, std::uint64_t* keys);
  char* (*write_short)(const ShortFractions& fractions, char* out);  // returns the end
  void (*reduce_long)(LongFractions& fractions);
};

extern const Lanes kAvx2, kAvx512;

}  // namespace zerove
