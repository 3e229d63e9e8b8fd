"""Draws the linear regions of a network with two free inputs, and its decision boundary."""

from collections.abc import Sequence
from itertools import combinations

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from .._geometry import Boundary, IntegerLayer, Perceptron, Row, dot, fractions, primitive
from .._pictures import canvas, drawing
from .._runs import RunOptions
from .._support import counted
from ._domain import Domain
from ._input_space import InputSpace, without_fixed_inputs
from ._questions import NetworkVertices

_TINTS = ["#dbe9f6", "#c6dbef", "#e5f5e0", "#c7e9c0", "#fee6ce", "#fdd0a2", "#efedf5", "#dadaeb"]

_Segment = tuple[Row, ...]


def _boundary(space: InputSpace, zero_sets: bool) -> list[_Segment]:
    """Returns the decision boundary: the segments on which the two largest outputs are equal.

    With `zero_sets`, it returns the segments on which an output is zero instead. The outputs, or
    their differences, cut as one more layer, so that the segments are edges of its cells.
    """
    whole = space._replace(depth=space.network.hidden + 1).subdivision()
    *hidden, last = whole.layers
    pairs = [] if zero_sets else list(combinations(range(len(last.rows)), 2))
    differences = [tuple(x - y for x, y in zip(last.rows[a], last.rows[b])) for a, b in pairs]
    added = IntegerLayer.of_integers(last.rows if zero_sets else differences, last.scale)
    # With is_pointed=False the kernel skips finding out whether each cell is bounded.
    cut = whole._replace(layers=[*hidden, added], is_pointed=False)
    first = sum(layer.neurons for layer in hidden)  # The added layer's rows start here.

    segments = set()
    for region, corners in zip(cut.regions(), cut.polytopes(incidence=True), strict=True):
        signs = region.signs[first:]
        # These outputs are below some other one in this region. A tie of two such is no boundary.
        beaten = {b if sign > 0 else a for (a, b), sign in zip(pairs, signs) if sign}
        for k, sign in enumerate(signs):
            if sign and (zero_sets or not beaten.issuperset(pairs[k])):
                ends = [primitive(p.homogeneous) for p in corners if first + k in p.incidence]
                segments.add(tuple(sorted(ends)))
    return sorted(ends for ends in segments if len(ends) == 2)


def _what_to_draw(network: Perceptron, outputs: bool) -> tuple[bool, str]:
    """Says whether to draw the outputs' zero sets rather than their ties, and names the lines."""
    if (boundary := network.boundary()) is Boundary.TIES:
        return False, "decision boundary"
    if boundary is Boundary.ZEROS or outputs or network.widths[-1] == 1:
        return True, "output = 0"
    return False, "the largest output changes"


def _mark(page: canvas.Canvas, domain: Domain, points: Sequence[Sequence[int]]) -> None:
    """Marks and names those points of a slice that lie in the domain."""
    axes = page.axes
    for number, point in enumerate(points):
        if all(dot(row, (1, *point)) >= 0 for row in domain.inequalities):
            [(x, y)] = page.doubles([(1, *(point[i] for i in domain.axes))])
            axes.scatter(x, y, s=70, color="white", edgecolors=drawing.INK, linewidths=2, zorder=4)
            plate = {"boxstyle": "round,pad=0.15", "color": "white"}
            axes.annotate(
                f"$p_{{{number}}}$", (x, y), (8, 8), textcoords="offset points", bbox=plate
            )


def of_network(question: NetworkVertices, place: drawing.Place, run: RunOptions) -> Axes:
    """Draws a network for `zerove.plot`."""
    question.require_a_plane("a picture")
    return draw(question, place, run)


def draw(
    question: NetworkVertices,
    place: drawing.Place,
    run: RunOptions,
    slice_points: Sequence[Sequence[int]] = (),
) -> Axes:
    """Draws a network's regions and their vertices.

    The picture shows the box or a bounded polyhedron, or else a box around the vertices. If
    the network is a slice, `slice_points` are the points that it goes through, in its coordinates.
    """
    network, domain, free = question.network, question.domain, question.domain.axes
    zero_sets, label = _what_to_draw(network, question.outputs)
    found = (point.homogeneous for point in question.choose(run).points())
    vertices = [(x[0], *(x[1 + i] for i in free)) for x in found]
    some = vertices or [domain.interior_point]
    view = domain.ranges or canvas.view_around(canvas.ranges_of(list(map(fractions, some)), 2))
    space = without_fixed_inputs(network, domain, network.hidden, view)
    polygons = list(space.subdivision().polytopes())
    names = [f"${'t' if slice_points else 'y'}_{{{i + 1}}}$" for i in free]
    page = canvas.Canvas(place, view, names, size=(6.4, 6.4))
    segments = [page.doubles(ends) for ends in _boundary(space, zero_sets)]

    axes = page.axes
    axes.add_collection(
        page.filled(polygons, facecolors=_TINTS, edgecolors="#5b6770", linewidths=0.4)
    )
    axes.add_collection(LineCollection(segments, colors=drawing.ACCENT, linewidths=2, label=label))
    size = min(9, 3000 / max(len(vertices), 1))
    axes.scatter(*page.doubles(vertices).T, s=size, color=drawing.INK, linewidths=0, zorder=3)
    _mark(page, domain, slice_points)
    if segments and page.is_new:
        axes.legend(loc="upper right")
    widths = " → ".join(map(str, network.widths))
    return page.finish(f"{widths}: {counted(len(polygons), 'linear region')} in view")
