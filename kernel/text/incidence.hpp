// Makes the rows of an .ecd or an .icd. A search prints each row's incidence after a tab, since it
// has only one text and does not know the row's number.
#pragma once

#include <charconv>
#include <string_view>

#include "text/buffer.hpp"

namespace zerove {

// Appends each row of `text` to `rows` without its incidence, and to `listed` as cdd lists it. The
// first has the given number. Each direction also lies on `at_infinity`, which is empty or else a
// space and a number.
inline void split_incidence(std::string_view text, size_t number, std::string_view at_infinity,
                            Buffer& rows, Buffer& listed) {
  constexpr size_t kMostDigits = 20;
  for (size_t end; (end = text.find('\n')) != text.npos; text.remove_prefix(end + 1)) {
    const std::string_view row = text.substr(0, std::min(text.find('\t'), end));
    const std::string_view incident = text.substr(0, end).substr(std::min(row.size() + 1, end));
    const std::string_view more = row.starts_with('0') ? at_infinity : "";
    const size_t count =
        std::count(incident.begin(), incident.end(), ' ') + !incident.empty() + !more.empty();
    rows.append(row), rows.append("\n");
    char* at = listed.room(2 * (kMostDigits + 1));
    for (size_t x : {number++, count}) *at++ = ' ', at = std::to_chars(at, at + kMostDigits, x).ptr;
    listed.extend_to(at);
    listed.append(" : "), listed.append(incident), listed.append(more), listed.append("\n");
  }
}

}  // namespace zerove
