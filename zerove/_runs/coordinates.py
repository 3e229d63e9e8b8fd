"""Reads, sorts and writes the rows that Python holds, whatever kind of numbers they have."""

from collections.abc import Iterable, Iterator
from typing import Any, Protocol

from .._bridge import Batch, Numbers, Style, styles
from .._geometry import Point, Row, in_order
from .._support import DOUBLE_OVERFLOW


class Coordinates(Protocol):
    """The numbers in the rows of a result."""

    number_type: str  # What the size line of an exact file calls them.

    def read_points(self, batches: Iterable[Batch]) -> Iterator[Point]:
        """Reads batches in the style `for_points`."""

    def read_values(self, batches: Iterable[Batch]) -> Iterator[Any]:
        """Reads batches in the style `for_fractions`, as the public functions give them."""

    def in_order(self, points: list[Point]) -> list[Point]:
        """Sorts points by their coordinates."""

    def render(self, style: Style, points: list[Point]) -> Batch:
        """Writes points, rays or lines, just as a search would write them."""


class RationalCoordinates:
    """Points in homogeneous integers, which the kernel writes."""

    number_type = "rational"

    def read_points(self, batches: Iterable[Batch]) -> Iterator[Point]:
        return styles.read_points(batches)

    def read_values(self, batches: Iterable[Batch]) -> Iterator[Any]:
        return styles.read_fractions(batches)

    def in_order(self, points: list[Point]) -> list[Point]:
        return in_order(points)

    def render(self, style: Style, points: list[Point]) -> Batch:
        if points and not points[0].homogeneous[0]:  # They are rays or lines.
            in_doubles = style.numbers == Numbers.DECIMAL
            points = [
                Point((_divisor(row) if in_doubles else 1, *row[1:]), incidence, size)
                for row, incidence, size in points
            ]
        return styles.render(style, points)


def _divisor(direction: Row) -> int:
    """Returns what a ray or a line must be divided by, to be written in doubles.

    The divisor is 1 if every entry fits in a double. Otherwise it is the power of two that brings
    the largest entry to about 1, or a smaller power if that one would make an entry underflow.
    """
    sizes = [abs(x) for x in direction if x]
    if max(sizes) < DOUBLE_OVERFLOW:
        return 1
    most, least = max(sizes).bit_length(), min(sizes).bit_length()
    return 1 << max(most - 1023, min(most - 1, least + 1021))
