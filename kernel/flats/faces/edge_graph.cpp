// Each step is one pass over the batches of records, which the threads share. In the graph, a
// vertex has two places for each of its lines, for its neighbours in either direction.

#include "flats/faces/edge_graph.hpp"

#include <numeric>

#include "flats/faces/edge_vertices.hpp"
#include "flats/faces/subset_keys.hpp"

namespace zerove {
namespace {

using Node = Graph::Node;
using Word = LineRecord::Word;
using Words = LineRecord::Words;

class GraphBuilder {
 public:
  GraphBuilder(std::span<const Words> batches, int rows, int dimension, Team& team)
      : dimension_(dimension), subset_keys_(rows, dimension), team_(team) {
    for (Words records : batches) parts_.emplace_back().records = records, words_ += records.size();
  }

  Graph build() {
    count_vertices();
    number_vertices();
    find_keyless_points();
    make_room_for_neighbours();
    link_points();
    return {std::move(starts_), std::move(nodes_)};
  }

 private:
  // A vertex on a line, and the first of that line's two places among the vertex's neighbours.
  struct Place {
    Node vertex, offset;
  };

  // One batch, and what the steps have found out about it.
  struct Part {
    Words records;
    size_t first = 0, vertices = 0;  // It owns this many vertices, from the number `first` on.
    size_t keyless_vertices = 0, keyless_points = 0;
    size_t first_node = 0, nodes = 0;  // These are the places of its vertices in `nodes_`.
    std::vector<Place> keyless_places;
  };

  void for_each_part(const std::function<void(Part&)>& step) {
    const double work = 8.0 * words_ / std::max<size_t>(parts_.size(), 1);
    team_.for_each(parts_.size(), work, [&](size_t first, size_t stop, Interrupts& interrupts) {
      for (size_t i = first; i < stop; ++i) {
        step(parts_[i]);
        interrupts.tick(8 * parts_[i].records.size());
      }
    });
  }

  void for_each_line(const Part& part, auto&& visit) const {
    LineRecord::for_each(part.records, dimension_, visit);
  }

  void count_vertices() {
    for_each_part([&](Part& part) {
      size_t vertices = 0, keyless_vertices = 0, keyless_points = 0;
      for_each_line(part, [&](const LineRecord& line) {
        vertices += line.owned.size(), keyless_points += line.hashes.size();
        for (size_t at = 0; at < line.sets.size(); at += 2 + line.sets[at + 1]) ++keyless_vertices;
      });
      part.vertices = vertices;
      part.keyless_vertices = keyless_vertices, part.keyless_points = keyless_points;
    });
    for (Part& part : parts_) {
      part.first = std::exchange(vertices_, vertices_ + part.vertices);
      keyless_vertices_ += part.keyless_vertices;
    }
    if (vertices_ >= Graph::kGap) throw std::bad_alloc();
  }

  // Fills `keyed_` and `keyless_`. Each entry of `starts_` becomes its vertex's number of places,
  // though that of a keyless vertex is not known yet.
  void number_vertices() {
    const bool has_keys = keyless_vertices_ < vertices_;
    HugeVector<u64> keys(has_keys ? vertices_ : 0);
    keyless_ = KeylessVertices(keyless_vertices_, team_);
    starts_.resize(vertices_ + 1);
    for_each_part([&](Part& part) {
      SubsetKeys::OnLine on_line(subset_keys_);
      Node vertex = Node(part.first);
      for_each_line(part, [&](const LineRecord& line) {
        if (has_keys && !line.owned.empty()) on_line.start(line.path);
        const Word* set = line.sets.data();
        for (Word point : line.owned) {
          const Word row = point & ~LineRecord::kKeyless;
          // A keyless vertex stands here with the key of its path, so that the keys ascend.
          if (has_keys) keys[vertex] = on_line.key(row, dimension_ - 1);
          starts_[vertex] = point == row ? 2 * dimension_ : 0;
          if (point != row) keyless_.add(vertex, set[0], set + 1), set += 2 + set[1];
          ++vertex;
        }
      });
    });
    keyed_ = KeyedVertices(std::move(keys), team_);
  }

