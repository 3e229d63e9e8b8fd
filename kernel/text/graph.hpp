// The neighbours of each row of a result, and their text. Rows are numbered from 0 here, and from 1
// in the text.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "huge_pages.hpp"
#include "interrupts.hpp"
#include "text/buffer.hpp"

namespace zerove {

class Graph {
 public:
  using Node = std::uint32_t;
  static constexpr Node kGap = INT32_MAX;  // It stands for no row. Every row is below it.

  Graph() = default;
  // The neighbours of row i are nodes[starts[i]] … nodes[starts[i + 1] − 1], in any order, and
  // perhaps with gaps among them.
  Graph(HugeVector<size_t> starts, HugeVector<Node> nodes)
      : starts_(std::move(starts)), nodes_(std::move(nodes)) {}

  size_t size() const { return starts_.size() - 1; }
  // Throws std::out_of_range if there is no such row.
  std::vector<Node> neighbours(size_t i) const;

  // Returns the graph of an output that has `lines` rows of lines, and then the rows order[0],
  // order[1], … of this graph. As in cdd, a line is a neighbour of every row, and of itself.
  Graph rearranged(const std::vector<Node>& order, Node lines, Interrupts& interrupts) const;

  // Appends row i of an .ead file.
  void write_ead_row(size_t i, Buffer& out) const;

  // How the neighbours join a row of text: they replace the newline that ends it.
  struct Field {
    std::string_view open, close;
    char between;
  };
  // Appends `text` to `out`, with the neighbours added to each row. Its first row is row `first`.
  void add_field(std::string_view text, size_t first, const Field& field, Buffer& out) const;

 private:
  std::span<const Node> with_gaps(size_t i) const {
    return {nodes_.data() + starts_.at(i), nodes_.data() + starts_.at(i + 1)};
  }

  HugeVector<size_t> starts_{0};
  HugeVector<Node> nodes_;
};

}  // namespace zerove
