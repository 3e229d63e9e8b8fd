"""Finds a ReLU network's linear regions, their maps, its ranges and its zero set, all exactly.

>>> from zerove import relu
>>> relu.count_regions([([[1, 0], [0, 1]], [0, 0]), ([[1, 1]], [0])])
4
"""

# _domain holds the inputs that count, _input_space lays out the kernel's search, and _size refuses
# one that is hopeless. _questions, _maps, _ranges, _surface, _cells and _picture each give a kind
# of answer, and _functions has most of the public functions.

from .._models import Network, read
from ._functions import count_regions, mesh, regions, vertices
from ._maps import LinearRegion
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
