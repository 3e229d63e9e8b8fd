// Gathers the vector code into a table of functions. The build compiles this file once for each
// width of vector that the target has, and gives that width as ZEROVE_VECTOR_BITS.

#include "lanes/bit_sets.hpp"
#include "lanes/dictionary_columns.hpp"
#include "lanes/digit_line.hpp"
#include "lanes/distinct.hpp"
#include "lanes/layer_forms.hpp"
#include "lanes/long_fractions.hpp"
#include "lanes/point_slots.hpp"
#include "lanes/rounded_rows.hpp"
#include "lanes/short_fractions.hpp"
#include "lanes/short_line.hpp"
#include "lanes/tiny_line.hpp"
#include "lanes/tiny_restriction.hpp"
#include "lanes/zero_rows.hpp"

namespace zerove {
namespace {

constexpr Lanes named(const char* name) {
  return {.name = name,
          .few_rows = 16 * kLanes,
          .are_distinct = are_distinct,
          .short_keys = short_keys,
          .has_zero_row = has_zero_row,
          .short_points = short_points,
          .rounded_plane = rounded_plane,
          .rounded_keys = rounded_keys,
          .rounded_points = rounded_points,
          .digit_points = digit_points,
          .write_short = write_short,
          .reduce_long = reduce_long,
          .point_slots = point_slots,
          .dictionary = {.pivot_column = pivot_column,
                         .ratio_weights = ratio_weights,
                         .least_ratios = least_ratios},
          .tiny = {.restrict = restrict_tiny,
                   .restrict_outputs = restrict_tiny_outputs,
                   .line_vertices = tiny_line_vertices,
                   .line_points = tiny_line_points,
                   .points_before = tiny_points_before},
          .bit_sets = kBitSetLoops,
          .forms = kFormLoops};
}

}  // namespace

#if ZEROVE_VECTOR_BITS == 512
const Lanes kLanes512 = named("avx512");
#elif ZEROVE_VECTOR_BITS == 256
const Lanes kLanes256 = named("avx2");
#else
const Lanes kLanes128 = named("128");
#endif

}  // namespace zerove
