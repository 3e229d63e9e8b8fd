"""Tells from the digits of some numbers whether they look rounded, and by how much."""

import struct
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, islice

from zerove_formats import floats, origins
from zerove_formats.numbers import Number
from zerove_formats.origins import Origin

# A number with more digits was probably computed in doubles, so only this many are trusted.
_DOUBLE_DIGITS = 15
OF_DOUBLES = 10.0 ** (1 - _DOUBLE_DIGITS)  # Their tolerance, which is the least of all.
_SINGLE_DIGITS = 7  # The same for float32.
_LEAST_ROUNDED_BITS = 21  # A binary fraction with a shorter mantissa is taken to be meant exactly.
_RANGE_BITS = 1000  # Doubles have all their bits from 2^-1000 to 2^1000.
_ENOUGH = 40  # This many long numbers show how all were rounded.


def tolerance_of(rows: Iterable[Sequence[Number]], origin: Origin) -> float:
    """Returns a bound on the relative rounding errors of these rows, or 0 if they look exact."""
    fractions: Iterable[Number] = (x for x in chain.from_iterable(rows) if type(x) is not int)
    if origin is Origin.FRACTIONS:
        fractions = _if_all_are_floats(fractions)
    rounded = filter(looks_rounded, fractions)
    if (first := next(rounded, None)) is None:
        return 0
    decimals = filter(origins.is_a_long_decimal, map(_shortest, chain([first], rounded)))
    if (first := next(decimals, None)) is None:
        return OF_DOUBLES  # They are the doubles of short decimals.
    if origins.digits(first) >= _DOUBLE_DIGITS and not _is_a_printed_single(first):
        return OF_DOUBLES  # No other number could change this.
    long = [first, *islice(decimals, _ENOUGH - 1)]
    digits = min(max(map(origins.digits, long)), _DOUBLE_DIGITS)
    if digits > _SINGLE_DIGITS and all(map(_is_a_printed_single, long)):
        digits = _digits_of_singles(long)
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


def _shortest(number: Number) -> Number:
    """Returns the shortest decimal that reads as the same double, if doubles reach this number.

    A float that was rounded to 12 digits has a far longer binary value, which hides that rounding.
    """
    is_in_range = abs(number.numerator.bit_length() - number.denominator.bit_length()) < _RANGE_BITS
    return floats.decimal(float(number)) if is_in_range else number


def _single(value: float) -> float:
    """Rounds to a float32."""
    return float(struct.unpack("f", struct.pack("f", value))[0])


def _is_a_printed_single(decimal: Number) -> bool:
    """Says whether some float32, printed with as many digits as this decimal has, gives it."""
    try:
        single = _single(float(decimal))
        printed = f"{single:.{origins.digits(decimal) - 1}e}"
        return single == float(decimal) != 0 or Fraction(printed) == decimal
    except (OverflowError, ValueError):
        return False


def _digits_of_singles(decimals: Sequence[Number]) -> int:
    """Returns how many digits of these float32 are trusted. They may have been rounded to fewer."""
    singles = [_single(float(x)) for x in decimals]

    def read_back_from(digits: int) -> bool:
        return all(_single(float(f"{x:.{digits}g}")) == x for x in singles)

    least = origins.LEAST_ROUNDED_DIGITS
    return least if read_back_from(least) and not read_back_from(least - 1) else _SINGLE_DIGITS
