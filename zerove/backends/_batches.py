"""How vertices leave a backend: as batches of bytes, in the style that was asked for."""

import os
import sys
from collections.abc import Generator, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from zerove_formats import numbers

from .. import _kernel
from .._geometry import Point
from .._support import CheckFailed, InputError

NONE, EXACT, DECIMAL, BINARY, HEX = range(5)  # as in kernel/text/style.hpp

_RENDERED_TOGETHER = 2000

Path = list[int]  # a place in the compiled search; see kernel/run/range.hpp
Range = tuple[Path, Path]


# What a task adds to a search's totals, beyond the number of its results. Its tree says what.
Tally = tuple[Any, ...]


class Style(NamedTuple):
    """The strings around a point's numbers, as in kernel/text/style.hpp."""

    numbers: int
    open: str = ""
    between: str = ""
    close: str = ""
    before_rows: str = ""
    between_rows: str = ""
    row_names: tuple[str, ...] = ()
    before_size: str = ""
    before_signs: str = ""
    before_bounded: str = ""

    def compiled(self) -> _kernel.Style:
        """The kernel does nothing without a style, so its one setting is checked here."""
        if (path := os.environ.get("ZEROVE_SIMD")) and path not in _kernel.vector_paths():
            known = ", ".join(_kernel.vector_paths())
            raise InputError(f"here, ZEROVE_SIMD must be one of {known}")
        return _kernel.Style(*self)


COUNT = Style(NONE)


class Batch(NamedTuple):
    data: bytes | memoryview
    vertices: int
    end: Path | None = None  # where a search could go on from
    tally: Tally = ()


Batches = Generator[Batch, None, None]


def read_tally(text: str) -> Tally:
    return tuple(numbers.parse_all(text.split(), sys.maxsize)) if text else ()


def added(a: Tally, b: Tally) -> Tally:
    return tuple([x + y for x, y in zip(a, b, strict=True)]) if a and b else a or b


def whole(tally: Tally) -> Tally:
    """The tally of a whole search. Its tasks may give fractions, and those must have cancelled."""
    if any(x.denominator != 1 for x in tally):
        raise CheckFailed("check failed: the shares of this count do not add up to whole numbers")
    return tuple([int(x) for x in tally])


def render(style: Style, points: list[Point]) -> Batch:
    if style.numbers == NONE:
        return Batch(b"", len(points))
    return Batch(_kernel.render(style.compiled(), points), len(points))


def rendered(style: Style, points: Iterator[Point]) -> Batches:
    while some := list(islice(points, _RENDERED_TOGETHER)):
        yield render(style, some)


def for_python(incidence: bool, orbits: bool = False) -> Style:
    """The style that `parse` reads."""
    return Style(HEX, "", " ", "\n", ":" * incidence, " ", before_size=";" * orbits)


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
            point, _, size = line.partition(b";")
            coordinates, _, rows = point.partition(b":")
            yield Point(
                tuple([int(x, 16) for x in coordinates.split()]),
                tuple([int(i) - 1 for i in rows.split()]),
                int(size or 1),
            )
