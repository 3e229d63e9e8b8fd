// Joins the lines that the search for edges has recorded into the graph of the vertices.
#pragma once

#include "flats/faces/edge_records.hpp"
#include "run/team.hpp"
#include "text/graph.hpp"

namespace zerove {

// `batches` are all those of an edge_tree `for_graph`, in order. `rows` and `dimension` are those
// of its problem. The vertices get the numbers that they have in the Zero tree's order.
Graph edge_graph(std::span<const LineRecord::Words> batches, int rows, int dimension, Team& team);

}  // namespace zerove
