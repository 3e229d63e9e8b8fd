#include "text/graph.hpp"

#include <array>
#include <bit>
#include <charconv>
#include <stdexcept>

#include "numbers/ranks.hpp"

namespace zerove {
namespace {

constexpr size_t kMostDigits = 10;

// The text of each number below 10,000 with leading zeros. Its first digit is in the lowest byte.
constexpr auto kFourDigits = [] {
  std::array<std::uint32_t, 10'000> texts{};
  for (std::uint32_t x = 0; x < texts.size(); ++x)
    texts[x] = 0x30303030 | x / 1000 | x / 100 % 10 << 8 | x / 10 % 10 << 16 | x % 10 << 24;
  return texts;
}();
static_assert(std::endian::native == std::endian::little);

constexpr std::uint32_t kLeastLong = 100'000'000;  // A smaller number's text fits in a word.

// Returns the text of a number below kLeastLong, with leading zeros.
std::uint64_t eight_digits(std::uint32_t number) {
  return kFourDigits[number / 10'000] | std::uint64_t(kFourDigits[number % 10'000]) << 32;
}

// Writes eight_digits of a positive number without the leading zeros, and returns their end.
char* write_text(char* at, std::uint64_t text) {
  const int zeros = std::countr_zero(text & 0x0f0f0f0f0f0f0f0f) / 8;
  text >>= 8 * zeros;
  std::memcpy(at, &text, 8);
  return at + (8 - zeros);
}

// Writes a number where there is room for kMostDigits bytes, and returns its end. Most of an .ead
// consists of these numbers, and std::to_chars takes several times as long for them.
char* write_number(char* at, size_t number) {
  if (number > 0 && number < kLeastLong) return write_text(at, eight_digits(std::uint32_t(number)));
  return std::to_chars(at, at + kMostDigits, number).ptr;
}

size_t count_without_gaps(std::span<const Graph::Node> nodes) {
  return nodes.size() - std::count(nodes.begin(), nodes.end(), Graph::kGap);
}

// Writes the numbers of the nodes in ascending order, and returns the end of the text. Apart from
// the gaps there are `size` nodes, and all are below `rows`.
char* write_nodes(char* at, std::span<const Graph::Node> nodes, size_t size, size_t rows,
                  char between) {
  if (nodes.size() > kMostRanked || rows >= kLeastLong) {
    std::vector<Graph::Node> sorted(nodes.begin(), nodes.end());
    std::sort(sorted.begin(), sorted.end());
    for (size_t k = 0; k < size; ++k) at = write_number(at, sorted[k] + 1), *at++ = between;
    return at - (size > 0);
  }
  // These are separate loops so that no number has to wait for the length of the one before it. All
  // gaps get one place, right after the other nodes.
  std::int32_t places[kMostRanked];
  std::uint64_t texts[kMostRanked], sorted[kMostRanked];
  count_smaller({reinterpret_cast<const std::int32_t*>(nodes.data()), nodes.size()}, places);
  for (size_t k = 0; k < nodes.size(); ++k)
    texts[k] = eight_digits(std::min(nodes[k] + 1, kLeastLong - 1));
  for (size_t k = 0; k < nodes.size(); ++k) sorted[places[k]] = texts[k];
  for (size_t k = 0; k < size; ++k) at = write_text(at, sorted[k]), *at++ = between;
  return at - (size > 0);
}

}  // namespace

std::vector<Graph::Node> Graph::neighbours(size_t i) const {
  std::vector<Node> nodes(with_gaps(i).begin(), with_gaps(i).end());
  std::erase(nodes, kGap);
  return nodes;
}

Graph Graph::rearranged(const std::vector<Node>& order, Node lines, Interrupts& interrupts) const {
  if (order.size() != size()) throw std::invalid_argument("the order must name every row");
  std::vector<Node> numbers(size());
  for (size_t i = 0; i < size(); ++i) numbers.at(order[i]) = Node(lines + i);
  Graph graph;
  for (size_t i = 0; i < lines + size(); ++i) {
    const size_t before = graph.nodes_.size();
    for (Node other = 0; other < (i < lines ? lines + size() : lines); ++other)
      graph.nodes_.push_back(other);
    if (i >= lines)
      for (Node other : with_gaps(order[i - lines]))
        if (other != kGap) graph.nodes_.push_back(numbers[other]);
    graph.starts_.push_back(graph.nodes_.size());
    interrupts.tick(8 * (1 + graph.nodes_.size() - before));
  }
  return graph;
}

void Graph::write_ead_row(size_t i, Buffer& out) const {
  const auto nodes = with_gaps(i);
  const size_t count = count_without_gaps(nodes);
  char* at = out.room((3 + nodes.size()) * (kMostDigits + 1));
  *at++ = ' ', at = write_number(at, i + 1);
  *at++ = ' ', at = write_number(at, count);
  at = write_nodes(std::copy_n(" : ", 3, at), nodes, count, size(), ' ');
  *at++ = '\n';
  out.extend_to(at);
}

void Graph::add_field(std::string_view text, size_t first, const Field& field, Buffer& out) const {
  out.room(2 * text.size());  // This is usually enough, so that the buffer need not grow.
  for (size_t end; (end = text.find('\n')) != text.npos; text.remove_prefix(end + 1)) {
    const auto nodes = with_gaps(first++);
    out.append(text.substr(0, end));
    out.append(field.open);
    char* at = out.room(nodes.size() * (kMostDigits + 1));
    out.extend_to(write_nodes(at, nodes, count_without_gaps(nodes), size(), field.between));
    out.append(field.close);
  }
}

}  // namespace zerove
