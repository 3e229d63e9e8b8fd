// The one direction on which some rows are all zero.
#pragma once

#include <span>

#include "interrupts.hpp"
#include "numbers/integers.hpp"

namespace zerove {

// The rows have as many entries as `out`, and a rank of one less. Its sign and length are
// arbitrary.
void null_vector(std::span<const Big* const> rows, std::span<Big> out, Interrupts& interrupts);

}  // namespace zerove
