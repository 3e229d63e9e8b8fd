"""Draws the regions of a network with two inputs. Doubles appear only on the way to the page."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any

from .._geometry import Row, dot, exact, fractions, identity, negated, primitive
from .._pictures import drawing
from ._subdivision import Space
from ._vertices import Vertices

_TINTS = ["#dbe9f6", "#c6dbef", "#e5f5e0", "#c7e9c0", "#fee6ce", "#fdd0a2", "#efedf5", "#dadaeb"]


def _not_below(points: list[Row], row: Row) -> list[Row]:
    """Points whose hull is the part of the hull of `points` where the row is not negative."""
    valued = [(dot(row, point), point) for point in points]
    crossings = [
        tuple(a * y - b * x for x, y in zip(p, q))
        for a, p in valued
        if a > 0
        for b, q in valued
        if b < 0
    ]
    return [point for value, point in valued if value >= 0] + crossings


def _boundary(corners: list[Row], zero_sets: bool) -> Iterator[list[tuple[Fraction, ...]]]:
    """Segments where an output is zero, or else where the two largest are equal.

    Each corner of the region is followed by the outputs there, which are linear on it.
    """
    rows = identity(len(corners[0]))[3:]

    def minus(a: Row, b: Row) -> Row:
        return tuple(x - y for x, y in zip(a, b))

    if zero_sets:
        ties: list[tuple[Row, list[Row]]] = [(row, []) for row in rows]
    else:
        ties = [(minus(a, b), [minus(a, c) for c in rows]) for a, b in combinations(rows, 2)]
    for tie, conditions in ties:
        if not any(dot(tie, corner) for corner in corners):
            continue
        points = corners
        for row in (tie, negated(tie), *conditions):
            points = _not_below(points, row)
            if row is not tie and points:  # on the line now, so its two ends are enough
                points = [min(points, key=fractions), max(points, key=fractions)]
        if points:
            yield [fractions(point[:3]) for point in points]


def draw(result: Vertices) -> Any:
    """Without a box, the view is one around the vertices."""
    from matplotlib.collections import LineCollection

    network = result.space.network
    vertices = drawing.doubles((fractions(point.homogeneous) for point in result.points()), 2)
    box = result.space.box or exact.box(drawing.view(vertices), 2)
    assert box
    polygons = list(Space.of(network, box, result.hidden).subdivision(result.hidden).polytopes())

    @cache
    def with_outputs(corner: Row) -> Row:
        *_, (_, outputs) = network._values(corner)
        return (*corner, *outputs)

    zero_sets = result.depth > result.hidden or network.widths[-1] == 1
    segments = [
        drawing.doubles(segment, 2)
        for polygon in polygons
        for segment in _boundary([with_outputs(primitive(p)) for p in polygon], zero_sets)
    ]
    figure = drawing.figure(6.4, 6.4)
    axes = figure.add_subplot()
    axes.add_collection(drawing.filled(polygons, _TINTS, edgecolors="#5b6770", linewidths=0.4))
    label = "output = 0" if zero_sets else "decision boundary"
    axes.add_collection(LineCollection(segments, colors="#c0262d", linewidths=2, label=label))
    axes.scatter(
        *vertices.T, s=min(9, 3000 / max(len(vertices), 1)), color="#1b2a41", linewidths=0, zorder=3
    )
    (x_low, x_high), (y_low, y_high) = drawing.doubles(box, 2)
    widths = " → ".join(map(str, network.widths))
    title = f"{widths}: {len(polygons):,} linear regions in view"
    axes.set(
        xlim=(x_low, x_high), ylim=(y_low, y_high), xlabel="$y_1$", ylabel="$y_2$", title=title
    )
    if segments:
        axes.legend(loc="upper right")
    return figure
