"""Finds the group of a polyhedron, or checks one that the user gives.

A linear map can permute the points of a cone only if they have fitting lengths. So this file gives
each point a *weight*, by which it is scaled. docs/guides/symmetry.md defines the group.
"""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from ..._bridge import Group, LinearProgram, cone_group
from ..._geometry import GivenGroup, Images, Row, dot, integral, rank
from ..._support import InputError, cancellation
from ..._symmetry import MOST_POINTS, Configuration
from .cone import RowCone

_PRIME = 2**61 - 1
# `_by_width` gives up if the number of its linear programs times the entries of one exceeds this.
_MOST_WIDTH_WORK = 10**7


class Symmetric(NamedTuple):
    """A group, and the points of a cone at lengths that suit it."""

    group: Group
    points: list[Row]


def find(cone: RowCone) -> Symmetric | None:
    """Returns the largest group that some weights give, or None if there are too many points."""
    if len(cone.points) < 2:
        return Symmetric(Group(), cone.points)
    # The first weights give each row its length in coprime integers, before it was charted.
    weights = [Fraction(gcd(*cone.charted(i))) for i in cone.numbers]
    if cone.is_a_hull:  # A point gets 1 as its first entry, and only a ray's length is in doubt.
        weights = [x / (cone.rows[i][0] or 1) for x, i in zip(weights, cone.numbers)]
    best = _linear_group(cone, weights)
    if (written := _as_written(cone, weights)) != weights:
        other = _linear_group(cone, written)
        if _order(other) > _order(best):
            best, weights = other, written
    if best and not cone.is_a_hull and (by_width := _by_width(cone, best.group, weights)):
        return max(best, _linear_group(cone, by_width), key=_order)
    return best


def _order(found: Symmetric | None) -> int:
    return found.group.order if found else 0


def _as_written(cone: RowCone, coprime: list[Fraction]) -> list[Fraction]:
    """Weighs each inequality or ray as the input does. Of several copies, the shortest counts."""
    shortest: dict[int, Fraction] = {}
    for number, position in enumerate(cone.positions[1:], 1):
        row = cone.rows[number]
        if position is not None and cone.numbers[position] and not (cone.is_a_hull and row[0]):
            j = next(j for j, x in enumerate(row) if x)
            weight = Fraction(cone.given.rows[number - 1][j]) / row[j] * gcd(*cone.charted(number))
            shortest[position] = min(weight, shortest.get(position, weight))
    return [shortest.get(position, weight) for position, weight in enumerate(coprime)]


def _by_width(cone: RowCone, known: Group, weights: list[Fraction]) -> list[Fraction] | None:
    """Scales each inequality so that its greatest value on the polyhedron is 1, if it has one.

    No affine map changes that value, so one program is enough for each orbit of a known group.
    It returns None if that can gain nothing, or would cost too much.
    """
    points = cone.points
    orbits = [orbit for orbit in orbits_of(known, len(points)) if cone.numbers[orbit[0]]]
    is_a_cone = not any(points[orbit[0]][0] for orbit in orbits)
    work = len(orbits) * len(points) * len(points[0])
    if len(orbits) < 2 or is_a_cone or work > _MOST_WIDTH_WORK:
        return None
    program, scaled = LinearProgram(points, len(points[0])), list(weights)
    for orbit in orbits:
        highest = program.maximize(points[orbit[0]])
        if highest and highest[0]:
            width = weights[orbit[0]] * Fraction(dot(points[orbit[0]], highest), highest[0])
            for position in orbit:
                scaled[position] /= width
    return scaled


def orbits_of(group: Group, count: int) -> list[list[int]]:
    """Returns the orbits of the positions that a group permutes."""
    orbits, seen = [], set()
    for start in range(count):
        if start not in seen:
            orbits.append(orbit := [start])
            seen.add(start)
            for position in orbit:
                new = {images[position] for images in group.generators} - seen
                orbit += new
                seen |= new
    return orbits