  // Looks up each keyless point, and gives its line the next two places of that vertex.
  void find_keyless_points() {
    constexpr size_t kAhead = 16;  // Memory is asked for this many points before it is needed.
    for_each_part([&](Part& part) {
      if (part.keyless_points == 0) return;
      std::vector<Place> places;
      places.reserve(part.keyless_points);
      for_each_line(part, [&](const LineRecord& line) {
        if (line.hashes.empty()) return;
        for (Word hash : line.hashes) keyless_.prefetch(hash);
        const Word* hash = line.hashes.data();
        for (Word point : line.points)
          if (const Word row = point & ~LineRecord::kKeyless; point != row)
            places.push_back({keyless_.find(*hash++, line.path, row), 0});
      });
      for (size_t i = 0; i < places.size(); ++i) {
        if (i + kAhead < places.size()) __builtin_prefetch(&starts_[places[i + kAhead].vertex], 1);
        places[i].offset =
            Node(__atomic_fetch_add(&starts_[places[i].vertex], 2, __ATOMIC_RELAXED));
      }
      part.keyless_places = std::move(places);
    });
    keyless_ = {};
  }

  // Turns the numbers of places in `starts_` into positions. Every place starts as a gap, since a
  // line without an edge is not linked.
  void make_room_for_neighbours() {
    for_each_part([&](Part& part) {
      const size_t* first = &starts_[part.first];
      part.nodes = std::accumulate(first, first + part.vertices, size_t(0));
    });
    size_t nodes = 0;
    for (Part& part : parts_) part.first_node = std::exchange(nodes, nodes + part.nodes);
    starts_.back() = nodes;
    nodes_.resize(nodes);
    for_each_part([&](Part& part) {
      size_t* first = &starts_[part.first];
      std::exclusive_scan(first, first + part.vertices, first, part.first_node);
      std::fill_n(nodes_.data() + part.first_node, part.nodes, Graph::kGap);
    });
  }

  // No two lines have the same place, so the threads need no lock. The d lines of a vertex with a
  // key each lack another of its d rows, and take their places in the order of those rows.
  void link_points() {
    for_each_part([&](Part& part) {
      SubsetKeys::OnLine on_line(subset_keys_);
      const Place* keyless = part.keyless_places.data();
      std::vector<Place> chain;
      std::vector<Node*> places;
      for_each_line(part, [&](const LineRecord& line) {
        const size_t points = line.points.size();
        if (points > line.hashes.size()) on_line.start(line.path);
        if (chain.size() < points + 1) chain.resize(points + 1), places.resize(points);
        for (size_t i = 0; i < points; ++i) {
          const Word point = line.points[i];
          if (point & LineRecord::kKeyless) {
            chain[i] = *keyless++;
          } else {
            const int above = on_line.rows_above(point);
            chain[i] = {keyed_.find(on_line.key(point, above)), Node(2 * above)};
          }
        }
        // This is a loop of its own, so that its many misses of the cache can overlap.
        for (size_t i = 0; i < points; ++i) {
          places[i] = &nodes_[starts_[chain[i].vertex] + chain[i].offset];
          __builtin_prefetch(places[i], 1);
        }
        chain[points].vertex = Graph::kGap;
        Node before = Graph::kGap;
        for (size_t i = 0; i < points; before = chain[i++].vertex)
          places[i][0] = before, places[i][1] = chain[i + 1].vertex;
      });
    });
  }

  const int dimension_;
  const SubsetKeys subset_keys_;
  Team& team_;
  std::vector<Part> parts_;
  size_t words_ = 0, vertices_ = 0, keyless_vertices_ = 0;
  KeyedVertices keyed_;
  KeylessVertices keyless_;
  HugeVector<size_t> starts_;
  HugeVector<Node> nodes_;
};

}  // namespace

Graph edge_graph(std::span<const Words> batches, int rows, int dimension, Team& team) {
  const int padding = std::max(2 - dimension, 0);  // edge_tree adds this many axes.
  return GraphBuilder(batches, rows + padding, dimension + padding, team).build();
}

}  // namespace zerove
