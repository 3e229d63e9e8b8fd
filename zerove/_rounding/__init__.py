"""Refuses input in which rounding has broken a coincidence on which the answer depends.

A coincidence is a linear dependence among some rows. Rounding turns it into a *near miss*, of about
the size of the last digit. There is one function for each kind of answer. It raises RoundingError
or does nothing, so no answer is ever changed. docs/internals/rounding-probe.md gives the method.
"""

from .arrangements import check_hyperplanes
from .extent import (
    check_boundedness,
    check_dimension,
    check_emptiness,
    check_selection,
)
from .operations import Operand, Sources, Violation, check_violations, checked_map
from .optima import check_ascent, check_bound, check_point
from .polyhedra import check_facets, check_needed_rows, check_shadow, check_vertices

__all__ = [
    "Operand",
    "Sources",
    "Violation",
    "check_ascent",
    "check_bound",
    "check_boundedness",
    "check_dimension",
    "check_emptiness",
    "check_facets",
    "check_hyperplanes",
    "check_needed_rows",
    "check_point",
    "check_selection",
    "check_shadow",
    "check_vertices",
    "check_violations",
    "checked_map",
]
