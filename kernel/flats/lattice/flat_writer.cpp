#include "flats/lattice/flat_writer.hpp"

#include <charconv>

namespace zerove {
namespace {

void append(Buffer& text, u64 x) {
  constexpr size_t kMostDigits = 20;
  char* at = text.room(kMostDigits);
  text.extend_to(std::to_chars(at, at + kMostDigits, x).ptr);
}

void append(Buffer& text, const Big& x) {
  x.fits_ulong_p() ? append(text, x.get_ui()) : text.append(x.get_str());
}

}  // namespace

void FlatWriter::write(int rank, std::span<const int> rows, const Big& moebius,
                       const Big& orbit_size, Buffer& text) {
  listed_ = containing_;
  listed_.insert(listed_.end(), rows.begin(), rows.end());
  for (size_t i = 0, distinct = listed_.size(); i < distinct && !legend_.repeats.empty(); ++i)
    for (int repeat : legend_.repeats[listed_[i]]) listed_.push_back(repeat);
  std::sort(listed_.begin(), listed_.end());

  text.append(style_.open), append(text, u64(rank)), text.append(style_.before_rows);
  for (size_t i = 0; i < listed_.size(); ++i) {
    if (i > 0) text.append(style_.between_rows);
    append(text, u64(listed_[i] + 1));
  }
  text.append(style_.between), text.append(rank % 2 ? "-" : ""), append(text, moebius);
  if (!style_.before_size.empty()) text.append(style_.before_size), append(text, orbit_size);
  text.append(style_.close);
}

}  // namespace zerove
