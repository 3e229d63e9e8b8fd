"""Turns whatever a caller gives as numbers, vectors, matrices or a box into exact rationals.

The argument `where` names the value in an error, such as "row 2 of A". The conversions run in the
default floating-point environment, because the caller's own might flush tiny floats to zero.
"""

import operator
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from itertools import chain
from typing import Any, cast

from zerove_formats import expressions, limits, numbers
from zerove_formats.algebraic import Expression
from zerove_formats.budgets import ClearedDigits, ImpliedDigits
from zerove_formats.numbers import Number

from .._support import InputError, counted, in_default_environment
from . import algebraic
from .doubles import is_array

Box = tuple[tuple[Number, Number], ...]  # The low and the high end of each axis.


@in_default_environment
def number(value: Any, where: str) -> Number:
    """Converts one number. A float of any width means its exact binary value."""
    return _number(value, where, None, ImpliedDigits())


def _expression(
    value: Any, where: str, found: list[Expression] | None, implied: ImpliedDigits
) -> Any:
    """Converts a number that is not plainly rational. It is refused if `found` is None."""
    entry = algebraic.entry(value, where, implied)
    if isinstance(entry, Expression):
        if found is None:
            raise InputError(f"{where}: {entry} is algebraic, and only rationals work here")
        found.append(entry)
    return entry


def _number(
    value: Any, where: str, found: list[Expression] | None, implied: ImpliedDigits
) -> Number:
    if isinstance(value, bytes):
        value = value.decode("latin-1")
    if isinstance(value, str):
        try:
            return numbers.parse(value.strip(), implied=implied)
        except ValueError as error:
            if expressions.looks_algebraic(value) or "(" in value:
                return cast(Number, _expression(value, where, found, implied))
            raise InputError(f"{where}: {error}") from None
    if (
        isinstance(value, Decimal)
        and value.is_finite()
        and abs(value.adjusted()) > limits.FREE_DIGITS
    ):
        try:  # Its own conversion would take any exponent.
            return numbers.parse(str(value), sys.maxsize, implied)
        except ValueError as error:
            raise InputError(f"{where}: {error}") from None
    if hasattr(value, "as_integer_ratio"):
        try:
            top, bottom = value.as_integer_ratio()
        except (ValueError, OverflowError):
            raise InputError(f"{where}: {value} is not finite") from None
        return numbers.ratio(int(top), int(bottom))
    if hasattr(value, "numerator") and hasattr(value, "denominator"):
        return numbers.ratio(int(value.numerator), int(value.denominator))
    if getattr(value, "shape", None) == () and type(item := value.item()) is not type(value):
        return _number(item, where, found, implied)
    if algebraic.is_symbolic(value):
        return cast(Number, _expression(value, where, found, implied))
    try:
        return operator.index(value)
    except TypeError:
        raise InputError(f"{where}: expected a real number, not {type(value).__name__}") from None


@in_default_environment
def plain(values: Any) -> Any:
    """Turns a sparse matrix, a DataFrame, a Series or a tensor of narrow floats into an array.

    The labels of a DataFrame are no data. Any other value is returned as it is.
    """
    if is_array(values):
        return values
    if hasattr(values, "toarray"):  # It is one of SciPy's sparse matrices.
        return values.toarray()
    if hasattr(values, "to_numpy"):  # It is from pandas or polars.
        return _values_of(values) if hasattr(values, "columns") else values.to_numpy()
    dtype = str(getattr(values, "dtype", "")).rpartition(".")[2]
    if dtype in ("float16", "float32") and len(values.shape):
        import numpy as np

        return np.array(values.tolist(), dtype).reshape(tuple(values.shape))
    return values


def _values_of(frame: Any) -> Any:
    """Returns the values of a DataFrame. Its own `to_numpy` rounds long integers beside floats."""
    import numpy as np

    series = frame.get_columns() if hasattr(frame, "get_columns") else [x for _, x in frame.items()]
    columns = [each.to_numpy() for each in series]
    types = {column.dtype for column in columns if not _is_of_small_integers(column)}
    if columns and (types <= {np.dtype(float)} or len({x.dtype for x in columns}) == 1):
        return np.column_stack(columns)
    table = np.empty(frame.shape, object)
    for j, column in enumerate(columns):
        table[:, j] = list(column)  # In a list, each entry keeps its own type.
    return table


