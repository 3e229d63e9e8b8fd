// The interface of the vector code: a table of functions, each of which works on many rows or
// points at once. The rest of the kernel calls the vector code only through this table.
//
// lanes.cpp fills one table for each width of vector, and processor.hpp chooses among them at run
// time. The five headers below describe the data that the functions take. Any function body in
// those must be always inlined. Otherwise the linker might keep a copy with vector instructions,
// and call it on a processor that lacks them.
#pragma once

#include <cstdint>

#include "lanes/corner_bits.hpp"
#include "lanes/form_blocks.hpp"
#include "lanes/plane_columns.hpp"
#include "lanes/point_blocks.hpp"
#include "lanes/tiny_flat.hpp"

namespace zerove {

// The loops of reverse search. Each works on columns that are padded to a multiple of kPadding.
struct DictionaryLoops {
  // Does Bareiss's step on a column of short numbers, with the pivot entering[row]. `reciprocal` is
  // the double nearest to 1 over the determinant. Returns the greatest magnitude that it wrote.
  double (*pivot_column)(const double* column, const double* entering, int rows, int row,
                         double reciprocal, double* out);
  // Gives each of the rows the weight −1 over its constant, and the padding the weight 0.
  void (*ratio_weights)(const double* constants, int rows, double* weights);
  // Lists the rows that doubles cannot rule out in a ratio test, and returns their number.
  int (*least_ratios)(const double* column, const double* weights, int rows, int* found);
};

struct Lanes {
  const char* name;  // This is the value of ZEROVE_SIMD that chooses the table.
  int few_rows;      // are_distinct is faster than a hash table if its argument s is below this.

  // True proves that each of the rows 0…s has a key that no other row has. False only means that
  // this test could not tell. `scratch` must have room for the rows and the padding.
  bool (*are_distinct)(const std::uint64_t* keys, int rows, int s, std::uint32_t* scratch);

  // Works out each row's level, slope and key on a line of short numbers.
  void (*short_keys)(const ShortLine& line, std::uint64_t* keys);
  // After short_keys, says whether one of the rows first…stop−1 is zero on the whole line.
  bool (*has_zero_row)(const ShortLine& line, int first, int stop);
  // After short_keys, works out where `count` rows from row `first` on cross the line. The points
  // go into `columns`, from the position `lane` on.
  void (*short_points)(const ShortLine& line, int first, int count, ShortPoints::Column* columns,
                       int lane);

  // Restricts a rounded flat of dimension three to the plane of its row s. Column r leaves.
  void (*rounded_plane)(const RoundedRows& parent, int s, int r, const RoundedRows& plane);
  // Works out each row's key on the line of row s, without the key's last `shift` bits. A row whose
  // key is not certain gets kParallel. Returns how many rows got that.
  int (*rounded_keys)(const RoundedRows& plane, int s, int leaving, int shift, std::uint64_t* keys);
  // Works out the points where `count` rows from row `first` on cross the line of row s. Blocks 1…d
  // get each coordinate's nearest double. Block 0 gets zero for a point whose doubles are certain.
  void (*rounded_points)(const RoundedRows& plane, int s, int first, int count,
                         RoundedRows::Block* blocks);

  // Does the work of short_points for long numbers. It stores each result in `words` 64-bit words.
  void (*digit_points)(const DigitLine& line, int first, int count, LongPoints::Column* columns,
                       int lane, int words);

  // Prints a block of points as fractions in lowest terms. Returns the end of the text, or null
  // if a reduced number has more than 15 digits.
  char* (*write_short)(const ShortPoints& points, char* out);
  // Brings a block of long fractions to lowest terms, as decimal digits. With `may_share`, it first
  // tries to make one long gcd serve a whole point. It returns whether that worked.
  bool (*reduce_long)(const LongPoints& points, bool may_share);

  // Gives two rows the same slot just if they cross the line at the same point. Returns false if
  // the numbers are too large for that.
  bool (*point_slots)(const FloatLine& line, std::uint16_t* slots);

  DictionaryLoops dictionary;
  TinyLoops tiny;        // These search the flats whose numbers are tiny.
  BitSetLoops bit_sets;  // These find the edges of a degenerate polyhedron.
  FormLoops forms;       // These carry a network's affine forms from layer to layer.
};

// Each copy of lanes.cpp defines one of these.
extern const Lanes kLanes128, kLanes256, kLanes512;

}  // namespace zerove
