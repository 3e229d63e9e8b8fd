"""Tells floats that stand for short decimals, such as 0.1, from floats that were computed.

If every float of an arrangement or a polyhedron prints as a short decimal, it means that decimal.
Otherwise every float means its binary value. So callers ask `are_short` once, of all the numbers.
NumPy is imported only by functions that are given one of its values.
"""

import math
import sys
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from . import numbers
from .numbers import Number

# For a float of so many bytes: the most digits of a short decimal, and the bits of its mantissa.
# A wider float is treated like a double.
_DIGITS = {2: 3, 4: 5, 8: 10}
_BITS = {2: 11, 4: 24, 8: 53}
_LEAST_NORMAL = {2: 2.0**-14, 4: 2.0**-126, 8: 2.0**-1022}
_DOUBLE = 8
EXACT_POWERS = 22  # Doubles hold the powers of ten up to this exponent.
_REMEMBERED = 4096  # Measurements repeat often, so the results for this many floats are kept.
_FIRST_LOOK = 16  # This many entries are tested one by one, which settles almost all other arrays.


def is_float(value: Any) -> bool:
    """Says whether this is one float, of Python or of NumPy."""
    numpy = sys.modules.get("numpy")
    return isinstance(value, (float, numpy.floating) if numpy else float)


def _printed(value: Any) -> str:
    """Returns the shortest decimal that reads back as this float, in the float's own width."""
    if isinstance(value, float):
        return float.__repr__(value)
    import numpy as np

    return np.format_float_scientific(value)


def _size(value: Any) -> int:
    return min(getattr(value, "itemsize", _DOUBLE), _DOUBLE)


def _is_plainly_whole(value: Any) -> bool:
    """Says whether this is a whole number in the range where its type holds every whole number."""
    return bool(float(abs(value)) <= 2 ** _BITS[_size(value)] and value == int(value))


@lru_cache(_REMEMBERED, typed=True)
def _is_short(value: Any) -> bool:
    # A subnormal float prints short only because it has few bits.
    if not math.isfinite(value) or 0 < abs(float(value)) < _LEAST_NORMAL[_size(value)]:
        return False
    digits = _printed(value).partition("e")[0].replace(".", "").strip("-0")
    return len(digits) <= _DIGITS[_size(value)] or _is_plainly_whole(value)


def are_short(*groups: Iterable[Any]) -> bool:
    """Says whether every float in these groups prints as a short decimal, or is a whole number.

    A group is a NumPy array of any shape, or a flat iterable. What is no float is passed over.
    """
    return all(map(_all_short, groups))


def _all_short(group: Any) -> bool:
    if not hasattr(group, "dtype"):
        return all(map(_is_short, filter(is_float, group)))
    if group.dtype.kind != "f" or group.itemsize > _DOUBLE:
        return group.dtype.kind not in "fO" or _all_short(iter(group.flat))
    if not all(map(_is_short, group.flat[:_FIRST_LOOK])):
        return False
    if group.size <= _FIRST_LOOK:
        return True
    return are_whole(group) or all(map(_is_short, group[~split(group)[2]]))


def are_whole(array: Any) -> bool:
    """Says whether an array of floats holds only whole numbers, none of them rounded."""
    is_small = float(abs(array).max(initial=0)) <= 2 ** _BITS[array.itemsize]
    return is_small and bool((array == array.round()).all())


def split(array: Any) -> tuple[Any, Any, Any]:
    """Writes the entries of an array of floats as short decimals m / 10^k, without a Python loop.

    Returns the whole numbers m as doubles, the exponents k ≥ 0, and a mask of the entries for which
    that has worked. Of the other entries, only very large or small ones can still be short.
    """
    import numpy as np

    powers = np.array([float(10**k) for k in range(EXACT_POWERS + 1)])
    with np.errstate(all="ignore"):
        values = array.astype(float)
        sizes = np.abs(values)
        is_whole = (values == np.rint(values)) & (sizes <= 2 ** _BITS[array.itemsize])
        places = _DIGITS[array.itemsize] - 1 - np.floor(np.log10(sizes))
        is_in_range = (places > 0) & (places <= EXACT_POWERS) & ~is_whole
        exponents = np.where(is_in_range, places, 0).astype(np.intp)
        scales = powers[exponents]
        wholes = np.rint(values * scales)
        # Both operands are exact, so the quotient is the double that the decimal reads as.
        reads_back = (wholes / scales).astype(array.dtype) == array
    is_normal = sizes >= _LEAST_NORMAL[array.itemsize]
    return wholes, exponents, is_whole | (is_in_range & is_normal & reads_back)


@lru_cache(_REMEMBERED, typed=True)
def decimal(value: Any) -> Number:
    """Returns the decimal that a finite float prints as."""
    return int(value) if _is_plainly_whole(value) else numbers.parse(_printed(value))


def decimals(array: Any) -> list[Any]:
    """Is like `array.tolist()` for an array of finite floats, but gives the decimals they print as.

    Equal entries are converted once, since measurements repeat often.
    """
    import numpy as np

    if array.size <= _FIRST_LOOK:
        return list(np.array(list(map(decimal, array.flat)), object).reshape(array.shape).tolist())
    distinct, positions = np.unique(array, return_inverse=True)
    converted = np.array([decimal(value) for value in distinct], dtype=object)
    return list(converted[positions].reshape(array.shape).tolist())
