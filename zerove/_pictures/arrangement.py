"""Draws lines or planes, and their vertices."""

from __future__ import annotations

from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np

from .._geometry import Problem, Query, Row, Selection, distinct, dot, faces, fractions, unsigned
from .._search import Enumeration
from .._support import InputError
from ..backends._zero import Search
from . import drawing

_MOST_VERTICES = 50_000
_MOST_HYPERPLANES = 2_000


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


def draw(enumeration: Enumeration, title: str) -> Any:
    from matplotlib.collections import LineCollection
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection  # type: ignore[import-untyped]

    query, d = enumeration.query, enumeration.dimension
    if d not in (2, 3):
        raise InputError(f"only dimensions 2 and 3 can be drawn, not {d}; --tree works in any")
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

    figure = drawing.figure(6, 5.6)
    if d == 2:
        axes = figure.add_subplot()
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
    axes.set_title(f"{drawing.literal(title)}: {how_many} hyperplanes, {len(found):,} vertices")
    if found:
        figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def _nearest_points(hyperplanes: list[Row], d: int) -> np.ndarray:
    """Each hyperplane's point nearest to the origin."""
    feet = [(dot(a, a), *(-b * x for x in a)) for b, *a in hyperplanes]
    return drawing.doubles(map(fractions, feet), d)
