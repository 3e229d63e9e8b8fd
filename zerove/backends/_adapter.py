"""Solves a Problem with a backend that knows only plain arrangements."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from numbers import Rational

from .._geometry import Arrangement, Problem, Row, dot, integral, rank, unsigned
from .._support import InputError
from . import Backend, Counters


def distinct_hyperplanes(problem: Problem) -> dict[int, Row]:
    """By row number from 1. Empty if they can have no vertex."""
    first: dict[Row, tuple[int, Row]] = {}
    for number, row in enumerate(problem.hyperplanes, 1):
        if any(row[1:]):
            first.setdefault(unsigned(row), (number, row))
    full = rank((row[1:] for row in first), problem.dimension) == problem.dimension
    return dict(first.values()) if full else {}


def solve(backend: Backend, problem: Problem, counters: Counters) -> Iterator[list[Row]]:
    if problem.dimension == 0:
        yield _mapped(problem, [(1,)])
    elif rows := distinct_hyperplanes(problem):
        for batch in backend(Arrangement(list(rows.values())), counters):
            yield _mapped(problem, [_homogeneous(vertex, problem.dimension) for vertex in batch])


def _homogeneous(vertex: Sequence[int | Fraction], dimension: int) -> Row:
    if len(vertex) != dimension or not all(isinstance(x, Rational) for x in vertex):
        raise InputError(f"the backend gave {vertex!r:.80}, not {dimension} ints or Fractions")
    return integral([1, *(Fraction(int(x.numerator), int(x.denominator)) for x in vertex)])


def _mapped(problem: Problem, points: list[Row]) -> list[Row]:
    return [
        tuple([dot(output, point) for output in problem.outputs])
        for point in points
        if all(dot(guard, point) >= 0 for guard in problem.guards)
    ]
