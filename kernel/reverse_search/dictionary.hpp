// The dictionary of one basis of a polyhedron. Each row is an affine form, written in terms of the
// cobasic inequalities, times the positive determinant. Column 0 holds the constants, which are the
// forms' values at the basis's point.
//
// A pivot leaves many columns of structured input as they are. So a dictionary shares those with
// the one that it was made from, and all that come from one root must stay on one thread.
#pragma once

#include <memory>
#include <span>

#include "interrupts.hpp"
#include "reverse_search/column.hpp"

namespace zerove {

// A dictionary in plain form, from which each thread makes its own.
struct Forms {
  std::vector<int> basis;    // The number of the inequality in each of the first rows.
  std::vector<int> cobasis;  // The same for each column. Its entry 0 means nothing.
  // The basic inequalities come first, then the form 1, and then any others.
  Matrix rows;
};

class Dictionary {
 public:
  struct Cell {
    int row, column;
  };

  Dictionary() = default;
  // Takes the first `rows` of the forms. Each pivot chooses its arithmetic as if its numbers had at
  // least `least_bits` bits.
  Dictionary(const Forms& forms, int rows, i64 least_bits, Interrupts& interrupts);

  std::vector<int> basis, cobasis;  // These are as in Forms.

  int basic() const { return int(basis.size()); }
  int rows() const { return family_->rows; }
  int columns() const { return int(cobasis.size()); }

  int sign(Cell cell) const { return (rounded(cell) > 0) - (rounded(cell) < 0); }
  // Returns the double that the column has for this entry.
  double rounded(Cell cell) const { return columns_[cell.column]->rounded()[cell.row]; }
  void get(Big& out, Cell cell) const { columns_[cell.column]->get(out, cell.row); }
  // Returns the sign of the determinant of the rows a and b in the columns j and k.
  int minor_sign(int a, int b, int j, int k) const;
  // Says whether some basic inequality passes through the point.
  bool is_degenerate() const;

  // Lists the basic rows that reach zero first along the edge of this column, and perhaps others
  // that fall along it. No basic row may be negative. The list lasts until the next call.
  std::span<const int> blocking_rows(int column);

  // Becomes the dictionary in which the parent's row and column of this cell have changed places.
  void pivot(const Dictionary& parent, Cell cell);
  // Gives up the columns, so that the next pivot can use their memory while it is in the cache.
  void release();

  // Estimates the nanoseconds that a pivot takes. The result is the same on every machine.
  i64 work() const;
  // Returns how many dictionaries of this shape a Cursor or a Beam may hold, to bound its memory.
  size_t how_many_fit() const { return std::max<size_t>((1 << 18) / rows() / columns(), 2); }

 private:
  // What all dictionaries that come from one root on one thread share.
  struct Family {
    int rows;
    i64 least_bits;
    Interrupts& interrupts;
    const Lanes* lanes;
    std::vector<std::shared_ptr<Column>> spare;
    std::vector<int> blocking;
  };

  std::shared_ptr<Column> spare_column();

  std::shared_ptr<Family> family_;
  std::vector<std::shared_ptr<Column>> columns_;
  std::vector<double> weights_;  // These are for the ratio test, and are made on first use.
  bool has_weights_ = false;
};

}  // namespace zerove
