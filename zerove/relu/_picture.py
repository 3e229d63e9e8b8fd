"""Draws the regions of a network with two inputs. Doubles appear only on the way to the page."""

from fractions import Fraction
from itertools import combinations
from typing import Any

from .._geometry import exact, fractions
from .._pictures import drawing
from .._regions import RegionList
from .._support import counted
from ._subdivision import Space
from ._vertices import Vertices

_TINTS = ["#dbe9f6", "#c6dbef", "#e5f5e0", "#c7e9c0", "#fee6ce", "#fdd0a2", "#efedf5", "#dadaeb"]

_Segment = tuple[tuple[Fraction, ...], ...]


def _boundary(result: Vertices, space: Space, zero_sets: bool) -> list[_Segment]:
    """Where an output is zero, or else where the two largest are equal.

    The outputs, or their differences, cut as one more layer. The segments are then edges of cells.
    """
    whole = space.subdivision(result.hidden + 1)
    *hidden, last = whole.layers
    pairs = [] if zero_sets else list(combinations(range(len(last.rows)), 2))
    ties = [tuple(x - y for x, y in zip(last.rows[a], last.rows[b])) for a, b in pairs] or last.rows
    last = last._replace(rows=ties, slopes=[0] * len(ties))
    cut = whole._replace(layers=[*hidden, last], is_pointed=False)
    first = sum(len(layer.rows) for layer in hidden)

    segments = set()
    regions = RegionList(cut, result.method, result.reporter).regions()
    for region, corners in zip(regions, cut.polytopes(incidence=True), strict=True):
        signs = region.signs[first:]
        beaten = {b if sign > 0 else a for (a, b), sign in zip(pairs, signs) if sign}
        for k, sign in enumerate(signs):
            if sign and (zero_sets or not beaten.issuperset(pairs[k])):
                ends = [fractions(p.homogeneous) for p in corners if first + k in p.incidence]
                segments.add(tuple(sorted(ends)))
    return sorted(ends for ends in segments if len(ends) == 2)


def draw(result: Vertices) -> Any:
    """Without a box, the view is one around the vertices."""
    from matplotlib.collections import LineCollection

    network = result.space.network
    vertices = drawing.doubles((fractions(point.homogeneous) for point in result.points()), 2)
    box = result.space.box or exact.box(drawing.view(vertices), 2)
    assert box
    space = Space.of(network, box, result.hidden)
    polygons = list(space.subdivision(result.hidden).polytopes())
    zero_sets = result.depth > result.hidden or network.widths[-1] == 1
    segments = [drawing.doubles(ends, 2) for ends in _boundary(result, space, zero_sets)]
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
    title = f"{widths}: {counted(len(polygons), 'linear region')} in view"
    axes.set(
        xlim=(x_low, x_high), ylim=(y_low, y_high), xlabel="$y_1$", ylabel="$y_2$", title=title
    )
    if segments:
        axes.legend(loc="upper right")
    return figure
