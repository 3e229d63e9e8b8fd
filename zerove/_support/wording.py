"""Phrases numbers, times and sizes for messages."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor, log10

_SECONDS_IN = {"years": 31_557_600, "days": 86_400, "h": 3600, "min": 60}
_BYTES_IN = {"PB": 10**15, "TB": 10**12, "GB": 10**9, "MB": 10**6, "kB": 10**3}
_IRREGULAR_PLURALS = {
    "vertex": "vertices",
    "entry": "entries",
    "dictionary": "dictionaries",
    "polyhedron": "polyhedra",
}
_ROUNDS_TO_ONE = 0.9995  # With three digits, this much of a unit is shown as 1.


def about(name: str, message: str) -> str:
    """Puts the name of an input file before a message, if there is a file."""
    return f"{name}: {message}" if name else message


def plural(noun: str) -> str:
    return _IRREGULAR_PLURALS.get(noun, noun + "s")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else plural(noun)}"


def listed(noun: str, numbers: Sequence[int]) -> str:
    """Returns a phrase such as "row 2" or "rows 1, 2 and 5"."""
    *first, last = map(str, numbers)
    return f"{plural(noun)} {', '.join(first)} and {last}" if first else f"{noun} {last}"


def printable(text: str) -> str:
    """Replaces what cannot be shown, such as the undecodable bytes of a file's name."""
    return "".join(c if c.isprintable() else "?" for c in text)


def abridged(number: int | Fraction) -> str:
    """Writes a rational of any size in a few characters. One that is rounded starts with "≈"."""
    top, bottom = abs(number.numerator), number.denominator
    if top < 10**7 and bottom < 10**4:
        return str(number)
    exponent = floor(log10(top) - log10(bottom))
    scaled = number / Fraction(10) ** exponent  # It is about 1 to 10 in size, so a double holds it.
    mantissa, carry = f"{float(scaled):.5e}".split("e")
    is_exact = Fraction(f"{mantissa}e{carry}") == scaled
    exponent += int(carry)
    if -5 < exponent < 6:
        text = f"{float(f'{mantissa}e{exponent}'):g}"
    else:
        text = f"{float(mantissa):g}e{exponent}"
    return text if is_exact else f"≈{text}"


def _three_digits(value: float) -> str:
    """Rounds to three significant digits. Only a billion or more gets an exponent."""
    rounded = float(f"{value:.3g}")
    if rounded >= 1e9:
        return f"{rounded:.3g}"
    return f"{rounded:,.6f}".rstrip("0").rstrip(".")


def duration(seconds: float) -> str:
    for unit, length in _SECONDS_IN.items():
        if seconds >= 2 * length:
            return f"{_three_digits(seconds / length)} {unit}"
    if seconds >= _ROUNDS_TO_ONE:
        return f"{_three_digits(seconds)} s"
    return f"{_three_digits(seconds * 1000)} ms"


def size(octets: float) -> str:
    for unit, length in _BYTES_IN.items():
        if octets >= _ROUNDS_TO_ONE * length:
            return f"{_three_digits(octets / length)} {unit}"
    return f"{octets:.0f} B"
