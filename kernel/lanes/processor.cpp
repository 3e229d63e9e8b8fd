// Asks the processor which vector instructions it has.

#include "lanes/processor.hpp"

#include <cstdlib>

namespace zerove {
namespace {

std::vector<const Lanes*> supported() {
  std::vector<const Lanes*> paths;
#if defined(ZEROVE_X86_LANES)
  // The vector code is exact only with fused multiply-adds, which older x86 processors lack.
  if (__builtin_cpu_supports("fma")) {
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq"))
      paths.push_back(&kLanes512);
    if (__builtin_cpu_supports("avx2")) paths.push_back(&kLanes256);
    paths.push_back(&kLanes128);
  }
#elif defined(ZEROVE_NEON_LANES)
  paths.push_back(&kLanes128);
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
  const auto paths = supported();
  for (const Lanes* lanes : paths)
    if (wanted && name_of(lanes) == wanted) return lanes;
  return paths.front();
}

}  // namespace zerove
