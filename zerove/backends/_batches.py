"""How vertices leave a backend: as batches of bytes, in the style that was asked for."""

import os
from collections.abc import Generator, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from .. import _kernel
from .._geometry import Point
from .._support import InputError

NONE, EXACT, DECIMAL, BINARY, HEX = range(5)  # as in kernel/text/style.hpp

_RENDERED_TOGETHER = 2000

Path = list[int]  # a place in the compiled search; see kernel/run/range.hpp
Range = tuple[Path, Path]


class Style(NamedTuple):
    """open y1 between y2 … [before_rows i1 between_rows i2 …] close"""

    numbers: int
    open: str = ""
    between: str = ""
    close: str = ""
    before_rows: str = ""
    between_rows: str = ""
    row_names: tuple[str, ...] = ()  # in place of numbers; only `render` knows of them

    def compiled(self) -> _kernel.Style:
        """The kernel does nothing without a style, so its one setting is checked here."""
        if (path := os.environ.get("ZEROVE_SIMD")) and path not in _kernel.vector_paths():
            known = ", ".join(_kernel.vector_paths())
            raise InputError(f"here, ZEROVE_SIMD must be one of {known}")
        return _kernel.Style(*self[:-1])


COUNT = Style(NONE)


class Batch(NamedTuple):
    data: bytes | memoryview
    vertices: int
    end: Path | None = None  # where a search could go on from


Batches = Generator[Batch, None, None]


def render(style: Style, points: list[Point]) -> Batch:
    if style.numbers == NONE:
        return Batch(b"", len(points))
    if not style.row_names:
        return Batch(_kernel.render(style.compiled(), points), len(points))
    bare = render(style._replace(before_rows="", close="\n", row_names=()), points)
    rows = [
        f"{start}{style.before_rows}"
        f"{style.between_rows.join(style.row_names[i] for i in point.incidence)}{style.close}"
        for start, point in zip(bytes(bare.data).decode().splitlines(), points)
    ]
    return Batch("".join(rows).encode(), len(points))


def rendered(style: Style, points: Iterator[Point]) -> Batches:
    while some := list(islice(points, _RENDERED_TOGETHER)):
        yield render(style, some)


def for_python(incidence: bool) -> Style:
    """The style that `parse` reads."""
    return Style(HEX, "", " ", "\n", ":" * incidence, " ")


def as_fractions(incidence: bool) -> Style:
    """The style that `read_fractions` reads."""
    return Style(EXACT, "", " ", "\n", ":" * incidence, " ")


def read_fractions(batches: Iterable[Batch]) -> Iterator[Any]:
    """Tuples of Fractions, each paired with its rows from 1 if the style has those."""
    for batch in batches:
        yield from _kernel.read_fractions(bytes(batch.data))


def parse(batches: Iterable[Batch]) -> Iterator[Point]:
    for batch in batches:
        for line in bytes(batch.data).splitlines():
            coordinates, _, rows = line.partition(b":")
            yield Point(
                tuple([int(x, 16) for x in coordinates.split()]),
                tuple([int(i) - 1 for i in rows.split()]),
            )
