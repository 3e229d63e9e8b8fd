"""The limits on a whole input that keep a small file from causing a long wait.

Without them, a megabyte of 1e99999 would fill the memory, and a gzipped gigabyte of titles would
take an hour to skip.
"""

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
