"""`cdd`: pycddlib in exact arithmetic, as the reference.

cddlib holds the GIL and ignores signals, so it runs in a child process.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from .._geometry import Arrangement, Row, identity, integral, unit
from .._support import child, require
from . import Counters

cdd = require("cdd", "cdd")
gmp = require("cdd.gmp", "cdd")


class Generators(NamedTuple):
    """Homogeneous and primitive. Vertices and rays are orthogonal to the lines."""

    vertices: list[Row]
    rays: list[Row]
    lines: list[Row]


def _generators(rows: Sequence[Sequence[Any]], equations: Sequence[Row]) -> Iterator[Generators]:
    # cdd leaves out the apex of a cone. The row 1 ≥ 0 keeps it from seeing one.
    inequalities = [*equations, *rows, unit(len(rows[0]) - 1)]
    matrix = gmp.matrix_from_array(
        inequalities, lin_set=set(range(len(equations))), rep_type=cdd.RepType.INEQUALITY
    )
    answer = gmp.copy_generators(gmp.polyhedron_from_matrix(matrix))
    found = [integral(row) for row in answer.array]
    if lines := [found[i] for i in sorted(answer.lin_set)]:
        [section] = _generators(rows, [*equations, *lines])
        yield section._replace(lines=lines)
    else:
        yield Generators([row for row in found if row[0]], [row for row in found if not row[0]], [])


def polyhedron(dimension: int, rows: Sequence[Row], equations: Sequence[Row]) -> Generators:
    [answer] = child.stream(_generators, rows or [(0,) * (dimension + 1)], equations)
    return answer


def _lifted_vertices(arrangement: Arrangement) -> Iterator[list[list[Fraction]]]:
    d, units = arrangement.dimension, identity(len(arrangement.rows))
    lifted = [
        (*(sign * x for x in row), *t)
        for row, t in zip(arrangement.rows, units)
        for sign in (1, -1)
    ]
    [answer] = _generators(lifted, [])
    yield [[Fraction(x, vertex[0]) for x in vertex[1 : d + 1]] for vertex in answer.vertices]


def vertices(arrangement: Arrangement, counters: Counters, /) -> Iterator[list[list[Fraction]]]:
    """The vertices of {(y, t) : t_i ≥ |b_i + a_i·y|} lie one over each of the arrangement's."""
    return child.stream(_lifted_vertices, arrangement)
