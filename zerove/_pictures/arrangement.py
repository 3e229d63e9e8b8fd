"""Draws lines or planes, and their vertices."""

from __future__ import annotations

from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np

from .. import _regions
from .._geometry import (
    Arrangement,
    Problem,
    Query,
    Row,
    Selection,
    distinct,
    dot,
    exact,
    faces,
    fractions,
    unsigned,
)
from .._search import Enumeration, Method
from .._support import InputError, Reporter, counted
from ..backends._zero import Search
from . import drawing

_MOST_VERTICES = 50_000
_MOST_HYPERPLANES = 2_000
# Two of each, for an even and an odd number of positive rows. So neighbours differ.
_BOUNDED, _UNBOUNDED = ("#f7b977", "#fde0bd"), ("#cfe0f1", "#edf3fa")


def _section(row: Row, walls: list[Row]) -> np.ndarray:
    """The corners of the hyperplane's part of the view, in order around it."""
    d = len(row) - 1
    problem = Problem.whole(d, walls, walls).within([row])
    assert problem, "the normal is not zero"
    points = drawing.doubles(map(fractions, Search(problem).points()), d)
    if len(points) < 4:
        return points
    steepest = max(range(d), key=lambda axis: abs(row[1 + axis]))
    return drawing.polygon(points, [axis for axis in range(d) if axis != steepest])


def _meeting_the_box(query: Query) -> list[Row]:
    boxed = Query(query.arrangement, Selection(query.selection.box, ignore_linearity=True)).problem
    assert boxed, "there are no equations"
    hyperplanes = distinct(boxed.hyperplanes)
    if len(hyperplanes) > _MOST_HYPERPLANES:
        raise InputError(
            f"more than {_MOST_HYPERPLANES:,} hyperplanes are too many to draw;"
            " choose a --box that fewer meet"
        )
    return hyperplanes


def _fill_regions(axes: Any, query: Query, view: exact.Box | None) -> str:
    lines = Arrangement(query.hyperplanes, dimension=2)
    listing = _regions.listing(Query(lines, Selection(view)), False, Method(), Reporter())
    regions = list(islice(listing.regions(), _MOST_VERTICES + 1))
    if len(regions) > _MOST_VERTICES:
        raise InputError(
            f"more than {_MOST_VERTICES:,} regions are too many to draw; choose a --box"
        )
    colors = [(_BOUNDED if r.bounded else _UNBOUNDED)[r.signs.count(1) % 2] for r in regions]
    axes.add_collection(drawing.filled(listing.subdivision.polytopes(), colors, linewidths=0))
    bounded = sum(region.bounded for region in regions)
    for count, name, pair in (
        (bounded, "bounded", _BOUNDED),
        (len(regions) - bounded, "unbounded", _UNBOUNDED),
    ):
        if count:
            axes.fill([], [], color=pair[0], label=f"{count:,} {name}")
    return counted(len(regions), "region")


def draw(enumeration: Enumeration, title: str, regions: bool = False) -> Any:
    from matplotlib.collections import LineCollection
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection  # type: ignore[import-untyped]

    query, d = enumeration.query, enumeration.dimension
    if d not in (2, 3):
        raise InputError(f"only dimensions 2 and 3 can be drawn, not {d}; --tree works in any")
    if regions and (d != 2 or query.equations or query.selection.feasible):
        raise InputError(
            "--regions needs dimension 2, and works with neither linearity nor --feasible"
        )
    hyperplanes = query.hyperplanes
    how_many = f"{len(hyperplanes)}"
    if len(hyperplanes) > _MOST_HYPERPLANES:
        hyperplanes = _meeting_the_box(query)
        how_many = f"{len(hyperplanes)} of {how_many}"
    found = list(islice(enumeration.points(), _MOST_VERTICES + 1))
    if len(found) > _MOST_VERTICES:
        raise InputError(
            f"more than {_MOST_VERTICES:,} vertices are too many to draw; choose a --box"
        )
    points = drawing.doubles((fractions(point.homogeneous) for point in found), d)
    through = [{unsigned(query.rows[i]) for i in p.incidence} - {(0,) * (d + 1)} for p in found]
    rank = d - len(query.lines)  # with lines, each point stands for a flat
    degenerate = np.array([len(rows) > rank for rows in through], dtype=bool)

    if box := query.selection.box:
        view = drawing.view(drawing.doubles(zip(*box), d))
    else:
        view = drawing.view(points if found else _nearest_points(hyperplanes, d))
    walls = faces(tuple((Fraction(low), Fraction(high)) for low, high in view))
    sections = [s for row in hyperplanes if len(s := _section(row, walls)) >= d]

    figure, shown = drawing.figure(6, 5.6), ""
    if d == 2:
        axes = figure.add_subplot()
        if regions:
            shown = f"\n{_fill_regions(axes, query, box or exact.box(view, d))} in view"
        axes.add_collection(LineCollection(sections, colors=drawing.FAINT, linewidths=1))
    else:
        axes = figure.add_subplot(projection="3d", computed_zorder=False)
        alpha = min(0.15, 1 / max(len(sections), 1))
        style = {"facecolors": [(0.3, 0.5, 0.75, alpha)], "edgecolors": drawing.FAINT}
        if sections:
            axes.add_collection3d(Poly3DCollection(sections, linewidths=0.5, **style))
        axes.set(zlim=view[2], zlabel="$y_3$")
        axes.set_box_aspect(None, zoom=0.9)
        axes.grid(False)
    size = min(30, 6000 / max(len(found), 1) + 1)
    for chosen, label, color, marker in (
        (~degenerate, "simple", drawing.INK, "o"),
        (degenerate, "degenerate", drawing.ACCENT, "D"),
    ):
        if chosen.any():
            look = {"s": size, "color": color, "marker": marker, "alpha": 1, "zorder": 3}
            axes.scatter(*points[chosen].T, label=f"{chosen.sum():,} {label}", **look)
    axes.set(xlim=view[0], ylim=view[1], xlabel="$y_1$", ylabel="$y_2$")
    axes.set_title(
        f"{drawing.literal(title)}: {how_many} hyperplanes, {counted(len(found), 'vertex')}{shown}"
    )
    if axes.get_legend_handles_labels()[0]:
        figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure


def _nearest_points(hyperplanes: list[Row], d: int) -> np.ndarray:
    """Each hyperplane's point nearest to the origin."""
    feet = [(dot(a, a), *(-b * x for x in a)) for b, *a in hyperplanes]
    return drawing.doubles(map(fractions, feet), d)
