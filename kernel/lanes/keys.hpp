// QuotientKeys, a vector of rows at a time.
#pragma once

#include "lanes/lanes.hpp"
#include "lanes/vectors.hpp"

namespace zerove {
namespace {

void keys(const Crossings& given, std::uint64_t* keys) {
  const Crossings line = given;
  for (int h = 0; h < line.rows; h += kLanes) {
    const Words leaving = load(line.leaving + h);
    auto pivot = [&](const std::int64_t* column, std::uint64_t c) {
      return to_doubles(Words(Signed(load(column + h) * line.p - leaving * c) >> line.shift));
    };
    const Doubles level = pivot(line.constant, line.c_level),
                  slope = pivot(line.staying, line.c_slope);
    const Words key = slope != 0 ? Words(level / slope + 0.0) : ~Words{};
    store(key, keys + h);
  }
}

}  // namespace
}  // namespace zerove
