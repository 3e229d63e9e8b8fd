"""Converts exact rationals to and from text, also beyond `sys.set_int_max_str_digits`."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from . import limits
from .budgets import ImpliedDigits
from .errors import NOT_UTF_8, UNDECODED, quoted

Number = int | Fraction

_SAFE_DIGITS = 600  # Python's cap on the digits of int() and str() cannot be set below 640.
_FRACTION = r"([-+]?)([0-9]+)/([-+]?)([0-9]+)"
_DECIMAL = r"([-+]?)(?=\.?[0-9])([0-9]*+)\.?([0-9]*+)(?:[eE]([-+]?)([0-9]+))?"


@lru_cache(maxsize=256)
def _ten_to(exponent: int) -> int:
    power: int = 10**exponent
    return power


def _integer(digits: str) -> int:
    """Returns `int(digits)`. It splits a long text at a power of two, so `_ten_to` is reused."""
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    low = 1 << ((len(digits) - 1).bit_length() - 1)
    return _integer(digits[:-low]) * _ten_to(low) + _integer(digits[-low:])


def _digits(value: int) -> str:
    """Returns `str(value)` for a value that is not negative. A digit takes over three bits."""
    if value.bit_length() <= 3 * _SAFE_DIGITS:
        return str(value)
    low = value.bit_length() * 3 // 20  # This is about half of the digits.
    high, rest = divmod(value, _ten_to(low))
    return _digits(high) + _digits(rest).zfill(low)


def show(number: Number) -> str:
    """Returns `str(number)`, however many digits that has."""
    sign = "-" if number < 0 else ""
    text = sign + _digits(abs(number.numerator))
    return text if number.denominator == 1 else f"{text}/{_digits(number.denominator)}"


def show_float(x: float) -> str:
    """Writes a float as the fraction that it is. Making a Fraction first would be much slower."""
    numerator, denominator = x.as_integer_ratio()
    return f"{numerator}/{denominator}" if denominator > 1 else str(numerator)


def show_all(row: Sequence[Number]) -> str:
    try:
        return " ".join(map(str, row))
    except ValueError:  # A number has more digits than Python's cap.
        return " ".join(map(show, row))


def simplest(value: Number) -> Number:
    """Returns the value as an int if it is whole, since ints are far faster than Fractions."""
    return value.numerator if value.denominator == 1 else value


def ratio(numerator: int, denominator: int) -> Number:
    """Returns the quotient, as an int if it is whole."""
    return Fraction(numerator, denominator) if numerator % denominator else numerator // denominator


def length(number: Number) -> int:
    """Returns about how many digits the numerator or the denominator has, whichever is longer."""
    return max(number.numerator.bit_length(), number.denominator.bit_length()) * 3 // 10


def fits(number: Number) -> bool:
    """Says whether the number, written as a fraction, is within the limit on digits."""
    longest = max(abs(number.numerator), number.denominator)
    return longest.bit_length() <= 3 * limits.DIGITS or longest < _ten_to(limits.DIGITS)


def checked(number: Number) -> Number:
    """Returns a number that was worked out from others, or raises ValueError if it is too long."""
    if not fits(number):
        raise ValueError(f"a number {limits.TOO_LONG}")
    return number


def _too_long(word: str, most_digits: int) -> ValueError:
    return ValueError(f"{quoted(word)} has more than the limit of {most_digits:,} digits")


def parse(
    word: str, most_digits: int = limits.DIGITS, implied: ImpliedDigits | None = None
) -> Number:
    """Returns the rational that `word` spells, or raises ValueError with the cause.

    Only digits that are written out may exceed the usual limit. `implied` counts the others.
    """
    if len(word) <= _SAFE_DIGITS and word.isdigit() and word.isascii():
        return int(word)
    plain = word.replace("\N{MINUS SIGN}", "-")
    if "/" in plain and (match := re.fullmatch(_FRACTION, plain)):
        sign, top, other_sign, bottom = match.groups()
        if max(len(top), len(bottom)) > most_digits:
            raise _too_long(word, most_digits)
        if not bottom.strip("0"):
            raise ValueError(f"{quoted(word)} has a zero denominator")
        is_negative = (sign == "-") != (other_sign == "-")
        return ratio(-_integer(top) if is_negative else _integer(top), _integer(bottom))
    if match := re.fullmatch(_DECIMAL, plain):
        sign, whole, decimals, exponent_sign, exponent = match.groups("")
        # An exponent's first 12 digits are enough to refuse it.
        power = int(exponent_sign + (exponent.lstrip("0")[:12] or "0"))
        if abs(power) > limits.DIGITS + len(word):
            raise _too_long(word, limits.DIGITS)
        shift = power - len(decimals)
        if max(len(whole + decimals) + max(shift, 0), -shift) > most_digits:
            raise _too_long(word, most_digits)
        if implied:
            implied.add(abs(power))
        numerator = _integer(whole + decimals) * _ten_to(max(shift, 0))
        return ratio(-numerator if sign == "-" else numerator, _ten_to(max(-shift, 0)))
    raise ValueError(f"{quoted(word)} is not a number{_advice(plain)}")


def _advice(word: str) -> str:
    if UNDECODED in word:
        return f": {NOT_UTF_8}"
    if "," in word:
        return ": write decimals with a point, and separate numbers with spaces"
    if word.lstrip("+-").lower() in ("nan", "inf", "infinity"):
        return ": coefficients must be finite"
    return ""


def _plain(word: str) -> Number:
    """Parses the common cases quickly: a fraction, or a decimal without an exponent."""
    top, slash, bottom = word.partition("/")
    if slash:
        return ratio(int(top), int(bottom))
    whole, _, decimals = word.partition(".")
    if decimals and not decimals.isdigit():
        raise ValueError
    return ratio(int(whole + decimals), _ten_to(len(decimals)))


def parse_all(
    words: list[str], most_digits: int = limits.DIGITS, implied: ImpliedDigits | None = None
) -> list[Number]:
    text = "".join(words)
    # int() is fast, but also takes underscores and the digits of other scripts.
    if len(text) <= most_digits and text.isascii() and "_" not in text:
        try:
            return list(map(_plain if "/" in text or "." in text else int, words))
        except (ValueError, ZeroDivisionError):
            pass
    return [parse(word, most_digits, implied) for word in words]