def _linear_group(cone: RowCone, weights: list[Fraction]) -> Symmetric | None:
    """Returns the linear maps that permute the weighted points, and that are affine.

    Only the ratios of weights within an orbit matter. So each class of points that may be an orbit
    gets a denominator of its own, since one for all might be very long.
    """
    points = cone.points
    kinds = [bool(cone.rows[i][0]) if cone.is_a_hull else i == 0 for i in cone.numbers]
    classes = _classes(kinds)
    if len(points) > MOST_POINTS or len(set(zip(kinds, weights))) > len(classes):
        classes = _classes(zip(kinds, _squared_lengths(points, weights)))
    if len(classes) == len(points):
        return Symmetric(Group(), points)
    if len(points) > MOST_POINTS:
        return None
    scaled, colours = list(points), [0] * len(points)
    for colour, members in enumerate(classes):
        for k, factor in zip(members, integral([weights[k] for k in members])):
            scaled[k], colours[k] = tuple([factor * x for x in points[k]]), colour
    group = cone_group(scaled, colours)
    return Symmetric(group, scaled) if group else None


def _classes(keys: Iterable[Hashable]) -> list[list[int]]:
    classes: dict[Hashable, list[int]] = {}
    for position, key in enumerate(keys):
        classes.setdefault(key, []).append(position)
    return list(classes.values())


def _squared_lengths(points: list[Row], weights: list[Fraction]) -> list[int]:
    """Returns v·Q⁻¹·v modulo a prime for each weighted point v, where Q is the sum of all v·vᵀ.

    No symmetry changes these. If the prime is unlucky, they are all 0.
    """
    if not all(weight.denominator % _PRIME for weight in weights):
        return [0] * len(points)
    factors = [x.numerator * pow(x.denominator, -1, _PRIME) for x in weights]
    vectors = [[factor * x % _PRIME for x in point] for point, factor in zip(points, factors)]
    axes = [list(axis) for axis in zip(*vectors)]
    lengths = [0] * len(points)
    # The axes are made orthogonal, by Gram and Schmidt. Q is then diagonal.
    while axes:
        cancellation.check()
        axis = axes.pop()
        if not (norm := dot(axis, axis) % _PRIME):
            return [0] * len(points)
        inverse = pow(norm, -1, _PRIME)
        lengths = [(total + x * x * inverse) % _PRIME for total, x in zip(lengths, axis)]
        for other in axes:
            along = dot(axis, other) * inverse % _PRIME
            other[:] = [(y - along * x) % _PRIME for x, y in zip(axis, other)]
    return lengths


def _configuration(cone: RowCone) -> Configuration:
    """Equations and redundant rows become zero, since it does not matter where they are sent."""
    zero = (0,) * len(cone.points[0] if cone.points else ())
    first, *rows = [zero if k is None else cone.points[k] for k in cone.positions]
    return Configuration(rows, [first] if any(first) else [])


def checked(cone: RowCone, given: GivenGroup) -> Symmetric:
    """Returns the user's group, or refuses a generator that is no symmetry."""
    configuration = _configuration(cone)
    configuration.require_symmetries(given, keeps_signs=True)
    for images, place in zip(given.generators, given.places):
        if cone.is_a_hull and not _is_affine(cone, images):
            raise InputError(f"{place}: this is no symmetry: no affine map moves the rows this way")
    group = configuration.group_on(cone.points, given.generators)
    # The search finds a face's own symmetries only if the points' lengths suit them.
    found = find(cone) if group.order > 1 else None
    return Symmetric(group, found.points if found else cone.points)


def _is_affine(cone: RowCone, images: Sequence[int]) -> bool:
    """Says whether rays go to rays, and some affine map takes the points to their images."""
    pairs = []
    for number, image in enumerate(images, 1):
        if cone.positions[number] is None:
            continue
        own, other = cone.rows[number][0], cone.rows[image][0]
        if bool(own) != bool(other):
            return False
        if own:
            pairs.append([other * x for x in cone.charted(number)])
            pairs[-1] += [own * x for x in cone.charted(image)]
    width = len(cone.charted(0))
    return rank(pairs, 2 * width) == rank([pair[:width] for pair in pairs], width)


def row_generators(cone: RowCone, group: Group) -> list[Images]:
    """Writes the generators as a user would give them. They fix each row that is not needed."""
    if group.order == 1:
        return []
    found = _configuration(cone).generators_of(group, cone.points)
    return [images for images in found if min(images) > 0]
