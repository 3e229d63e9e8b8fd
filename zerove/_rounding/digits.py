"""Tells from the digits of some numbers whether they look rounded, and by how much."""

import struct
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, islice

from zerove_formats import origins
from zerove_formats.numbers import Number
from zerove_formats.origins import Origin

# A number with more digits was probably computed in doubles, so only this many are trusted.
_DOUBLE_DIGITS = 15
OF_DOUBLES = 10.0 ** (1 - _DOUBLE_DIGITS)  # Their tolerance, which is the least of all.
_SINGLE_DIGITS = 7  # The same for float32.
_LEAST_ROUNDED_BITS = 21  # A binary fraction with a shorter mantissa is taken to be meant exactly.
_ENOUGH = 40  # This many long numbers show how all were rounded.


def tolerance_of(rows: Iterable[Sequence[Number]], origin: Origin) -> float:
    """Returns a bound on the relative rounding errors of these rows, or 0 if they look exact."""
    fractions: Iterable[Number] = (x for x in chain.from_iterable(rows) if type(x) is not int)
    if origin is Origin.FRACTIONS:
        fractions = _if_all_are_floats(fractions)
    rounded = filter(looks_rounded, fractions)
    if (first := next(rounded, None)) is None:
        return 0
    if origins.digits(first) >= _DOUBLE_DIGITS and not _is_a_printed_single(first):
        return OF_DOUBLES  # No other number could change this.
    long = [first, *islice(rounded, _ENOUGH - 1)]
    digits = min(max(map(origins.digits, long)), _DOUBLE_DIGITS)
    if digits > _SINGLE_DIGITS and all(map(_is_a_printed_single, long)):
        digits = _SINGLE_DIGITS
    return 10.0 ** (1 - digits)


def looks_rounded(number: Number) -> bool:
    """Says whether this is a long decimal or binary fraction. A whole number is always exact."""
    top, bottom = number.numerator, number.denominator
    if bottom == 1:
        return False
    if bottom.bit_count() == 1 and top.bit_length() < _LEAST_ROUNDED_BITS:
        return False
    return origins.is_a_long_decimal(number)


def _if_all_are_floats(fractions: Iterable[Number]) -> list[Number]:
    """Returns the fractions, or none of them if one shows that they did not come from floats."""
    found = []
    for x in fractions:
        if not origins.fits_a_double(x):
            return []
        found.append(x)
    return found


def _is_a_printed_single(decimal: Number) -> bool:
    """Says whether some float32, printed with as many digits as this decimal has, gives it."""
    try:
        [single] = struct.unpack("f", struct.pack("f", float(decimal)))
        return Fraction(f"{single:.{origins.digits(decimal) - 1}e}") == decimal
    except (OverflowError, ValueError):
        return False
