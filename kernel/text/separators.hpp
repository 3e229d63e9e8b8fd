// A style's strings, as the vector code copies them.
#pragma once

#include <algorithm>

#include "lanes/lanes.hpp"
#include "text/style.hpp"

namespace zerove {

// Whether the style's rows are exact fractions with short strings between them, and no more.
inline bool suits_lanes(const Style& style) {
  const size_t longest = std::max(style.between.size(), style.close.size() + style.open.size());
  return style.numbers == Numbers::exact && style.has_only_coordinates() &&
         longest <= Separator::kMost;
}

inline Separators separators_of(const Style& style) {
  auto padded = [](const std::string& text) {
    Separator separator{{}, std::int64_t(text.size())};
    text.copy(separator.padded + Separator::kMost, Separator::kMost);
    return separator;
  };
  return {padded(style.open), padded(style.between), padded(style.close),
          padded(style.close + style.open)};
}

}  // namespace zerove
