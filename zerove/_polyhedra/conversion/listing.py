"""Lists the vertices, rays and lines of some inequalities all at once, as Python values."""

from collections.abc import Iterable
from fractions import Fraction
from math import comb
from typing import NamedTuple, Self

from ... import _rounding
from ..._bridge import PolyhedronCutter, integer_rows
from ..._geometry import Inequalities, Problem, Row, fractions
from ..._runs import OutputOptions, RunOptions
from .vertices import PolyhedronVertices

Vectors = tuple[tuple[Fraction, ...], ...]

_FEW_BASES = 10**5  # With so few possible vertices, the cutter takes only milliseconds.


class Listing(NamedTuple):
    vertices: Vectors
    rays: Vectors
    lines: Vectors
    incidence: tuple[tuple[int, ...], ...] = ()  # Empty for a hull, or if rounding decides it.

    @classmethod
    def of(cls, vertices: Iterable[Row], rays: Iterable[Row], lines: Iterable[Row]) -> Self:
        """Converts homogeneous vectors."""
        return cls(_vectors(vertices), _vectors(rays), _vectors(lines))


def _vectors(rows: Iterable[Row]) -> Vectors:
    return tuple(map(fractions, rows))


def of_inequalities(given: Inequalities, run: RunOptions, incidence: bool) -> Listing:
    """A small polyhedron goes straight to the cutter, since setting up a search would cost more."""
    rows, d = integer_rows(given.rows), given.dimension
    if run.algo or comb(len(rows), d) > _FEW_BASES:
        return _by_a_search(given, run, incidence)
    section, lines = Problem.pointed(d, rows, given.linearity)
    cutter = PolyhedronCutter(section, run.jobs or 1)
    _rounding.check_vertices(given, incidence=incidence, cutter=cutter)
    cutter.advance()
    vertices, on_rows = cutter.vertices_in_fractions()
    if not vertices:
        return Listing((), (), ())
    rays = _vectors([ray.homogeneous for ray in cutter.rays(False)]) if cutter.has_ray else ()
    return Listing(vertices, rays, _vectors(lines), on_rows if incidence else ())


def _by_a_search(given: Inequalities, run: RunOptions, incidence: bool) -> Listing:
    result = PolyhedronVertices(given.hyperplanes).choose(run, OutputOptions(incidence=incidence))
    result.why_empty = lambda: None  # An attribute that is empty needs no warning.
    found = tuple(result.fractions())
    vertices, rows = zip(*found) if found and incidence else (found, ())
    rays = _vectors([ray.homogeneous for ray in result.rays(result.reached).points])
    lines = _vectors([line.homogeneous for line in result.lines(len(found))])
    return Listing(vertices, rays, lines, rows)
