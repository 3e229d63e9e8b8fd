// Prints a block of points whose numbers have two or three digits. Degenerate input has the same
// few fractions again and again, so each is reduced and spelt once, and after that is copied from a
// table.
#pragma once

#include "lanes/lanes.hpp"

namespace zerove {

// Prints as Lanes::write_short does, and needs the same room, and the same harmless fractions in
// the unused lanes. Returns the end of the text, or null if a fraction is not in the table.
char* write_tiny_fractions(const ShortPoints& points, char* out);

}  // namespace zerove
