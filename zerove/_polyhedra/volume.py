"""Finds the volume of a polytope that is given by inequalities or by points.

A small change of the numbers changes a volume only a little, so rounding seldom matters.
"""

import sys
from collections.abc import Sequence
from fractions import Fraction
from math import factorial
from typing import NamedTuple

from .. import _rounding
from .._bridge import Cone, LinearSystem, PolyhedronCutter, Volume, integer_rows
from .._geometry import Generators, Inequalities, Problem, primitive, unit
from .._support import InputError, about, report
from . import products
from .conversion.hull import Hull

_UNBOUNDED = "the polyhedron is unbounded, and only a polytope has a volume"
_EMPTY = "the polytope is empty, so its volume is 0"
_FLAT = "the polytope is flat, so its volume is 0"
_LOW_DIMENSION = 3  # Up to this dimension, there are at most twice as many vertices as rows.
_BITS = 128  # Bounds of this precision almost always round to the same double.


class _Product(NamedTuple):
    """A volume, as `scale` times those of some polytopes in the kernel's normalisation."""

    scale: Fraction
    factors: Sequence[Volume] = ()

    def bounds(self, bits: int) -> tuple[Fraction, Fraction]:
        """Bounds the volume to about this many bits. If `bits` is 0, both bounds are exact."""
        low = high = self.scale
        for factor in self.factors:
            least, most = _bounds(factor, bits)
            low, high = low * least, high * most
        return low, high


def _bounds(volume: Volume, bits: int) -> tuple[Fraction, Fraction]:
    with report.progress(lambda: ("of the facets are measured", volume.share_done())):
        return volume.bounds(bits)


def of(given: Inequalities | Generators, jobs: int | None) -> Fraction:
    """Returns the exact volume."""
    return _product(given, jobs).bounds(0)[0]


def rounding_alike(given: Inequalities | Generators, jobs: int | None) -> Fraction:
    """Returns a fraction with the same nearest double as the volume, or else the volume itself.

    That is far quicker, since the exact fraction may grow by some digits with each facet.
    """
    product = _product(given, jobs)
    low, high = product.bounds(_BITS)
    if sys.float_info.min <= low and high <= sys.float_info.max and float(low) == float(high):
        return low
    return product.bounds(0)[0]


def _product(given: Inequalities | Generators, jobs: int | None) -> _Product:
    if isinstance(given, Generators):
        return _of_generators(given, jobs)
    if given.dimension <= _LOW_DIMENSION:
        return _in_a_low_dimension(given, jobs)
    # Linear programs settle the special cases before any vertex is sought.
    system, d = LinearSystem(given), given.dimension
    if _is_zero(given, system.is_empty, system.is_bounded, system.affine_dimension < d):
        return _Product(Fraction(0))
    rows = [unit(d), *system.strict_rows]
    cone = Cone(rows, d + 1)
    with report.progress(cone.progress):
        factors, scale = products.factors([rows[i] for i in cone.facets(jobs)])
    volumes = []
    for facets in factors:
        facets, d = list(map(primitive, facets)), len(facets[0]) - 1
        vertices, incidence = _cut_out(Problem.whole(d, facets, []), jobs).vertices_in_integers()
        volumes.append(Volume(vertices, facets, d + 1, _transposed(incidence, len(facets))))
        scale /= factorial(d)
    return _Product(scale, volumes)


def _in_a_low_dimension(given: Inequalities, jobs: int | None) -> _Product:
    """Finds the vertices first. They are few, so they show sooner than linear programs would
    whether the polyhedron is empty, flat or unbounded.
    """
    rows, d = integer_rows(given.rows), given.dimension
    section, lines = Problem.pointed(d, rows, given.linearity)
    cutter = _cut_out(section, jobs)
    vertices, incidence = cutter.vertices_in_integers()
    is_bounded = not vertices or not (lines or cutter.has_ray)
    # Only the rows through some vertex matter, and others need not even be converted.
    on_rows = {i: on for i, on in enumerate(_transposed(incidence, len(rows))) if on}
    is_flat = any(len(on) == len(vertices) and any(rows[i]) for i, on in on_rows.items())
    if _is_zero(given, not vertices, is_bounded, is_flat):
        return _Product(Fraction(0))
    volume = Volume(vertices, [rows[i] for i in on_rows], d + 1, list(on_rows.values()))
    return _Product(Fraction(1, factorial(d)), [volume])


def _is_zero(given: Inequalities, is_empty: bool, is_bounded: bool, is_flat: bool) -> bool:
    """Says whether the volume is 0, with a note if so. Refuses an unbounded polyhedron."""
    _rounding.check_boundedness(given, is_empty)
    if not is_bounded:
        raise InputError(about(given.name, _UNBOUNDED))
    if is_empty or is_flat:
        report.note(about(given.name, _EMPTY if is_empty else _FLAT))
    return is_empty or is_flat


def _cut_out(problem: Problem | None, jobs: int | None) -> PolyhedronCutter:
    cutter = PolyhedronCutter(problem, jobs)
    with report.progress(cutter.progress):
        cutter.advance()
    return cutter


def _transposed(incidence: Sequence[Sequence[int]], row_count: int) -> list[list[int]]:
    """Turns the rows through each vertex into the vertices on each row."""
    on_rows: list[list[int]] = [[] for _ in range(row_count)]
    for vertex, rows in enumerate(incidence):
        for row in rows:
            on_rows[row].append(vertex)
    return on_rows


def _of_generators(given: Generators, jobs: int | None) -> _Product:
    hull, d = Hull(given, jobs), given.dimension
    rows = list(hull.given)
    if any(any(row) for row in rows if not row[0]):
        raise InputError(about(given.name, _UNBOUNDED))
    if hull.equations or not rows:
        report.note(about(given.name, _FLAT if rows else _EMPTY))
        return _Product(Fraction(0))
    # Repeats count once, and a ray of zeros does not count at all.
    positions = {row: i for i, row in enumerate(dict.fromkeys(row for row in rows if row[0]))}
    places = {i: positions[row] for i, row in enumerate(rows) if row[0]}
    on_rows = [sorted({places[i] for i in on if i in places}) for on in hull.incidence.values()]
    return _Product(Fraction(1, factorial(d)), [Volume(positions, hull.incidence, d + 1, on_rows)])
