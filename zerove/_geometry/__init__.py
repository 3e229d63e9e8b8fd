"""Exact numbers, linear algebra, and the objects that zerove works on. Nothing here searches.

`exact` turns a caller's values into rationals, `families` makes the named arrangements, and
`interpretation` decides what floats mean. `algebraic` holds rows with irrational numbers.
`layers` and `sparse_rows` hold the rows of a subdivision, and `given_group` a user's symmetries.
"""

from . import algebraic, exact, families, interpretation
from .arrangement import Arrangement, lazy_rows, name_of, origin_of, taken_exactly
from .descriptions import Generators, Inequalities, ine_text
from .doubles import CloudRows, DoubleRows
from .given_group import GivenGroup, Images
from .layers import IntegerLayer
from .lazy import LazyRows
from .linear import (
    Row,
    dot,
    identity,
    independent,
    integral,
    inverse,
    moved_along,
    negated,
    null_space,
    orthogonalised,
    primitive,
    rank,
    unit,
    unsigned,
)
from .points import Flat, Point, Region, fractions, in_order
from .polynomial import Polynomial
from .problem import Problem, box_rows, common_lines, distinct, meets
from .reading import Readable, hyperplanes_in, read, read_file, read_hyperplanes, stream_of
from .sparse_rows import SparseRows

__all__ = [
    "Arrangement",
    "CloudRows",
    "DoubleRows",
    "Flat",
    "Generators",
    "GivenGroup",
    "Images",
    "Inequalities",
    "IntegerLayer",
    "LazyRows",
    "Point",
    "Polynomial",
    "Problem",
    "Readable",
    "Region",
    "Row",
    "SparseRows",
    "algebraic",
    "box_rows",
    "common_lines",
    "distinct",
    "dot",
    "exact",
    "families",
    "fractions",
    "hyperplanes_in",
    "identity",
    "in_order",
    "independent",
    "ine_text",
    "integral",
    "interpretation",
    "inverse",
    "lazy_rows",
    "meets",
    "moved_along",
    "name_of",
    "negated",
    "null_space",
    "origin_of",
    "orthogonalised",
    "primitive",
    "rank",
    "read",
    "read_file",
    "read_hyperplanes",
    "stream_of",
    "taken_exactly",
    "unit",
    "unsigned",
]
