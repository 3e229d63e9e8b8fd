// Lists or counts the vertices under a tiny flat, in the order of their paths. It visits other
// nodes than VertexSearch would, but both leave out only subtrees that print nothing. So either
// search can go on from a place where the other has stopped.
#pragma once

#include <optional>

#include "flats/tiny/tiny_descent.hpp"
#include "run/task_tree.hpp"

namespace zerove {

class TinyVertices : TinyDescent {
 public:
  using TinyDescent::TinyDescent;

  struct Outcome {
    u64 found = 0;
    // If this is not empty, the search has stopped early, because the allowance was spent or the
    // numbers grew too large. It then holds the steps from the flat to the first place left.
    Path rest;
  };

  // Searches the flat's subtree. Returns nothing if the flat does not suit this search.
  std::optional<Outcome> search(const Flat<i64>& flat, Printer& printer,
                                const Allowance& allowance);

 private:
  // These return false if the search has stopped early.
  bool search_flat(const TinyFlat& flat);
  bool search_child(const TinyFlat& flat, int s);
  bool search_line(const TinyFlat& plane, int s);

  void own_vertex(const TinyFlat& flat);

  Printer* printer_ = nullptr;
  const Allowance* allowance_ = nullptr;
  Outcome outcome_;
};

}  // namespace zerove
