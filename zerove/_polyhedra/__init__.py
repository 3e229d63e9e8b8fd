"""Answers questions about one polyhedron, which is given by `Inequalities` or by `Generators`.

`Polyhedron` is the public type, and `conversion` gets either description from the other.
`redundancy`, `projection`, `volume` and `f_vector` each do one job for either description, and
`reading` gives whichever description a file holds. `operations` treats polyhedra as sets, and
`optimum` and `chebyshev_ball` optimise over one. `symmetry` searches up to symmetry, and `orbits`
gives its answers to Python.
"""

from . import chebyshev_ball, optimum, orbits, projection, reading, redundancy, volume
from .choice import (
    by_its_inequalities,
    confinement,
    description_of,
    in_its_own_description,
    vertex_question,
)
from .conversion.facets import Facets
from .conversion.vertices import PolyhedronVertices
from .f_vector import PolyhedronFaces
from .operations import affine_maps
from .optimum import Optimum
from .polyhedron import Polyhedron

__all__ = [
    "Facets",
    "Optimum",
    "Polyhedron",
    "PolyhedronFaces",
    "PolyhedronVertices",
    "affine_maps",
    "by_its_inequalities",
    "chebyshev_ball",
    "confinement",
    "description_of",
    "in_its_own_description",
    "optimum",
    "orbits",
    "projection",
    "reading",
    "redundancy",
    "vertex_question",
    "volume",
]
