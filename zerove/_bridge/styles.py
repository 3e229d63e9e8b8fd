"""Styles say how the kernel writes a row. The readers here turn rows back into Python values."""

import json
import os
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import Any, NamedTuple, Self

from .. import _kernel
from .._geometry import Flat, Point, Region
from .._support import InputError
from .batches import Batch

_SIGN_VALUES = bytes.maketrans(b"+0-", b"\x01\x00\xff")  # As signed bytes, these are 1, 0 and −1.


class Numbers(IntEnum):
    """How a coordinate is written. The values are those of kernel/text/style.hpp."""

    NONE = 0  # Nothing is written, and the rows are only counted.
    EXACT = 1  # A fraction in lowest terms.
    DECIMAL = 2  # The shortest text of the nearest double.
    BINARY = 3  # The eight bytes of the nearest double.
    HEX = 4  # The denominator and the numerators in hexadecimal, not reduced.


class Style(NamedTuple):
    """The strings around the numbers of a row, which is written as

        [before_signs +-0 before_bounded true] open y1 between y2 …
        [before_rows i1 between_rows i2 …] [before_size 12] close

    A part in brackets is left out if its `before_bounded`, `before_rows` or `before_size` is empty.
    The parts are a region's signs, the input rows through a point, and the size of its orbit.
    A flat has its rank in place of coordinates, and `between` and its Möbius value after its rows.
    """

    numbers: Numbers
    open: str = ""
    between: str = ""
    close: str = ""
    before_rows: str = ""
    between_rows: str = ""
    row_names: tuple[str, ...] = ()  # If it is empty, the input rows go by their numbers from 1.
    before_size: str = ""
    before_signs: str = ""
    before_bounded: str = ""

    def for_orbits_of_one(self) -> Self:
        """Writes the size 1 as fixed text. The vector code can print only rows without a size."""
        size = f"{self.before_size}1" if self.before_size else ""
        return self._replace(before_size="", close=size + self.close)

    def compiled(self) -> _kernel.Style:
        # Every search needs a style, so this is the one place that checks ZEROVE_SIMD.
        if (path := os.environ.get("ZEROVE_SIMD")) and path not in _kernel.vector_paths():
            known = ", ".join(_kernel.vector_paths())
            raise InputError(f"on this processor, ZEROVE_SIMD must be one of {known}")
        return _kernel.Style(*self)


COUNT = Style(Numbers.NONE)
REGIONS = Style(Numbers.EXACT, "\t", " ", "\n\t", before_bounded="\t")  # For `read_regions`.
REGION_ORBITS = REGIONS._replace(before_size=" ")


def render(style: Style, points: list[Point]) -> Batch:
    """Writes points that Python holds, just as a compiled search would write them."""
    if style.numbers == Numbers.NONE:
        return Batch(b"", len(points))
    return Batch(_kernel.render(style.compiled(), points), len(points))


def for_points(incidence: bool = False, orbits: bool = False) -> Style:
    """Returns the style that `read_points` reads."""
    before_rows = ":" if incidence else ""
    before_size = ";" if orbits else ""
    return Style(Numbers.HEX, "", " ", "\n", before_rows, " ", before_size=before_size)


def read_points(batches: Iterable[Batch]) -> Iterator[Point]:
    for batch in batches:
        for line in bytes(batch.data).splitlines():
            point, _, size = line.partition(b";")
            coordinates, _, rows = point.partition(b":")
            yield Point(
                tuple([int(x, 16) for x in coordinates.split()]),
                tuple([int(i) - 1 for i in rows.split()]) if rows else (),
                int(size) if size else 1,
            )


def for_fractions(incidence: bool = False, orbits: bool = False) -> Style:
    """Returns the style that `read_fractions` reads. An orbit's size follows the coordinates."""
    before_rows = ":" if incidence else ""
    before_size = " " if orbits else ""
    return Style(Numbers.EXACT, "", " ", "\n", before_rows, " ", before_size=before_size)


def read_fractions(batches: Iterable[Batch]) -> Iterator[Any]:
    """Yields tuples of Fractions. With incidence, each is paired with its rows, numbered from 1."""
    for batch in batches:
        yield from _kernel.read_fractions(bytes(batch.data))


def read_regions(batches: Iterable[Batch]) -> Iterator[Region]:
    for batch in batches:
        # In the style REGIONS, each region has three fields: its signs, `bounded` and its point.
        fields = bytes(batch.data).split(b"\t")
        points = _kernel.read_fractions(b"".join(fields[2::3]))
        for signs, bounded, point in zip(fields[::3], fields[1::3], points):
            values = memoryview(signs.translate(_SIGN_VALUES)).cast("b")
            yield Region(tuple(values), bounded == b"true", point)


def for_flats(orbits: bool) -> Style:
    """Returns the style that `read_flats` reads. Each row is an array in JSON, and a comma."""
    return Style(Numbers.EXACT, "[", "],", "],\n", ",[", ",", before_size="," if orbits else "")


def read_flats(batches: Iterable[Batch], orbits: bool) -> Iterator[Any]:
    """Yields each Flat. With `orbits`, it is paired with the size of its orbit."""
    for batch in batches:
        arrays = json.loads(b"[" + bytes(batch.data).removesuffix(b",\n") + b"]")
        flats = [Flat(array[0], tuple(array[1]), array[2]) for array in arrays]
        yield from zip(flats, [array[3] for array in arrays]) if orbits else flats


def read_region_orbits(batches: Iterable[Batch]) -> Iterator[tuple[Region, int]]:
    """Reads the style REGION_ORBITS, in which an orbit's size is one more coordinate."""
    for signs, bounded, point in read_regions(batches):
        yield Region(signs, bounded, point[:-1]), int(point[-1])
