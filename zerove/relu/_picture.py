"""Draws the regions of a network with two inputs. Doubles appear only on the way to the page."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations
from typing import Any

from .._geometry import Row, dot, fractions, negated
from .._pictures import drawing
from ._subdivision import Region, Subdivision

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


def _boundary(region: Region, zero_sets: bool) -> Iterator[list[tuple[Fraction, ...]]]:
    """Segments where an output is zero, or else where the two largest are equal."""
    rows = region.rows

    def minus(a: Row, b: Row) -> Row:
        return tuple(x - y for x, y in zip(a, b))

    if zero_sets:
        ties: list[tuple[Row, list[Row]]] = [(row, []) for row in rows]
    else:
        ties = [
            (minus(a, b), [minus(a, c) for c in rows]) for a, b in permutations(rows, 2) if a < b
        ]
    for tie, conditions in ties:
        if not any(tie):
            continue
        points = region.cell.corners
        for row in (tie, negated(tie), *conditions):
            points = _not_below(points, row)
            if row is not tie and points:  # on the line now, so its two ends are enough
                points = [min(points, key=fractions), max(points, key=fractions)]
        if points:
            yield [fractions(point) for point in points]


def draw(subdivision: Subdivision) -> Any:
    """Without a box, the view is one around the vertices."""
    from matplotlib.collections import LineCollection, PolyCollection

    vertices = drawing.doubles(map(fractions, subdivision.vertices), 2)
    box = subdivision.box or drawing.view(vertices).tolist()
    shown = Subdivision(subdivision.network, box, outputs=False)
    regions: list[Region] = []
    shown.run(
        lambda region: regions.append(region) if len(region.pattern) == shown.hidden else None
    )

    zero_sets = subdivision.depth > subdivision.hidden or subdivision.network.widths[-1] == 1
    segments = [drawing.doubles(s, 2) for region in regions for s in _boundary(region, zero_sets)]
    figure = drawing.figure(6.4, 6.4)
    axes = figure.add_subplot()
    polygons = [
        drawing.polygon(drawing.doubles(map(fractions, region.cell.corners), 2))
        for region in regions
    ]
    axes.add_collection(
        PolyCollection(polygons, facecolors=_TINTS, edgecolors="#5b6770", linewidths=0.4)
    )
    label = "output = 0" if zero_sets else "decision boundary"
    axes.add_collection(LineCollection(segments, colors="#c0262d", linewidths=2, label=label))
    axes.scatter(
        *vertices.T, s=min(9, 3000 / max(len(vertices), 1)), color="#1b2a41", linewidths=0, zorder=3
    )
    (x_low, x_high), (y_low, y_high) = drawing.doubles(box, 2)
    widths = " → ".join(map(str, subdivision.network.widths))
    title = f"{widths}: {len(regions):,} linear regions in view"
    axes.set(
        xlim=(x_low, x_high), ylim=(y_low, y_high), xlabel="$y_1$", ylabel="$y_2$", title=title
    )
    if segments:
        axes.legend(loc="upper right")
    return figure
