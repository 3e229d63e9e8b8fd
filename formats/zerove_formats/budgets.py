"""The limits on a whole input that keep a small file from causing a long wait.

Without them, a megabyte of 1e99999 would fill the memory, and a gzipped gigabyte of titles would
take an hour to skip.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import Any

from . import limits


class ImpliedDigits:
    """Adds up the digits of the long numbers that an input implies, and does not write out."""

    def __init__(self, most: int = limits.IMPLIED_DIGITS) -> None:
        self.total, self._most = 0, most

    def add(self, digits: int) -> None:
        """Counts the implied digits of one number, or raises ValueError with the cause."""
        if digits > limits.FREE_DIGITS:
            self.total += digits
            if self.total > self._most:
                raise ValueError(
                    f"exponents and powers imply more than the limit of {self._most:,} digits in"
                    " all; scale the rows, so that their numbers are nearer to 1"
                )


class ClearedDigits:
    """Adds up the digits that rows will gain when they are scaled to integers."""

    def __init__(self) -> None:
        self._total = 0

    def add(self, row: Sequence[Any]) -> None:
        """Counts the gain of one row, or raises ValueError with the cause."""
        denominators = [x.denominator for x in row if type(x) is Fraction]
        bits = list(map(int.bit_length, denominators))
        if _digits(sum(bits)) <= limits.FREE_DENOMINATOR:
            return
        common, longest = 1, max(bits)
        for denominator in set(denominators):
            common = lcm(common, denominator)
            if _digits(common.bit_length() - longest) > limits.DENOMINATOR_GROWTH:
                raise ValueError(
                    "the row's common denominator exceeds its longest denominator by more than the"
                    f" limit of {limits.DENOMINATOR_GROWTH:,} digits; use shorter denominators"
                )
        if _digits(common.bit_length()) > limits.FREE_DENOMINATOR:
            self._total += _digits(common.bit_length() * sum(map(bool, row)) - sum(bits))
            if self._total > limits.CLEARED_DIGITS:
                raise ValueError(
                    "scaling the rows to integers would add more than the limit of"
                    f" {limits.CLEARED_DIGITS:,} digits in all; use shorter denominators"
                )


def _digits(bits: int) -> int:
    return bits * 3 // 10


class SkippedLines:
    """Counts the lines that hold no data. The reader adds to `numbers` as it finds data."""

    CAUSE = (
        "titles, comments, options and blank text take more than the limit of"
        f" {limits.SKIPPED_LINES:,} lines; delete them"
    )

    def __init__(self) -> None:
        self.numbers = 0
        self._lines = 0.0

    def admits(self, length: int, is_blank: bool = False) -> bool:
        """Counts a line of this length, or some blank text. Says whether the limit still holds."""
        lines = length / limits.BLANK_LENGTH if is_blank else max(length / limits.LINE_LENGTH, 1)
        self._lines += lines
        return self._lines <= limits.SKIPPED_LINES + limits.SKIPPED_FOR_A_NUMBER * self.numbers
