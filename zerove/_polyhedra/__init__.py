"""Answers questions about one polyhedron, which is given by `Inequalities` or by `Generators`.

`Polyhedron` is the public type. `vertices` and its `engines` go from inequalities to generators,
and `hull` and `facets` go the other way. `redundancy`, `projection`, `volume` and `f_vector` each
do one job for either description, and `reading` gives whichever description a file holds.
`hull_method` and `elimination` are the two methods of projection, and `products` splits a polytope
for `volume`. `operations` treats polyhedra as sets, and `optimum` and `chebyshev_ball` optimise
over one.
"""

from . import chebyshev_ball, optimum, projection, reading, redundancy, volume
from .choice import by_its_inequalities, in_its_own_description, vertex_question
from .f_vector import PolyhedronFaces
from .facets import Facets
from .operations import affine_maps
from .optimum import Optimum
from .polyhedron import Polyhedron
from .vertices import PolyhedronVertices

__all__ = [
    "Facets",
    "Optimum",
    "Polyhedron",
    "PolyhedronFaces",
    "PolyhedronVertices",
    "affine_maps",
    "by_its_inequalities",
    "chebyshev_ball",
    "in_its_own_description",
    "optimum",
    "projection",
    "reading",
    "redundancy",
    "vertex_question",
    "volume",
]
