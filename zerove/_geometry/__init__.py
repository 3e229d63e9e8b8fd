"""Exact numbers, linear algebra, and what is asked of an arrangement. It searches nothing.

`exact` turns a caller's values into rationals, and `families` has the named arrangements.
"""

from .arrangement import Arrangement, read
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
from .points import Point, fractions, in_order
from .polynomial import Polynomial
from .problem import Problem, Selection, distinct, faces
from .query import Query

__all__ = [
    "Arrangement",
    "Point",
    "Polynomial",
    "Problem",
    "Query",
    "Row",
    "Selection",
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
    "negated",
    "null_space",
    "primitive",
    "rank",
    "read",
    "unit",
    "unsigned",
]
