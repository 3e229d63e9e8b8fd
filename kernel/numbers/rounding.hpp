#pragma once

#include "numbers/integers.hpp"

namespace zerove {

// The double nearest to a fraction with a positive denominator; ties go to even.
// Throws std::overflow_error if that would be infinite.
double nearest_double(const Big& numerator, const Big& denominator);

}  // namespace zerove
