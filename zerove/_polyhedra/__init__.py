"""Answers questions about one polyhedron, which is given by `Inequalities` or by `Generators`.

`Polyhedron` is the public type. `vertices` and its `engines` go from inequalities to generators,
and `hull` and `facets` go the other way. `redundancy`, `projection` and `volume` each do one job
for either description, and `reading` gives whichever description a file holds. `hull_method` and
`elimination` are the two methods of projection, and `products` splits a polytope for `volume`.
"""

from . import projection, reading, redundancy, volume
from .choice import by_its_inequalities, in_its_own_description, vertex_question
from .facets import Facets
from .polyhedron import Polyhedron
from .vertices import PolyhedronVertices

__all__ = [
    "Facets",
    "Polyhedron",
    "PolyhedronVertices",
    "by_its_inequalities",
    "in_its_own_description",
    "projection",
    "reading",
    "redundancy",
    "vertex_question",
    "volume",
]
