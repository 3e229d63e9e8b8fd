// Memory for arrays of many megabytes that several threads fill. The first write to each page costs
// a fault, and with pages of 4 KB those faults can take longer than the work itself.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <new>
#include <utility>
#include <vector>

namespace zerove {

// Asks Linux to use huge pages for all pages that hold these bytes. It is free to decline.
inline void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t before = reinterpret_cast<std::uintptr_t>(start) % sysconf(_SC_PAGESIZE);
  madvise(static_cast<char*>(start) - before, before + bytes, MADV_HUGEPAGE);
#endif
}

template <class T>
struct HugePageAllocator {
  using value_type = T;

  HugePageAllocator() = default;
  template <class Other>
  HugePageAllocator(const HugePageAllocator<Other>&) {}
  bool operator==(const HugePageAllocator&) const = default;

  T* allocate(size_t size) {
    if (is_small(size)) return static_cast<T*>(::operator new(size * sizeof(T)));
    void* start = ::operator new(size * sizeof(T), std::align_val_t(kHugePage));
    prefer_huge_pages(start, size * sizeof(T));
    return static_cast<T*>(start);
  }

  void deallocate(T* start, size_t size) {
    if (is_small(size)) return ::operator delete(start);
    ::operator delete(start, std::align_val_t(kHugePage));
  }

  // Unlike the standard allocator's method, this one leaves a number without a value.
  void construct(T* at) { ::new (at) T; }

 private:
  static constexpr size_t kHugePage = 2 << 20;

  static bool is_small(size_t size) { return size * sizeof(T) < kHugePage; }
};

// A vector on huge pages. A new entry is not set to zero, so each page is first touched by the
// thread that fills it.
template <class T>
using HugeVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace zerove
