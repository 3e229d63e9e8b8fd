"""Answers questions about an arrangement: its vertices, regions, faces and flats.

`vertices`, `regions`, `region_orbits`, `best_region`, `f_vector` and `flats` hold the types of
question, which pick the engine. A `Formulation` reduces a question to the plain problem that an
engine takes, in rational numbers or in a number field. `field_formulation` and `field_vertices`
import python-flint, and so are imported only for algebraic input.
"""

from . import edges, info, walls
from .backend_engine import BackendEngine
from .best_region import BestRegion
from .confinement import checked_box, guards_of
from .f_vector import FVector
from .flats import FlatOrbits, Flats
from .questions import ArrangementQuestion
from .rational_formulation import RationalFormulation, through_the_origin
from .region_orbits import RegionOrbits
from .regions import CharacteristicPolynomial, RegionCount, Regions
from .vertices import Directions, Orbits, VertexQuestion, Vertices

__all__ = [
    "ArrangementQuestion",
    "BackendEngine",
    "BestRegion",
    "CharacteristicPolynomial",
    "Directions",
    "FVector",
    "FlatOrbits",
    "Flats",
    "Orbits",
    "RationalFormulation",
    "RegionCount",
    "RegionOrbits",
    "Regions",
    "VertexQuestion",
    "Vertices",
    "checked_box",
    "edges",
    "field_formulation",
    "guards_of",
    "info",
    "through_the_origin",
    "walls",
]
