// The face of the vector code, which lanes.cpp gives once for each instruction set.
// Nothing here is a function body, so no vector instruction can leak into portable code.
#pragma once

#include <cstdint>

namespace zerove {

// A short string that may be copied as 16 bytes.
struct Glue {
  char text[16];
  std::int64_t size;
};

struct Fractions {
  static constexpr int kBlock = 64;  // both arrays hold valid fractions up to a multiple of this
  static constexpr int kMostBytes = 50;  // written for each fraction

  const std::int64_t* numerators;    // below 2^50 in size
  const std::int64_t* denominators;  // positive, below 2^50
  const Glue* after;                 // what follows each fraction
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

struct Lanes {
  const char* name;
  char* (*write)(const Fractions& fractions, char* out);  // in lowest terms; returns the end
  void (*keys)(const Crossings& crossings, std::uint64_t* keys);  // as QuotientKeys defines them
};

extern const Lanes kAvx2, kAvx512;

}  // namespace zerove
