"""Slices of a network's input space: the flat through some points, with coordinates t."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import Any, BinaryIO

import numpy as np

from zerove_formats import arrays, limits, npy
from zerove_formats.errors import ArrayError
from zerove_formats.kinds import Kind, kind_of
from zerove_formats.numbers import Number
from zerove_formats.tables import Table
from zerove_formats.text import Source

from .._geometry import exact, independent, integral
from .._support import InputError, counted, report
from .layers import Layer, Shape

# The points lie at 0 and at the unit vectors, so this range holds them all with a margin.
DEFAULT_RANGE = (Fraction(-1, 2), Fraction(3, 2))
# The points become the columns of a weight matrix. So the limit on dimensions applies to their
# number, and an image may have more pixels than that.
_AS_COLUMNS = limits.Orientation(is_transposed=True)


def _check_declared(shape: Shape, dtype: np.dtype[Any]) -> None:
    as_table = (shape[0], prod(shape[1:])) if len(shape) > 2 else shape
    arrays.check_declared(_AS_COLUMNS, as_table, dtype)


def _read_images(source: Source) -> np.ndarray:
    """These are inputs of the network, so their floats are binary, as its weights are."""
    array = npy.read_array(source.read, _check_declared)
    table = array.reshape(len(array), prod(array.shape[1:])) if array.ndim > 2 else array
    columns = arrays.rows_of(table, _AS_COLUMNS, as_decimals=False)
    return np.array(columns, dtype=object).T.reshape(array.shape)


def read_points(stream: BinaryIO, name: str) -> np.ndarray | Sequence[Sequence[Number]]:
    """Reads a table that has one point in each row, or an .npy whose first axis counts points."""
    source = Source(stream, name, limits.BYTES)
    if not source.start:
        raise InputError(f"{name}: the file is empty")
    kind = kind_of(source)
    if kind is Kind.NPY:
        try:
            return _read_images(source)
        except ArrayError as error:
            raise InputError(f"{name}: {error}") from None
    if kind not in (Kind.TABLE, Kind.UNKNOWN):
        found = kind.value.removesuffix(" already")
        raise InputError(f"{name}: a slice needs a table or an .npy, and this is {found}")
    table = Table(source, _AS_COLUMNS)
    for note in table.notes:
        report.note(f"{name}: {note}")
    return table.rows


def flattened(point: Any, input_shape: Shape, where: str) -> list[Any]:
    """Returns the entries of a point in row-major order.

    If the point and the model's input both have several axes, these must agree. Otherwise an image
    with its channels last would silently be taken for one with its channels first.
    """
    entries = exact.items(point, where)
    shape = [len(entries)]
    while entries and exact.is_sequence(entries[0]):
        parts = [exact.items(entry, where) for entry in entries]
        if len(set(map(len, parts))) > 1:
            raise InputError(f"ragged input: the parts of {where} differ in length")
        shape.append(len(parts[0]))
        entries = [entry for part in parts for entry in part]
    given, wanted = (tuple(size for size in sizes if size != 1) for sizes in (shape, input_shape))
    if len(given) > 1 and len(wanted) > 1 and given != wanted:
        advice = "; transpose it" if sorted(given) == sorted(wanted) else ""
        raise InputError(f"{where} has the shape {given}, and the model takes {wanted}{advice}")
    return entries


def embedding(points: Sequence[Sequence[Number]], inputs: int) -> Layer:
    """Returns the affine map from t to p0 + Σ t_i·(p_i − p0), or refuses points that give none."""
    if points and len(points[0]) != inputs:
        advice = "; give one point in each row" if len(points) == inputs else ""
        raise InputError(
            f"the network has {counted(inputs, 'input')}, and each point of the slice has"
            f" {counted(len(points[0]), 'number')}{advice}"
        )
    if len(points) < 2:
        raise InputError(f"a slice needs at least two points, not {len(points)}")
    origin, *others = points
    steps = [[x - y for x, y in zip(point, origin)] for point in others]
    spanning = independent(map(integral, steps), inputs)
    if len(spanning) < len(steps):
        row = 2 + min(set(range(len(steps))).difference(spanning))
        raise InputError(
            f"the points of the slice are affinely dependent: point {row} of {len(points)} lies in"
            " the flat through those before it"
        )
    return Layer("the slice", np.array(steps, dtype=object).T, np.array(origin, dtype=object))


def points_in_t(dimension: int) -> list[tuple[int, ...]]:
    """Returns the points of a slice in its own coordinates."""
    return [tuple(int(i == k) for i in range(1, dimension + 1)) for k in range(dimension + 1)]
