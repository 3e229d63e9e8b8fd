"""Decides what the floats of one arrangement or polyhedron mean: decimals, or binary values."""

from collections.abc import Iterable, Iterator
from itertools import chain
from numbers import Rational
from typing import Any

from zerove_formats import floats, origins
from zerove_formats.numbers import Number
from zerove_formats.origins import Origin

from .._support import InputError, counted, in_default_environment
from . import exact
from .doubles import DoubleRows, is_array, is_array_of_doubles

_BINARY = (Origin.BINARY, Origin.AS_WRITTEN)  # In rows of these origins, a float is its own value.


class Interpretation:
    """The vectors and matrices that a caller gives for one object, such as A and b.

    If all their floats print as short decimals, they mean those decimals. Otherwise, and always
    under `as_written`, they mean their binary values. Nothing is checked here, so whatever is no
    number is left for `exact` to refuse.
    """

    @in_default_environment
    def __init__(self, *values: Any, as_written: bool = False) -> None:
        self._values = list(map(_unpacked, values))
        self._in_decimals = False
        if as_written:
            self.origin = Origin.AS_WRITTEN
        elif all(map(_has_only_fractions, self._values)):
            self.origin = Origin.FRACTIONS
        else:
            groups = [each if is_array(each) else _entries(each) for each in self._values]
            self._in_decimals = floats.are_short(*groups)
            self.origin = Origin.DECIMALS if self._in_decimals else Origin.BINARY

    def given(self, position: int) -> Any:
        """Returns one of the values with its floats unchanged, as an array if it was like one."""
        return self._values[position]

    @in_default_environment
    def meant(self, position: int) -> Any:
        """Returns one of the values in a form that `exact` converts to what it means."""
        values = self._values[position]
        if not self._in_decimals:
            return values
        if is_array(values):
            is_floats = values.dtype.kind == "f" and values.size and values.ndim
            return floats.decimals(values) if is_floats else values
        return _with_decimals(values)

    def in_doubles(
        self, array: Any, constants: Any = None, negate: bool = False
    ) -> DoubleRows | None:
        """Returns an array among the values as `DoubleRows`, or None if doubles cannot hold it."""
        if not is_array_of_doubles(array):
            return None
        make = DoubleRows.of_decimals if self._in_decimals else DoubleRows.of
        return make(array, constants, negate)


def _unpacked(values: Any, depth: int = 2) -> Any:
    """Turns any container into an array or into lists, so that it can be read twice."""
    values = exact.plain(values)
    if is_array(values) and (values.dtype.kind != "O" or not values.size):
        # A list keeps the width of NumPy's floats, which `tolist` would lose.
        return list(values) if depth == 1 and values.ndim == 1 else values
    if not exact.is_sequence(values):
        return values
    items = exact.items(values, "")
    if depth == 1:
        return items
    return [x if type(x) in (list, tuple, int, float) else _unpacked(x, 1) for x in items]


def _entries(values: Any) -> Iterator[Any]:
    rows = values if isinstance(values, list) else [values]
    return chain.from_iterable(row if type(row) in (list, tuple) else [row] for row in rows)


def _has_only_fractions(values: Any) -> bool:
    if is_array(values):
        return values.dtype.kind in "biu" or not values.size
    types = set(map(type, _entries(values)))
    words: Iterable[str] = (x for x in _entries(values) if type(x) is str) if str in types else ()
    return all(issubclass(x, Rational) for x in types - {str}) and not origins.has_decimal(words)


def _with_decimals(values: Any) -> Any:
    if type(values) in (list, tuple):
        return [x if type(x) is int else _with_decimals(x) for x in values]
    return floats.decimal(values) if floats.is_float(values) else values


def _refuse_two_corners(ranges: Any, dimension: int) -> None:
    """Refuses two arrays as a box in the plane, where they may be two ranges or two corners."""
    is_pair = dimension == 2 and type(ranges) in (list, tuple) and len(ranges) == 2
    is_ambiguous = is_pair and all(getattr(each, "shape", None) == (2,) for each in ranges)
    if dimension == 2 and getattr(ranges, "shape", None) == (2, 2):
        # One array is taken for two ranges, unless its rows are also the corners of another box.
        (a, b), (c, d) = exact.matrix(ranges, "the box")
        is_ambiguous = a < c and b < d and b != c
    if is_ambiguous:
        raise InputError(
            "the box is two arrays, which in the plane may be its two ranges or its lower and"
            " upper corners; give a pair (low, high) for each axis, as list(zip(lower, upper)) does"
        )


def box(ranges: Any, dimension: int, beside: Origin) -> exact.Box | None:
    """Converts a box for rows of this origin.

    Beside binary floats, its floats are binary too. So a side at 0.1 agrees with a row at 0.1.
    """
    if ranges is None:
        return None
    _refuse_two_corners(ranges, dimension)
    return exact.box(Interpretation(ranges, as_written=beside in _BINARY).meant(0), dimension)


def vector(
    values: Any, where: str, dimension: int, beside: Origin, as_written: bool = False
) -> tuple[tuple[Number, ...], Origin]:
    """Converts a point or an objective for rows of this origin, and returns its own origin too.

    Its floats are read as those of a box are.
    """
    given = Interpretation(values, as_written=as_written or beside is Origin.AS_WRITTEN)
    entries = exact.row_or_column(given.given(0) if beside in _BINARY else given.meant(0), where)
    if len(entries) != dimension:
        has = counted(len(entries), "entry")
        raise InputError(f"{where} has {has}, and the polyhedron is in dimension {dimension}")
    return entries, given.origin
