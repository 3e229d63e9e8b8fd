"""Finds a ReLU network's linear regions, their vertices and its zero set, in exact arithmetic.

>>> from zerove import relu
>>> relu.count_regions([([[1, 0], [0, 1]], [0, 0]), ([[1, 1]], [0])])
4
"""

# The files have two subjects.
#
# These turn a model into a Perceptron: _models and _readers/ read it, _layers and _matrices hold
# its exact weights, _slices restricts it to a flat, and _network is the public class.
#
# All others ask about a Perceptron. _domain holds the inputs that count, _input_space lays out the
# kernel's search, and _size refuses one that is hopeless. _questions, _maps, _ranges, _surface,
# _cells and _picture each give a kind of answer, and _functions has most of the public functions.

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
