"""Exact numbers, linear algebra, and the objects that zerove works on. Nothing here searches.

`exact` turns a caller's values into rationals, `families` makes the named arrangements, and
`precision` measures how the input was rounded. `algebraic` holds rows with irrational numbers.
"""

from . import algebraic, exact, families, precision
from .arrangement import Arrangement, lazy_rows, of_exact_rows, read
from .doubles import DoubleRows, is_array_of_doubles
from .linear import (
    Row,
    dot,
    identity,
    independent,
    integral,
    negated,
    null_space,
    primitive,
    rank,
    unit,
    unsigned,
)
from .perceptron import IntegerLayer, Perceptron
from .points import Point, Region, fractions, in_order
from .polynomial import Polynomial
from .problem import Problem, common_lines, distinct, faces, meets

__all__ = [
    "Arrangement",
    "DoubleRows",
    "IntegerLayer",
    "Perceptron",
    "Point",
    "Polynomial",
    "Problem",
    "Region",
    "Row",
    "algebraic",
    "common_lines",
    "distinct",
    "dot",
    "exact",
    "faces",
    "families",
    "fractions",
    "identity",
    "in_order",
    "independent",
    "integral",
    "is_array_of_doubles",
    "lazy_rows",
    "meets",
    "negated",
    "null_space",
    "of_exact_rows",
    "precision",
    "primitive",
    "rank",
    "read",
    "unit",
    "unsigned",
]
