#include "flats/modular/path_printer.hpp"

#include <charconv>

namespace zerove {
namespace {

// Reads numbers with one space between each two.
void read_numbers(std::string_view text, int base, std::vector<int>& numbers) {
  numbers.clear();
  for (size_t at = 0; at < text.size(); ++at) {
    const char* const end = text.data() + text.size();
    at = std::from_chars(&text[at], end, numbers.emplace_back(), base).ptr - text.data();
  }
}

}  // namespace

PathPrinter::Printed PathPrinter::print(std::string_view lines, Printer& printer,
                                        Interrupts& interrupts) {
  Printed printed;
  for (size_t end; (end = lines.find('\n', printed.read)) != lines.npos; printed.read = end + 1) {
    read_line(lines.substr(printed.read, end - printed.read), printer.incidence);
    const std::vector<Ball>* const point = balls_.point(path_, interrupts);
    const Place place =
        point && point->front().sign() ? place_of(*point, interrupts) : Place::unknown;
    if (place == Place::outside) continue;
    if (place == Place::unknown || (printer.prints() && !round(*point, interrupts))) break;
    if (printer.prints()) printer.print_rounded(doubles_.data(), point->size() - 1, 1);
    ++printed.vertices;
  }
  printer.flush();
  return printed;
}

// The path follows the denominator 1, and the rows through the vertex are numbered from 1.
void PathPrinter::read_line(std::string_view line, std::vector<int>& incidence) {
  const size_t colon = line.find(':');
  read_numbers(line.substr(0, colon).substr(2), 16, path_);
  read_numbers(colon == line.npos ? "" : line.substr(colon + 1), 10, incidence);
  for (int& row : incidence) --row;
}

PathPrinter::Place PathPrinter::place_of(const std::vector<Ball>& point,
                                         Interrupts& interrupts) const {
  Place place = Place::inside;
  for (const std::vector<Ball>& guard : guards_) {
    interrupts.tick(BallArithmetic().cost() * point.size());
    const int sign = balls_.value(guard, point).sign() * point[0].sign();
    if (sign < 0) return Place::outside;
    if (sign == 0) place = Place::unknown;
  }
  return place;
}

// Fills `doubles_`, and says whether each of them is proved to be the nearest.
bool PathPrinter::round(const std::vector<Ball>& point, Interrupts& interrupts) {
  doubles_.resize(point.size() * RoundedRows::kBlock);
  for (size_t j = 1; j < point.size(); ++j) {
    double& nearest = doubles_[(j - 1) * RoundedRows::kBlock];
    if (const Ball x = quotient(point[j], point[0]); x.rounds_to_high())
      nearest = x.high;
    else if (x.is_zero() || (!x.sign() && is_zero_in_residues(j, interrupts)))
      nearest = 0;
    else
      return false;
  }
  return true;
}

bool PathPrinter::is_zero_in_residues(size_t coordinate, Interrupts& interrupts) {
  const std::vector<Big>* const point = residues_ ? residues_->point(path_, interrupts) : nullptr;
  return point && (*point)[coordinate] == 0;
}

}  // namespace zerove
