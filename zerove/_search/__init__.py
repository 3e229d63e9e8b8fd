"""Plans and runs searches: `choose` takes a `Request`, picks an engine, and returns a `Result`.

The modules whose names start with `on_` hold the engines, and `wrappers` limits or sorts them.
`info` estimates the size of a search, and `cells` writes out a network's cells.
`generators` reads the points, rays and lines of an .ext, and `hull` finds their facets. `rounding`
warns of input whose coincidences were lost to rounding. `walls` finds the walls of one region.
`redundancy`, `projection` and `volume` each answer one question about a polyhedron, whose file
`polyhedron_files` reads. `adjacency` finds the neighbours of vertices.

`field_formulation` and `on_field` serve algebraic input. They import python-flint, and so are
imported only where they are needed.
"""

from . import (
    adjacency,
    cells,
    generators,
    hull,
    info,
    polyhedron_files,
    projection,
    redundancy,
    rounding,
    volume,
    walls,
)
from .choice import choose
from .formulation import Formulation
from .input_space import InputSpace, free_inputs
from .on_backend import BackendEngine
from .questions import ANSWERS, Question
from .request import Request
from .result import Result
from .shards import MOST_SHARDS, Shard
from .wrappers import Held

__all__ = [
    "ANSWERS",
    "MOST_SHARDS",
    "BackendEngine",
    "Formulation",
    "Held",
    "InputSpace",
    "Question",
    "Request",
    "Result",
    "Shard",
    "adjacency",
    "cells",
    "choose",
    "field_formulation",
    "free_inputs",
    "generators",
    "hull",
    "info",
    "on_field",
    "polyhedron_files",
    "projection",
    "redundancy",
    "rounding",
    "volume",
    "walls",
]
