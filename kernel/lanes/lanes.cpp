// The vector code. This file is compiled once for each instruction set.
#include "lanes/keys.hpp"
#include "lanes/long_fractions.hpp"
#include "lanes/short_fractions.hpp"

namespace zerove {

#ifdef __AVX512F__
const Lanes kAvx512 = {"avx512", keys, write_short, reduce_long};
#else
const Lanes kAvx2 = {"avx2", keys, write_short, reduce_long};
#endif

}  // namespace zerove
