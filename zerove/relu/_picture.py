"""Draws the linear regions of a network with two free inputs, and its decision boundary."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from numpy.typing import NDArray

from .._bridge import maps
from .._geometry import Row, dot, fractions, primitive
from .._models import Boundary, Perceptron
from .._pictures import canvas, drawing
from .._runs import RunOptions
from .._support import InputError, counted
from ._domain import Domain
from ._input_space import InputSpace, without_fixed_inputs
from ._logits import require_known_values
from ._maps import map_setting
from ._questions import NetworkVertices

_TINTS = ["#dbe9f6", "#c6dbef", "#e5f5e0", "#c7e9c0", "#fee6ce", "#fdd0a2", "#efedf5", "#dadaeb"]
# The darkest part of this scale would hide the lines and the vertices.
_SHADES = ListedColormap(colormaps["YlGnBu"](np.linspace(0, 0.7, 256)))

_Segment = tuple[Row, ...]


def _boundary(space: InputSpace, zero_sets: bool) -> list[_Segment]:
    """Returns the decision boundary: the segments on which the two largest outputs are equal.

    With `zero_sets`, it returns the segments on which an output is zero instead. The outputs cut
    the regions once more, so that the segments are edges of the parts.
    """
    network = space.network
    if zero_sets:
        space = space._replace(depth=network.hidden + 1)
    else:
        space = InputSpace.of_classes(network, space.domain)
    first = sum(network.widths[1:-1])  # The outputs' rows start here.
    least_shared = 1 if zero_sets else 2  # A corner on a tie lists the winner as well as its rival.

    segments = set()
    for corners in space.subdivision().polytopes(incidence=True):
        rows = [{i for i in p.incidence if 0 <= i - first < network.widths[-1]} for p in corners]
        everywhere = set.intersection(*rows)
        for (p, at_p), (q, at_q) in combinations(zip(corners, rows), 2):
            if len(shared := at_p & at_q) >= least_shared and shared - everywhere:
                segments.add(tuple(sorted([primitive(p.homogeneous), primitive(q.homogeneous)])))
    return sorted(segments)


def _slopes(space: InputSpace, domain: Domain, run: RunOptions) -> NDArray[np.float64]:
    """Returns the most that each region's map stretches a step, in the order of `polytopes`.

    `space` has only the axes of `domain` as its inputs.
    """
    space = space.with_outputs(space.network.layers[-1], space.domain)
    style, fields = maps.styles_for_python(exact=False)
    only_the_maps = map_setting(space, space.domain, fields)._replace(has_corners=False)
    search = space.subdivision().map_search(only_the_maps, with_points=False)
    weights = [weight for _, _, weight, *_ in maps.read_maps(search.batches(style, jobs=run.jobs))]
    # The axes of a tilted plane are not orthonormal. The triangular factor says by how much.
    steps = np.array([[x / domain.origin[0] for x in row[1:]] for row in domain.outputs()])
    straightened = np.array(weights) @ np.linalg.inv(np.linalg.qr(steps, mode="r"))
    slopes: NDArray[np.float64] = np.linalg.norm(straightened, 2, axis=(1, 2))
    return slopes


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


def of_network(
    question: NetworkVertices, place: drawing.Place, run: RunOptions, slopes: bool, logits: bool
) -> Axes:
    """Draws a network for `zerove.plot`."""
    question.require_a_plane("a picture")
    if slopes:
        require_known_values(question.network, logits, "slopes")
    elif logits:
        raise InputError("`logits` needs `slopes`")
    return draw(question, place, run, slopes=slopes)


def draw(
    question: NetworkVertices,
    place: drawing.Place,
    run: RunOptions,
    slice_points: Sequence[Sequence[int]] = (),
    slopes: bool = False,
) -> Axes:
    """Draws a network's regions and their vertices. Under `slopes`, each is coloured by its slope.

    The picture shows the box or a bounded polyhedron, or else a box around the vertices. If the
    network is a slice, `slice_points` are the points that it goes through, in its coordinates.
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
    page = canvas.Canvas(place, view, names, size=(7.6 if slopes else 6.4, 6.4))
    segments = [page.doubles(ends) for ends in _boundary(space, zero_sets)]

    axes = page.axes
    colours: dict[str, Any] = {"facecolors": _TINTS}
    if slopes:
        colours = {"array": _slopes(space, domain, run), "cmap": _SHADES}
    filled = axes.add_collection(
        page.filled(polygons, edgecolors="#5b6770", linewidths=0.4, **colours)
    )
    if slopes and page.is_new:
        axes.figure.colorbar(filled, ax=axes, label="slope")
    axes.add_collection(LineCollection(segments, colors=drawing.ACCENT, linewidths=2, label=label))
    size = min(9, 3000 / max(len(vertices), 1))
    axes.scatter(*page.doubles(vertices).T, s=size, color=drawing.INK, linewidths=0, zorder=3)
    _mark(page, domain, slice_points)
    if segments and page.is_new:
        axes.legend(loc="upper right")
    widths = " → ".join(map(str, network.widths))
    return page.finish(f"{widths}: {counted(len(polygons), 'linear region')} in view")
