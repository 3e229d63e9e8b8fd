#include "processor.hpp"

#include <cstdlib>
#include <stdexcept>

namespace zerove {
namespace {

std::vector<const Lanes*> supported() {
  std::vector<const Lanes*> paths;
#ifdef ZEROVE_X86_LANES
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512dq"))
    paths.push_back(&kAvx512);
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) paths.push_back(&kAvx2);
#endif
  paths.push_back(nullptr);
  return paths;
}

std::string name_of(const Lanes* lanes) { return lanes ? lanes->name : "portable"; }

}  // namespace

std::vector<std::string> vector_paths() {
  std::vector<std::string> names;
  for (const Lanes* lanes : supported()) names.push_back(name_of(lanes));
  return names;
}

const Lanes* chosen_lanes() {
  const char* wanted = std::getenv("ZEROVE_SIMD");
  std::string known;
  for (const Lanes* lanes : supported()) {
    if (!wanted || !*wanted || name_of(lanes) == wanted) return lanes;
    known.append(" ").append(name_of(lanes));
  }
  throw std::invalid_argument("on this processor, ZEROVE_SIMD must be one of:" + known);
}

}  // namespace zerove
