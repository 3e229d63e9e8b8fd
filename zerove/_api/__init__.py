"""The public functions, in one file for each subject.

The module `arrays` imports NumPy, so `zerove` imports it only when one of its functions is used.
"""

from .best_region import best_region
from .faces import edges, f_vector
from .families import generate
from .files import write
from .flats import flats
from .linear_programs import chebyshev_ball, maximize, minimize
from .maps import image, preimage
from .pictures import plot
from .polyhedra import facets, irredundant, polyhedron, project, volume
from .regions import characteristic_polynomial, count_regions, regions, walls
from .vertices import count, incidences, orbits, vertices

__all__ = [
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
    "regions",
    "vertices",
    "volume",
    "walls",
    "write",
]
