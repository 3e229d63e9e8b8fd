"""The largest input that is accepted. docs/reference/formats.md states these limits."""

from typing import NamedTuple

ROWS = 1_000_000
DIMENSION = 500
ENTRIES = 20_000_000
DIGITS = 100_000
BYTES = 1 << 30

# These limit algebraic numbers. docs/guides/algebraic.md states them.
DEGREE = 64  # The degree of the field. The regular 59-gon needs 58, and no smaller polygon more.
POWER = 1_000
NESTING = 50
NUMBERS_IN_AN_EXPRESSION = 2_000
PRIME_BITS = 10_000

TOO_LONG = f"has more than the limit of {DIGITS:,} digits"


class Orientation(NamedTuple):
    """Says whether a table's rows or its columns become the rows of the output.

    Each of those also gains `extra` entries, such as the 1 before a point.
    """

    is_transposed: bool = False
    extra: int = 0

    def excess(self, rows: int, columns: int) -> str | None:
        """Names the limit that a table of this shape would exceed, if any."""
        if self.is_transposed:
            rows, columns = columns, rows
        return excess(rows, columns + self.extra)


def excess(rows: int, width: int) -> str | None:
    """Names the limit that a matrix of this size exceeds, or returns None if it exceeds none."""
    if width - 1 > DIMENSION:
        return f"more than the limit of {DIMENSION} dimensions"
    if rows > ROWS:
        return f"more than the limit of {ROWS:,} rows"
    if rows * width > ENTRIES:
        return f"more than the limit of {ENTRIES:,} entries"
    return None
