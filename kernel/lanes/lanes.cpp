// The vector code. This file is compiled once for each instruction set.
#define ZEROVE_VECTOR_CODE

#include "lanes/bit_sets.hpp"
#include "lanes/digit_line.hpp"
#include "lanes/distinct.hpp"
#include "lanes/layer_forms.hpp"
#include "lanes/long_fractions.hpp"
#include "lanes/narrow_line.hpp"
#include "lanes/point_slots.hpp"
#include "lanes/rounded_rows.hpp"
#include "lanes/short_fractions.hpp"

namespace zerove {
namespace {

constexpr Lanes named(const char* name) {
  return {name,          16 * kLanes,  are_distinct,   narrow_keys,  narrow_points,
          rounded_plane, rounded_keys, rounded_points, digit_points, write_short,
          reduce_long,   point_slots,  kBitSetLoops,   kFormLoops};
}

}  // namespace

#ifdef __AVX512F__
const Lanes kAvx512 = named("avx512");
#else
const Lanes kAvx2 = named("avx2");
#endif

}  // namespace zerove
