"""Records how the numbers of an input were given, which tells whether they can be rounded ones."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from fractions import Fraction
from itertools import chain, islice
from typing import Any

from . import numbers
from .numbers import Number

# A decimal with fewer significant digits than this is always taken to be meant exactly.
LEAST_ROUNDED_DIGITS = 6
_LONGEST_BITS = 4_000  # No program rounds to a longer numerator or denominator than this.
_DOUBLE_BITS = 53
_ENOUGH = 3000  # This many fractions show whether a table has long decimals.

# lrs reads no decimals, so zerove writes them as fractions, with this comment after the rows.
FROM_DECIMALS = "These fractions were given as decimals."
# Exact binary fractions could be taken for floats, and so they get this comment.
ARE_EXACT = "These fractions are exact."


class Origin(Enum):
    FRACTIONS = auto()  # Whole numbers and fractions. They are exact, unless all are binary floats.
    DECIMALS = auto()  # Some numbers are decimals, or floats that stand for decimals.
    BINARY = auto()  # Some numbers are floats that stand for their binary values.
    EXACT = auto()  # They are the result of an exact operation, or are known to be whole.
    AS_WRITTEN = auto()  # The user has said that they are meant exactly.

    @property
    def is_exact(self) -> bool:
        """Whether the numbers count as exact, however they look."""
        return self in (Origin.EXACT, Origin.AS_WRITTEN)


def has_decimal(words: Iterable[str]) -> bool:
    """Says whether one of these numbers is written with a point or an exponent."""
    text = "".join(words)
    return "." in text or "e" in text or "E" in text


def is_decimal(number: Number) -> bool:
    return not pow(10, number.denominator.bit_length(), number.denominator)


def fits_a_double(number: Number) -> bool:
    """Says whether this is a binary fraction with no more bits than a double has."""
    return number.denominator.bit_count() == 1 and number.numerator.bit_length() <= _DOUBLE_BITS


def digits(decimal: Number) -> int:
    """Counts the significant digits of a decimal."""
    top, bottom = abs(decimal.numerator), decimal.denominator
    return len(numbers.show(top * 10 ** bottom.bit_length() // bottom).rstrip("0"))


def is_a_long_decimal(number: Number) -> bool:
    """Says whether this is a decimal with as many digits as a rounded number may have."""
    if max(number.numerator.bit_length(), number.denominator.bit_length()) > _LONGEST_BITS:
        return False
    return is_decimal(number) and digits(number) >= LEAST_ROUNDED_DIGITS


def comment_on(rows: Sequence[Sequence[Any]], origin: Origin) -> str:
    """Returns the comment that lets a reader of these rows know their origin, if they need one."""
    fractions = list(islice((x for x in chain.from_iterable(rows) if type(x) is Fraction), _ENOUGH))
    if not any(map(is_a_long_decimal, fractions)):
        return ""
    if origin.is_exact:
        return ARE_EXACT
    # A reader knows floats by their bits, unless other fractions stand among them.
    has_hidden_floats = origin is Origin.BINARY and not all(map(fits_a_double, fractions))
    return FROM_DECIMALS if origin is Origin.DECIMALS or has_hidden_floats else ""
