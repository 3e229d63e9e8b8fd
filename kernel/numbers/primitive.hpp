// The primitive vector a·x + b·y, for positive a and b.
#pragma once

#include <span>

#include "numbers/integers.hpp"

namespace zerove {

// A result does not fit the words that it was tried in.
struct Overflow {};

void make_primitive(std::span<Big> vector);

void primitive_sum(const Big& a, const Big* x, const Big& b, const Big* y, std::span<Big> out,
                   i64 bits);

// These throw Overflow if an entry has more than `bits` bits.
void primitive_sum(i64 a, const i64* x, i64 b, const i64* y, std::span<i64> out, i64 bits);
void primitive_sum(i128 a, const i128* x, i128 b, const i128* y, std::span<i128> out, i64 bits);

}  // namespace zerove
