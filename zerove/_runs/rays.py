"""The rays of a polyhedron, which follow its vertices. They are held in a list, or searched for."""

from collections.abc import Iterator
from contextlib import closing
from functools import cached_property
from typing import Protocol

from .._bridge import COUNT, START, Batch, Style, styles
from .._geometry import Point
from .._support import report
from .coordinates import RationalCoordinates
from .engine import Engine


class Rays(Protocol):
    @property
    def count(self) -> int: ...

    @property
    def points(self) -> list[Point]:
        """All rays in coprime integers, each with a 0 in front."""

    def batches(self, style: Style) -> Iterator[Batch]: ...


class ListedRays:
    def __init__(self, points: list[Point]) -> None:
        self.points, self.count = points, len(points)

    def batches(self, style: Style) -> Iterator[Batch]:
        yield RationalCoordinates().render(style, self.points)


class SearchedRays:
    """Runs an engine for each use, so that writing the rays holds none of them.

    The engine gives each ray as a point with the denominator 1. `style` is that of `points`.
    """

    def __init__(self, engine: Engine, style: Style) -> None:
        self._engine, self._style = engine, style
        self._reached = START

    @cached_property
    def count(self) -> int:
        return sum(batch.found for batch in self.batches(COUNT))

    @cached_property
    def points(self) -> list[Point]:
        found = styles.read_points(self.batches(self._style))
        return [Point((0, *row[1:]), incidence) for row, incidence, _ in found]

    def batches(self, style: Style) -> Iterator[Batch]:
        self._reached = START
        with (
            report.progress(lambda: self._engine.progress(self._reached), unit="rays"),
            closing(self._engine.batches(style, START)) as batches,
        ):
            for batch in batches:
                self._reached = self._reached.after(batch)
                yield batch
