// Offers the search for the orbits of a cone's facets to Python. zerove/_kernel.pyi documents the
// names.
#pragma once

#include <nanobind/nanobind.h>

namespace zerove {

void bind_facet_orbits(nanobind::module_& m);

}  // namespace zerove
