"""The two shapes in which vertices travel: batches of ready bytes, and exact points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from . import _kernel
from ._linear import Row

if TYPE_CHECKING:
    from fractions import Fraction

NONE, EXACT, DECIMAL, BINARY, HEX = range(5)  # as in kernel/style.hpp

Path = list[int]  # a place in the compiled search; see kernel/range.hpp
Range = tuple[Path, Path]


class Style(NamedTuple):
    """open y1 between y2 … [before_rows i1 between_rows i2 …] close"""

    numbers: int
    open: str = ""
    between: str = ""
    close: str = ""
    before_rows: str = ""
    between_rows: str = ""

    def compiled(self) -> _kernel.Style:
        return _kernel.Style(*self)


COUNT = Style(NONE)


class Batch(NamedTuple):
    data: bytes | memoryview
    vertices: int
    end: Path | None = None  # where a search could go on from


class Point(NamedTuple):
    """A denominator and the numerators, not always in lowest terms. A direction has 0 in front."""

    homogeneous: Row
    incidence: Row = ()  # rows from 0


def fractions(homogeneous: Row) -> tuple[Fraction, ...]:
    from fractions import Fraction

    denominator = homogeneous[0] or 1
    return tuple([Fraction(x, denominator) for x in homogeneous[1:]])


def render(style: Style, points: list[Point]) -> Batch:
    if style.numbers == NONE:
        return Batch(b"", len(points))
    return Batch(_kernel.render(style.compiled(), points), len(points))


def for_python(incidence: bool) -> Style:
    """The style that `parse` reads."""
    return Style(HEX, "", " ", "\n", ":" * incidence, " ")


def parse(batches: Iterable[Batch]) -> Iterator[Point]:
    for batch in batches:
        for line in bytes(batch.data).splitlines():
            coordinates, _, rows = line.partition(b":")
            yield Point(
                tuple([int(x, 16) for x in coordinates.split()]),
                tuple([int(i) - 1 for i in rows.split()]),
            )
