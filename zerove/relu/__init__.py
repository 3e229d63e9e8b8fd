"""Finds a ReLU network's linear regions, their vertices and its zero set, in exact arithmetic.

>>> from zerove import relu
>>> relu.count_regions([([[1, 0], [0, 1]], [0, 0]), ([[1, 1]], [0])])
4
"""

from ._functions import count_regions, mesh, regions, vertices
from ._maps import LinearRegion
from ._models import read
from ._network import Network
from ._ranges import OutputRange, output_range

__all__ = [
    "LinearRegion",
    "Network",
    "OutputRange",
    "count_regions",
    "mesh",
    "output_range",
    "read",
    "regions",
    "vertices",
]