def _is_of_small_integers(column: Any) -> bool:
    return column.dtype.kind in "iu" and bool(((column > -(2**53)) & (column < 2**53)).all())


def items(values: Any, where: str) -> list[Any]:
    """Returns the entries of a sequence, an array or a sparse matrix, without converting them."""
    if type(values) in (list, tuple):  # This common case skips the slow checks below.
        return list(values)
    values = plain(values)
    if hasattr(values, "tolist"):
        values = in_default_environment(values.tolist)()  # This is exact for every real dtype.
    if not is_sequence(values):
        raise InputError(f"{where}: expected a sequence, not {type(values).__name__}")
    return list(values)


@in_default_environment
def vector(values: Any, where: str, found: list[Expression] | None = None) -> tuple[Number, ...]:
    return _vector(values, where, found, ImpliedDigits())


def _vector(
    values: Any, where: str, found: list[Expression] | None, implied: ImpliedDigits
) -> tuple[Number, ...]:
    values = items(values, where)
    return tuple([x if type(x) is int else _number(x, where, found, implied) for x in values])


@in_default_environment
def matrix(
    rows: Any, where: str, found: list[Expression] | None = None
) -> list[tuple[Number, ...]]:
    """Converts some rows, which must all have the same length.

    With a list `found`, entries may also become Expressions, which are then added to that list.
    """
    implied = ImpliedDigits()
    result = [
        _vector(row, f"row {i} of {where}", found, implied)
        for i, row in enumerate(items(rows, where), 1)
    ]
    cleared = ClearedDigits()
    for i, row in enumerate(result, 1):
        try:
            cleared.add(row)
        except ValueError as error:
            raise InputError(f"row {i} of {where}: {error}") from None
        if len(row) != len(result[0]):
            raise InputError(
                f"ragged input: row {i} of {where} has {counted(len(row), 'entry')},"
                f" and row 1 has {len(result[0])}"
            )
    return result


def is_matrix_of_ints(rows: Any) -> bool:
    """Says whether these are plain lists or tuples of ints, which need no converting."""
    return (
        type(rows) in (list, tuple)
        and {list, tuple}.issuperset(map(type, rows))
        and len(set(map(len, rows))) == 1
        and {int}.issuperset(map(type, chain.from_iterable(rows)))
    )


def width(rows: Sequence[Sequence[Number]], given: Any) -> int | None:
    """Returns the length of the `rows` that were made from `given`, or None if nothing shows it.

    An array has a width even if it has no rows.
    """
    if rows:
        return len(rows[0])
    shape: tuple[int, ...] = getattr(given, "shape", ())
    return int(shape[1]) if len(shape) == 2 else None


def row_or_column(
    values: Any, where: str, found: list[Expression] | None = None
) -> tuple[Number, ...]:
    """Converts a vector, which may also come as a matrix of one row or one column."""
    values = items(values, where)
    if not values or not is_sequence(values[0]):
        return vector(values, where, found)
    rows = matrix(values, where, found)
    if len(rows) > 1 and len(rows[0]) != 1:
        raise InputError(f"{where} must be one row or one column, not {len(rows)} × {len(rows[0])}")
    return tuple(x for row in rows for x in row)


def is_sequence(value: Any) -> bool:
    is_scalar = isinstance(value, str | bytes) or getattr(value, "shape", None) == ()
    return isinstance(value, Iterable) and not is_scalar and not isinstance(value, Mapping | Set)


@in_default_environment
def box(ranges: Any, dimension: int) -> Box:
    """Converts one pair (low, high) for all axes, or one such pair for each axis."""
    ranges = items(ranges, "the box")
    if ranges and not is_sequence(ranges[0]):
        ranges = [ranges]
    implied = ImpliedDigits()
    pairs = [_vector(pair, "the box", None, implied) for pair in ranges]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError("each range of the box needs a low and a high end")
    if len(pairs) not in (1, dimension):
        raise InputError(f"the box has {len(pairs)} ranges, and the dimension is {dimension}")
    for low, high in pairs:
        if low > high:
            raise InputError(f"the box is empty: {numbers.show(low)} is above {numbers.show(high)}")
    return tuple((low, high) for low, high in pairs) * (dimension // len(pairs))
