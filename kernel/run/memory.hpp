// Linux promises more memory than it has, and then kills the process. This fails cleanly before.
#pragma once

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <new>

namespace zerove {

class MemoryGuard {
 public:
  // Throws std::bad_alloc once the process has grown to nearly all of the machine's memory.
  void check() const {
    if (peak() > most_) throw std::bad_alloc();
  }

 private:
  static double peak() {
    rusage usage;
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return double(usage.ru_maxrss);
#else
    return 1024.0 * usage.ru_maxrss;
#endif
  }

  const double most_ = std::max(peak(), 0.8 * sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
};

}  // namespace zerove
