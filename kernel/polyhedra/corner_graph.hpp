// The edges of a finished cell, between the corners that are listed. The cutter must have been
// told to keep its edges, because otherwise its last cut leaves them out.
#pragma once

#include "polyhedra/cutter.hpp"
#include "polyhedra/skeleton.hpp"
#include "text/graph.hpp"

namespace zerove {

// The rows of the graph are the corners of each list in turn. All lists must be of one cell. An
// edge to a corner that is in no list is left out.
inline Graph corner_graph(const std::vector<std::shared_ptr<CornerList>>& lists,
                          Interrupts& interrupts) {
  if (lists.empty()) return {};
  const Skeleton& skeleton = lists[0]->skeleton();
  std::vector<Index> corners, numbers(skeleton.index_limit(), kNoIndex);
  for (const auto& list : lists)
    for (size_t place = 0; place < list->size; ++place) {
      numbers.at(list->corner(place)) = Index(corners.size());
      corners.push_back(list->corner(place));
    }
  HugeVector<size_t> starts{0};
  HugeVector<Graph::Node> nodes;
  for (Index corner : corners) {
    interrupts.tick(16 * (1 + skeleton[corner].neighbours.size()));
    for (Index other : skeleton[corner].neighbours)
      if (numbers[other] != kNoIndex) nodes.push_back(numbers[other]);
    starts.push_back(nodes.size());
  }
  return {std::move(starts), std::move(nodes)};
}

}  // namespace zerove
