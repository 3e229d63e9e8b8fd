"""The largest input that is accepted. docs/reference/formats.md states these limits."""

from typing import NamedTuple

ROWS = 1_000_000
DIMENSION = 500
ENTRIES = 20_000_000
DIGITS = 100_000
DIGITS_IN_A_RESULT = 4_000_000
DIGITS_IN_A_TOLERANCE = 1_000
TOKENS = 100_000  # The numbers, names and signs in a line of equations.
BYTES = 1 << 30

# A number *implies* the digits that an exponent or a power gives it, and that are not written out.
IMPLIED_DIGITS = 2_000_000  # The sum for all numbers that imply more than FREE_DIGITS.
FREE_DIGITS = 400  # No double has a greater exponent.

# Each row is multiplied by its common denominator, which lengthens its entries.
DENOMINATOR_GROWTH = 30_000  # The digits that it may have beyond the row's longest denominator.
CLEARED_DIGITS = 200_000_000  # The digits that the entries of all rows may gain together.
FREE_DENOMINATOR = 1_000  # A row does not count if its common denominator has no more digits.

# A file may have this many lines without data, and a few more for each number in its rows.
SKIPPED_LINES = 100_000
SKIPPED_FOR_A_NUMBER = 5
LINE_LENGTH = 100  # A longer line counts as several.
BLANK_LENGTH = 1_000  # This much blank text counts as one line.

# These limit algebraic numbers. docs/guides/algebraic.md states them.
DEGREE = 64  # The degree of the field. The regular 59-gon needs 58, and no smaller polygon more.
POWER = 1_000
NESTING = 50
NUMBERS_IN_AN_EXPRESSION = 2_000
PRIME_BITS = 10_000  # This also limits the bits of a root, times the degree.
ROOT_WORK = 3_000_000  # The bits of a root, times the cube of the degree.
FIELD_BITS = 300_000  # The bits of a root's coefficients, as a polynomial in the field's generator.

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
