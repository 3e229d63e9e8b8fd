"""Draws an arrangement of lines or planes, with its vertices."""

from itertools import islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from mpl_toolkits.mplot3d.art3d import Poly3DCollection  # type: ignore[import-untyped]

from .._arrangements import RationalFormulation, Regions, VertexQuestion
from .._bridge import LinearSystem, vertex_search
from .._geometry import (
    Arrangement,
    Inequalities,
    Problem,
    Row,
    box_rows,
    distinct,
    dot,
    exact,
    fractions,
    meets,
)
from .._runs import OutputOptions, RunOptions
from .._support import InputError, about, counted
from . import drawing
from .canvas import Canvas, ranges_of, view_around

_MOST_HYPERPLANES = 2_000
# Each kind of region has two colours, for an even and an odd number of positive rows. Neighbours
# differ in one sign, and so in their colour.
_BOUNDED, _UNBOUNDED = ("#f7b977", "#fde0bd"), ("#cfe0f1", "#edf3fa")


def _section(row: Row, walls: list[Row], canvas: Canvas) -> np.ndarray:
    """Returns the corners of a hyperplane's part within the walls, in order around that part."""
    d = len(row) - 1
    problem = Problem.whole(d, walls, walls).within([row])
    assert problem, "the normal is not zero"
    points = canvas.doubles(vertex_search(problem).points())
    if len(points) < 4:
        return points
    steepest = max(range(d), key=lambda axis: abs(row[1 + axis]))
    return drawing.polygon(points, [axis for axis in range(d) if axis != steepest])


def _meeting_the_box(hyperplanes: list[Row], box: exact.Box | None) -> list[Row]:
    """Keeps the hyperplanes that meet the box, and refuses to go on if they are too many."""
    if box:
        hyperplanes = [row for row in hyperplanes if meets(row, box)]
    if len(hyperplanes) > _MOST_HYPERPLANES:
        raise InputError(
            f"more than {_MOST_HYPERPLANES:,} hyperplanes are too many to draw;"
            " choose a `box` that fewer meet"
        )
    return hyperplanes


def _fill_regions(
    canvas: Canvas, lines: list[Row], view: exact.Box, within: Inequalities | None
) -> str:
    """Fills the regions that meet the view, and returns their number in words."""
    question = Regions(Arrangement(lines, dimension=2), box=view, within=within)
    subdivision = RationalFormulation(question).subdivision()
    regions = list(islice(subdivision.regions(), drawing.MOST_DRAWN + 1))
    drawing.refuse_too_many(len(regions), "regions")
    colors = [(_BOUNDED if r.bounded else _UNBOUNDED)[r.signs.count(1) % 2] for r in regions]
    canvas.axes.add_collection(
        canvas.filled(subdivision.polytopes(), facecolors=colors, linewidths=0)
    )
    bounded = sum(region.bounded for region in regions)
    for count, name, pair in (
        (bounded, "bounded", _BOUNDED),
        (len(regions) - bounded, "unbounded", _UNBOUNDED),
    ):
        if count:
            canvas.axes.fill([], [], color=pair[0], label=f"{count:,} {name}")
    return counted(len(regions), "region")


def draw(
    question: VertexQuestion, place: drawing.Place, run: RunOptions, name: str, regions: bool
) -> Axes:
    """Draws the hyperplanes, and the vertices that the question selects."""
    formulation, box, d = question.formulation, question.box, question.arrangement.dimension
    if d not in (2, 3):
        raise InputError(f"only dimensions 2 and 3 can be drawn, not {d}; `tree` works in any")
    if regions and (d != 2 or question.linearity):
        raise InputError("`regions` needs dimension 2, and does not work with linearity")
    if regions and question.within and LinearSystem(question.within).equations:
        raise InputError("`regions` needs a polyhedron of `within` that is neither flat nor empty")
    hyperplanes = list(formulation.approximate_hyperplanes())
    how_many = counted(len(hyperplanes), "hyperplane")
    if len(hyperplanes) > _MOST_HYPERPLANES:
        hyperplanes = _meeting_the_box(hyperplanes, box)
        how_many = f"{len(hyperplanes):,} of {how_many}"
    points, is_degenerate = _vertices(question, run)

    in_view = points or _nearest_points(hyperplanes)
    canvas = Canvas(place, view_around(box or ranges_of(list(map(fractions, in_view)), d)))
    walls = box_rows(canvas.view)
    sections = [_section(row, walls, canvas) for row in hyperplanes]
    # A hyperplane that has fewer corners only touches the view, or misses it.
    sections = [corners for corners in sections if len(corners) >= d]

    title = about(drawing.literal(name), f"{how_many}, {counted(len(points), 'vertex')}")
    if regions:
        filled = _fill_regions(canvas, formulation.hyperplanes, box or canvas.view, question.within)
        title += f"\n{filled} in view"
    axes = canvas.axes
    if d == 2:
        axes.add_collection(LineCollection(sections, colors=drawing.FAINT, linewidths=1))
    elif sections:
        _add_planes(axes, sections)
    _add_vertices(axes, canvas.doubles(points), is_degenerate)
    if canvas.is_new and axes.get_legend_handles_labels()[0]:
        axes.figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return canvas.finish(title)


def _vertices(question: VertexQuestion, run: RunOptions) -> tuple[list[Row], np.ndarray]:
    """Returns the vertices, and for each whether it is degenerate.

    A degenerate vertex lies on more distinct hyperplanes than are needed to fix it.
    """
    formulation, result = question.formulation, question.choose(run, OutputOptions(incidence=True))
    found = formulation.approximate_points(list(islice(result.points(), drawing.MOST_DRAWN + 1)))
    drawing.refuse_too_many(len(found), "vertices")
    points = [point.homogeneous for point in found]
    needed = formulation.dimension - len(formulation.lines)  # Beside lines, a point is a flat.
    through = [distinct(formulation.rows[i] for i in point.incidence) for point in found]
    return points, np.array([len(rows) > needed for rows in through], dtype=bool)


def _add_planes(axes: Any, sections: list[np.ndarray]) -> None:
    alpha = min(0.15, 1 / len(sections))  # The more planes there are, the fainter each is.
    style = {"facecolors": [(0.3, 0.5, 0.75, alpha)], "edgecolors": drawing.FAINT}
    axes.add_collection(Poly3DCollection(sections, linewidths=0.5, **style), autolim=False)


def _add_vertices(axes: Any, points: np.ndarray, is_degenerate: np.ndarray) -> None:
    size = min(30, 6000 / max(len(points), 1) + 1)
    for chosen, label, color, marker in (
        (~is_degenerate, "simple", drawing.INK, "o"),
        (is_degenerate, "degenerate", drawing.ACCENT, "D"),
    ):
        if chosen.any():
            look = {"s": size, "color": color, "marker": marker, "alpha": 1, "zorder": 3}
            axes.scatter(*points[chosen].T, label=f"{chosen.sum():,} {label}", **look)


def _nearest_points(hyperplanes: list[Row]) -> list[Row]:
    """Returns the point of each hyperplane that is nearest to the origin."""
    return [(dot(a, a), *(-b * x for x in a)) for b, *a in hyperplanes]
