"""Turns each type of input into rows for the probe, with what is known of their rounding."""

import random
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from zerove_formats.numbers import Number
from zerove_formats.origins import Origin

from .. import _bridge
from .._geometry import (
    Arrangement,
    CloudRows,
    DoubleRows,
    Generators,
    Inequalities,
    Row,
    exact,
    identity,
    lazy_rows,
    name_of,
    negated,
    origin_of,
    primitive,
    unit,
)
from . import digits

_MOST_ENTRIES = 3_000  # If the input has more entries, the probe takes a sample of its rows.


class RowKind(Enum):
    HYPERPLANES = auto()  # Or the inequalities that they bound.
    NORMALS = auto()  # Hyperplanes whose constants have been set to 0.
    GENERATORS = auto()  # Points, rays and lines.
    COMPUTED = auto()  # Rows that zerove has computed, so the user cannot look them up.
    INFINITY = auto()  # The row 1 ≥ 0.


class RowGroup(NamedTuple):
    """Rows that come from one source. Their positions count from 0."""

    kind: RowKind
    size: int
    written: Callable[[int], Sequence[Number]]  # It gives the row at a position, as it was written.
    tolerance: float = 0  # A bound on the rows' relative rounding errors, or 0 if they are exact.
    equations: Sequence[int] = ()  # The positions of the linearity. Among generators, the lines.
    integers: Sequence[Row] = ()  # The same rows in coprime integers, if those are quick to get.
    file: str = ""
    noun: str = "row"  # What a message calls one of them, or all of them if they are computed.


def sample(positions: Sequence[int], width: int) -> Sequence[int]:
    """Returns as many of these positions as the probe can afford, and always the same ones."""
    most = _MOST_ENTRIES // width + 1
    return sorted(random.Random(0).sample(positions, most)) if len(positions) > most else positions


def of(given: Arrangement | Inequalities | Generators) -> RowGroup:
    """Reads only a sample of the rows, so that a large array stays in its doubles."""
    if isinstance(given, Inequalities):
        given = given.hyperplanes
    if isinstance(given, Generators):
        kind, rows, origin, file = RowKind.GENERATORS, given.rows, given.origin, given.name
    else:
        kind, rows = RowKind.HYPERPLANES, lazy_rows(given)
        origin, file = origin_of(given), name_of(given)
    tolerance = 0.0
    if not origin.is_exact:
        some = (rows[i] for i in sample(range(len(rows)), given.dimension + 1))
        tolerance = digits.tolerance_of(some, origin)
    equations = [i - 1 for i in given.linearity]
    integers = _bridge.integer_rows(rows) if isinstance(rows, DoubleRows | CloudRows) else ()
    return RowGroup(kind, len(rows), rows.__getitem__, tolerance, equations, integers, file)


def of_normals(group: RowGroup) -> RowGroup:
    """Moves each hyperplane to pass through the origin."""
    # If the probe will read all rows, it is far quicker to convert them together.
    is_small = group.integers and group.size * len(group.integers[0]) <= _MOST_ENTRIES
    integers = [primitive((0, *row[1:])) for row in group.integers] if is_small else []
    return group._replace(
        kind=RowKind.NORMALS, written=lambda i: (0, *group.written(i)[1:]), integers=integers
    )


def of_the_recession_cone(inequalities: RowGroup, dimension: int) -> list[RowGroup]:
    """Returns the normals, and the row at infinity as an equation, which leaves only directions."""
    return [of_normals(inequalities), infinity(dimension)._replace(equations=[0])]


def of_guards(origin: Origin, box: exact.Box | None, within: Inequalities | None) -> list[RowGroup]:
    """Returns the sides of the box and of the polyhedron that confine input of this origin."""
    guards = [of(within)._replace(noun="`within` row")] if within and len(within.rows) else []
    if box:
        # An end such as 0.999999 is chosen, and not rounded. Only computed doubles are suspect.
        tolerance = digits.tolerance_of(box, Origin.DECIMALS)
        if tolerance > digits.OF_DOUBLES or origin is Origin.AS_WRITTEN:
            tolerance = 0
        sides: list[Sequence[Number]] = []
        for (low, high), axis in zip(box, identity(len(box))):
            sides += [(-low, *axis), (high, *negated(axis))]
        guards.append(
            RowGroup(
                RowKind.HYPERPLANES, len(sides), sides.__getitem__, tolerance, noun="`box` side"
            )
        )
    return guards


def infinity(dimension: int) -> RowGroup:
    """Returns the row 1 ≥ 0. Hyperplanes are parallel if they are dependent together with it."""
    return RowGroup(RowKind.INFINITY, 1, lambda _: unit(dimension))
