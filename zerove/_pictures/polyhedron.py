"""Draws polyhedra in the plane or in space, shaded, with arrows along their rays and lines."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import is_color_like

from .._arrangements import checked_box, guards_of
from .._geometry import (
    Generators,
    Inequalities,
    Row,
    algebraic,
    box_rows,
    exact,
    fractions,
    integral,
)
from .._polyhedra import Polyhedron, PolyhedronVertices
from .._runs import RunOptions
from .._support import InputError, about, counted, report
from . import drawing, outline
from .body import Body
from .canvas import Canvas, ranges_of, view_around
from .outline import Shape

_MOST_ARROWS = 48  # Of more arrows than this, only a sample is drawn.
_ARROW = Fraction(2, 5)  # An arrow has this length, if the range of the vertices has the length 1.


def draw(
    polyhedra: Sequence[Polyhedron],
    place: drawing.Place,
    run: RunOptions,
    name: str = "",
    *,
    box: Any = None,
    within: Inequalities | None = None,
    color: Any = None,
    label: str | None = None,
) -> Axes:
    """Draws the parts of some polyhedra that lie in the box and in `within`, in one view."""
    d = polyhedra[0].dimension
    if other := next((each.dimension for each in polyhedra if each.dimension != d), None):
        raise InputError(f"the polyhedra differ in their dimensions: {d} and {other}")
    if d not in (2, 3):
        advice = "; project the polyhedron first" if d > 3 else ""
        raise InputError(f"only dimensions 2 and 3 can be drawn, not {d}{advice}")
    if color is not None and not is_color_like(color):
        raise InputError(f"`color` must be a colour of matplotlib's, not {color!r}")
    box = checked_box(box, within, d, polyhedra[0]._description.origin)
    if within:
        algebraic.require_rational(within.hyperplanes, "a polyhedron")
    guards = [integral(row) for row in guards_of(box, within)]

    shapes = [_shape_of(each, run, is_confined=bool(guards)) for each in polyhedra]
    parts = [each.within(guards) if guards and each.vertices else each for each in shapes]
    for part in parts:
        drawing.refuse_too_many(len(part.vertices), "vertices")
    if box:
        ranges, lengths = box, [_ARROW * (high - low) for low, high in box]
    else:
        ranges, lengths = _frame(parts)
    canvas = Canvas(place, view_around(ranges))
    walls = guards + box_rows(canvas.view)
    bodies = []
    for number, (polyhedron, shape, part) in enumerate(zip(polyhedra, shapes, parts)):
        # An empty line takes the axes' next colour, and stands for the polyhedron in a legend.
        look = {"color": color, "label": None if number else label, "marker": "s", "linestyle": ""}
        [key] = canvas.axes.plot(*[[]] * d, **look)
        if part.vertices:
            found, arrows = outline.outline(shape, walls), _arrows(shape, lengths, walls, canvas)
            bodies.append(Body(found, canvas.doubles(found.corners), arrows, key.get_color()))
            canvas.axes.add_collection(bodies[-1], autolim=False)
        else:
            why = "has no point in the part that is drawn" if shape.vertices else "is empty"
            report.warn(about(polyhedron._description.name, f"the polyhedron {why}"))

    title = _counts(shapes[0]) if len(shapes) == 1 else counted(len(shapes), "polyhedron")
    axes = canvas.finish(about(drawing.literal(name), title))
    if canvas.is_new:
        canvas.use_one_scale()
        if d == 3 and bodies:
            canvas.axes.view_init(*bodies[0].best_view())
    return axes


def _shape_of(polyhedron: Polyhedron, run: RunOptions, is_confined: bool) -> Shape:
    """Refuses rounded input and far too many vertices, before Python handles any vertex."""
    inequalities, jobs = polyhedron._inequalities, polyhedron._run_with(run.jobs).jobs
    if isinstance(polyhedron._description, Generators):
        least = len(inequalities.rows) // 2  # A polytope has at most two facets for each vertex.
    else:
        question = PolyhedronVertices(inequalities.hyperplanes)
        least = question.choose(RunOptions("cut", jobs)).sums().found
    if not is_confined:
        drawing.refuse_too_many(least, "vertices")
    return Shape(inequalities, jobs)


def _counts(shape: Shape) -> str:
    if not shape.vertices:
        return "the empty set"
    if len(shape.lines) == shape.space:
        return f"the whole {'plane' if shape.space == 2 else 'space'}"
    counts = {
        "vertex": 0 if shape.lines else len(shape.vertices),
        "ray": len(shape.rays),
        "line": len(shape.lines),
        "facet": len(shape.facets),
        "equation": len(shape.equations),
    }
    return ", ".join(counted(number, noun) for noun, number in counts.items() if number)


def _frame(shapes: Sequence[Shape]) -> tuple[exact.Box, list[Fraction]]:
    """Returns a box with all vertices and arrows, and how far an arrow may go along each axis."""
    d = shapes[0].space
    ranges = ranges_of([fractions(x) for shape in shapes for x in shape.vertices], d)
    directions = [x[1:] for shape in shapes for x in shape.rays + shape.lines]
    size = max(high - low for low, high in ranges) or max(abs(low) for low, _ in ranges) or 1
    lengths = []
    for axis, (low, high) in enumerate(ranges):
        # If the vertices do not differ along an axis, the directions say how much of it to show.
        share = max((Fraction(abs(x[axis]), max(map(abs, x))) for x in directions), default=0)
        lengths.append(Fraction(_ARROW * (high - low) or size * (share or 1)))
    tips = [outline.tip(*arrow, lengths, ()) for each in shapes for arrow in outline.arrows(each)]
    ends = [*zip(*ranges), *(fractions(tip) for tip in tips if tip)]
    framed = [
        (low, high) if low < high else (low - length / 2, high + length / 2)
        for (low, high), length in zip(ranges_of(ends, d), lengths)
    ]
    return tuple(framed), lengths


def _arrows(shape: Shape, lengths: list[Fraction], walls: list[Row], canvas: Canvas) -> np.ndarray:
    """Returns the start and the tip of each arrow, as they are drawn."""
    tips = (
        (start, outline.tip(start, way, lengths, walls)) for start, way in outline.arrows(shape)
    )
    pairs = [(start, tip) for start, tip in tips if tip]
    sample = pairs[:: ceil(len(pairs) / _MOST_ARROWS) or 1]
    return canvas.doubles(end for pair in sample for end in pair).reshape(-1, 2, shape.space)
