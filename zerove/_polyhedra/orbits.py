"""Gives a polyhedron's orbits and its group as Python values, for either description."""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from typing import Any

from .._geometry import (
    Generators,
    Inequalities,
    Point,
    fractions,
    independent,
    moved_along,
    orthogonalised,
)
from .._runs import OutputOptions, Question, RunOptions
from .._support import InputError, cancellation
from . import redundancy
from .conversion.facets import Facets
from .conversion.vertices import PolyhedronOrbits, PolyhedronVertices
from .symmetry import choice, groups
from .symmetry.cone import RowCone

Orbit = tuple[tuple[Fraction, ...], int]

_KINDS = ("vertices", "rays", "facets")
_TRIAL_SECONDS = 1.0


def listed(given: Inequalities | Generators, kind: str, run: RunOptions) -> Iterator[Orbit]:
    """Returns one member of each orbit of this kind, with the orbit's size."""
    if kind not in _KINDS:
        raise InputError(f'`of` must be "vertices", "rays" or "facets", not {kind!r}')
    if isinstance(given, Generators) and kind == "facets":
        found = _of_corners(Facets(given, orbits=True), kind, run)
    elif isinstance(given, Inequalities) and kind != "facets":
        found = _of_corners(PolyhedronOrbits(given.hyperplanes), kind, run)
    else:
        found = iter(_of_rows(given, kind, run))
    values = (lambda row: tuple(map(Fraction, row))) if kind == "facets" else fractions
    return ((values(row), size) for row, _, size in found)


def _of_corners(question: Question, kind: str, run: RunOptions) -> Iterator[Point]:
    """Searches for orbits in the other description. Bad input is refused before the first step."""
    result = question.choose(run)

    def search() -> Iterator[Point]:
        if kind == "rays":
            yield from result.rays(result.sums()).points
        elif kind == "vertices":
            yield from result.points()
        else:  # A facet comes with the denominator 1. The whole space has a row, but no facet.
            facets = (x._replace(homogeneous=x.homogeneous[1:]) for x in result.points())
            yield from (x for x in facets if any(x.homogeneous[1:]))

    return search()


def _of_rows(given: Inequalities | Generators, kind: str, run: RunOptions) -> list[Point]:
    """Lists the first row of each orbit, where the given rows are of the wanted kind already."""
    redundancy.needed_rows(given, run.jobs)  # It refuses rounded rows.
    cone = RowCone(given, run.jobs)
    orbits = groups.orbits_of(choice.required_group(cone, run).group, len(cone.points))
    firsts = sorted((min(cone.numbers[k] for k in orbit), len(orbit)) for orbit in orbits)
    if kind == "facets":
        return [Point(cone.rows[number], (), size) for number, size in firsts if number]
    lines = [cone.rows[i] for i in cone.equations]
    basis = orthogonalised(lines[k] for k in independent(lines, given.dimension + 1))
    moved = [Point(reduce(moved_along, basis, cone.rows[i]), (), size) for i, size in firsts]
    return [x for x in moved if bool(x.homogeneous[0]) == (kind == "vertices")]


def describe(question: Facets | PolyhedronVertices, run: RunOptions) -> dict[str, Any]:
    """Returns the fields of `zerove info --symmetry --json`. A total may be unknown."""
    result = question.choose(run, OutputOptions(as_list=False))
    given = question.generators if isinstance(question, Facets) else question.inequalities
    cone = RowCone(given, run.jobs)
    group = choice.required_group(cone, run).group
    try:
        with cancellation.time_limit(_TRIAL_SECONDS):
            totals: tuple[int | None, ...] = (result.sums().found, result.size_of_the_orbits)
    except TimeoutError:
        totals = (None, None)
    return {
        "rows": len(given.rows),
        "dimension": given.dimension,
        "group_order": group.order,
        "generators": run.group.generators if run.group else groups.row_generators(cone, group),
        **dict(zip(("orbits", "facets" if cone.is_a_hull else "vertices"), totals)),
    }
