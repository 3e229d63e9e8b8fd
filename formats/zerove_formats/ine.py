"""Writes H-representations (.ine)."""

from collections.abc import Iterator, Sequence

from . import matrix
from .numbers import Number


def lines(
    rows: Sequence[Sequence[Number]],
    dimension: int,
    comment: str = "",
    linearity: Sequence[int] = (),
) -> Iterator[bytes]:
    """Yields the text of an .ine file of these rows, in pieces."""
    heading = f"H-representation\n{matrix.linearity_line(linearity)}"
    return matrix.lines(heading, rows, dimension + 1, comment)
