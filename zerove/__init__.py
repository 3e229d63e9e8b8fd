"""The vertices and regions of a hyperplane arrangement, exactly. docs/python.md is the manual.

>>> import zerove
>>> triangle = zerove.Arrangement([[0, 1, 0], [0, 0, 1], [1, -2, -3]])
>>> zerove.count(triangle)
3
"""

from typing import TYPE_CHECKING

from ._geometry import Arrangement, read
from ._support import __version__ as __version__

__all__ = [
    "Arrangement",
    "Polyhedron",
    "Region",
    "characteristic_polynomial",
    "count",
    "count_regions",
    "facets",
    "incidences",
    "orbits",
    "polyhedron",
    "read",
    "regions",
    "relu",
    "vertex_array",
    "vertices",
    "write",
]

if TYPE_CHECKING:
    from . import backends as backends
    from . import relu
    from ._api import (
        Polyhedron,
        Region,
        characteristic_polynomial,
        count,
        count_regions,
        facets,
        incidences,
        orbits,
        polyhedron,
        regions,
        vertex_array,
        vertices,
        write,
    )
else:

    def __getattr__(name: str) -> object:
        """The rest is imported on first use, so that the commands start fast."""
        from importlib import import_module

        if name in ("backends", "relu"):
            return import_module(f"zerove.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'zerove' has no attribute {name!r}")
        return globals().setdefault(name, getattr(import_module("zerove._api"), name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
