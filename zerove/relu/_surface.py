"""Finds the zero set of a network with three free inputs and one output, as a triangle mesh.

The kernel gives one convex polygon for each positive cell that has a facet in the zero set. This
file joins the polygons at their common corners, and cuts them into triangles.
"""

from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._bridge import Numbers, Style
from .._runs import RunOptions
from .._support import InputError, counted, report
from ._input_space import InputSpace
from ._questions import ZeroSet


def check(question: ZeroSet) -> None:
    """Raises InputError unless the question's network and box describe a surface."""
    question.require_an_input()
    if (outputs := question.network.zero_on_the_boundary().widths[-1]) != 1:
        cause = f"a mesh needs a network with one output, not {outputs}"
        if outputs == 2:
            cause += "; for two logits, export the model with its final Softmax"
    elif (free := len(question.domain.axes)) != 3:
        advice = "; take a slice, or fix the others by equal ends in `box`" if free > 3 else ""
        cause = f"a mesh needs three free inputs, not {free}{advice}"
    elif not question.domain.is_bounded:
        cause = "a mesh needs a `box` or a bounded `within`, because the surface may have no end"
    else:
        return
    raise InputError(question.about(cause))


def mesh(question: ZeroSet, run: RunOptions) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Returns the vertices, and for each triangle the indices of its three vertices."""
    check(question)
    polygons = question.choose(run)
    data = bytearray()
    with (
        report.progress(polygons.progress, unit="polygons"),
        closing(polygons.batches(Style(Numbers.BINARY))) as batches,
    ):
        for batch in batches:
            data += batch.data

    if zero_cells := int(sum(polygons.reached.tally)):
        report.warn(
            question.about(
                f"the output is zero throughout {counted(zero_cells, 'region')}, which the mesh"
                " treats as negative"
            )
        )
    if not data:
        where = "`within`" if question.within else "the box"
        cause = f"the mesh is empty, because the output does not change its sign in {where}"
        report.warn(question.about(cause))
    return _joined(np.frombuffer(data, _corner_type(question.space_of_three_inputs)))


def _corner_type(space: InputSpace) -> np.dtype[Any]:
    """Returns the layout of a polygon's corner. See kernel/subdivision/leaves/surface.hpp."""
    rows = sum(space.network.widths[1:]) + len(space.domain.sides())
    return np.dtype([("point", "f8", 3), ("is_first", "?"), ("signs", f"V{(rows + 3) // 4}")])


def _joined(corners: NDArray[Any]) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Makes a mesh of the corners of all polygons, with its vertices in order of appearance."""
    known: dict[bytes, int] = {}
    signs = corners["signs"].tolist()
    numbers = np.array([known.setdefault(key, len(known)) for key in signs], np.int64)
    vertices = np.empty((len(known), 3))
    vertices[numbers] = corners["point"]
    # A convex polygon is a fan of triangles around its first corner. Each corner from the third on
    # ends one of them.
    places = np.arange(len(corners))
    starts = np.maximum.accumulate(np.where(corners["is_first"], places, 0))
    ends = places[places - starts >= 2]
    triangles = np.stack([starts[ends], ends - 1, ends], axis=1)
    return vertices, numbers[triangles]
