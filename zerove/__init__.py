"""The vertices, regions and faces of hyperplane arrangements and polyhedra, exactly.

An `Arrangement` holds hyperplanes, and comes from rows of numbers or from `read`. A `Polyhedron` is
a convex set, and comes from inequalities, from points or from a file. Functions ask about them:

    vertices    vertices, vertex_array, vertex_batches, count, incidences, orbits, edges
    regions     regions, count_regions, best_region, characteristic_polynomial
    faces       walls, f_vector, flats
    polyhedra   polyhedron, facets, irredundant, project, image, preimage, volume
    programs    maximize, minimize, chebyshev_ball
    files       read, write
    others      generate, plot

`zerove.relu` finds the linear regions of networks, and `zerove.backends` has what a new algorithm
needs. Rows and coordinates are numbered from 1. All functions share these errors and warnings:

    InputError      A number, a file or an option cannot be used.
    RoundingError   The answer depends on digits that look rounded.
    TypeError       An argument is not of a type that the function takes.
    ImportError     An optional package that the call needs is not installed.
    UserWarning     The result is empty for a surprising reason.

>>> import zerove
>>> triangle = zerove.Arrangement([[0, 1, 0], [0, 0, 1], [1, -2, -3]])
>>> zerove.count(triangle)
3
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import backends as backends
from ._api import (
    best_region,
    characteristic_polynomial,
    chebyshev_ball,
    count,
    count_regions,
    edges,
    f_vector,
    facets,
    flats,
    generate,
    image,
    incidences,
    irredundant,
    maximize,
    minimize,
    orbits,
    plot,
    polyhedron,
    preimage,
    project,
    regions,
    vertices,
    volume,
    walls,
    write,
)
from ._geometry import Arrangement, Flat, Region, read
from ._polyhedra import Optimum, Polyhedron
from ._support import InputError, RoundingError
from ._support import __version__ as __version__

__all__ = [
    "Arrangement",
    "Flat",
    "InputError",
    "Optimum",
    "Polyhedron",
    "Region",
    "RoundingError",
    "best_region",
    "characteristic_polynomial",
    "chebyshev_ball",
    "count",
    "count_regions",
    "edges",
    "f_vector",
    "facets",
    "flats",
    "generate",
    "image",
    "incidences",
    "irredundant",
    "maximize",
    "minimize",
    "orbits",
    "plot",
    "polyhedron",
    "preimage",
    "project",
    "read",
    "regions",
    "relu",
    "vertex_array",
    "vertex_batches",
    "vertices",
    "volume",
    "walls",
    "write",
]

if TYPE_CHECKING:
    from . import relu
    from ._api.arrays import vertex_array, vertex_batches
else:

    def __getattr__(name: str) -> object:
        """Delays the import of NumPy until one of these names is first used."""
        if name == "relu":
            return import_module("zerove.relu")
        if name in ("vertex_array", "vertex_batches"):
            return getattr(import_module("zerove._api.arrays"), name)
        raise AttributeError(f"module 'zerove' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
