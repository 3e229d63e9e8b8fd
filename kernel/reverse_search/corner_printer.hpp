// Decides whether a basis has something to print, and hands that to the Printer.
#pragma once

#include "reverse_search/root.hpp"
#include "reverse_search/trees.hpp"
#include "text/printer.hpp"

namespace zerove {

class CornerPrinter {
 public:
  CornerPrinter(const Root& root, Sought sought, const Style& style);

  // Returns how many of the root's forms the dictionaries must have.
  int rows() const { return first_output_ + outputs_; }

  // Prints the vertex, ray or facet of this basis, and says whether it has one.
  bool print(const Dictionary& dictionary, Printer& printer);

 private:
  bool is_wanted(const Dictionary& dictionary) const;
  void list_incidence(const Dictionary& dictionary, std::vector<int>& incidence) const;
  void reduce(bool is_scaled);

  const Root& root_;
  const Sought sought_;
  const int first_output_;
  int outputs_;
  bool is_short_ = true;  // Whether all points so far have had short numbers.
  std::vector<Big> point_;
  std::vector<i64> short_point_;
};

}  // namespace zerove
