#include "numbers/integers.hpp"

#include <cstdlib>
#include <new>

namespace zerove {
namespace {

void* checked(void* block) {
  if (!block) throw std::bad_alloc();
  return block;
}

}  // namespace

// GMP's defaults are malloc and realloc too, so other users of GMP in the process see no change.
void throw_when_memory_runs_out() {
  mp_set_memory_functions(
      [](size_t size) { return checked(std::malloc(size)); },
      [](void* block, size_t, size_t size) { return checked(std::realloc(block, size)); },
      [](void* block, size_t) { std::free(block); });
}

}  // namespace zerove
