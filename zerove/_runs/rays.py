"""The rays of a polyhedron, which follow its vertices. They are held in a list, or searched for."""

from contextlib import closing
from functools import cached_property
from typing import Protocol

from .._bridge import COUNT, START, Batches, Style, styles
from .._geometry import Point
from .._support import Reading, report
from .coordinates import RationalCoordinates
from .engine import Engine


class Rays(Protocol):
    is_empty: bool  # Whether it is known without a search that there is no ray.

    @property
    def count(self) -> int: ...

    @property
    def points(self) -> list[Point]:
        """All rays in coprime integers, each with a 0 in front."""

    def batches(self, style: Style) -> Batches: ...

    def progress(self) -> Reading:
        """Says how far `batches` has come."""


class ListedRays:
    def __init__(self, points: list[Point]) -> None:
        self.points, self.count, self.is_empty = points, len(points), not points

    def batches(self, style: Style) -> Batches:
        yield RationalCoordinates().render(style, self.points)

    def progress(self) -> Reading:
        return self.count, None


class SearchedRays:
    """Runs an engine whenever the rays are needed, so that writing them holds none in memory.

    The engine gives each ray as a point with the denominator 1. `points` reads them in `style`.
    """

    is_empty = False

    def __init__(self, engine: Engine, style: Style) -> None:
        self._engine, self._style = engine, style
        self._reached = START
        self._count: int | None = None  # It is known once a search has finished.

    @property
    def count(self) -> int:
        if self._count is not None:
            return self._count
        with report.progress(self.progress, unit="rays"):
            return sum(batch.found for batch in self.batches(COUNT))

    @cached_property
    def points(self) -> list[Point]:
        with report.progress(self.progress, unit="rays"):
            found = styles.read_points(self.batches(self._style))
            return [Point((0, *row[1:]), incidence) for row, incidence, _ in found]

    def batches(self, style: Style) -> Batches:
        self._reached = START
        with closing(self._engine.batches(style, START)) as batches:
            for batch in batches:
                self._reached = self._reached.after(batch)
                yield batch
        self._count = self._reached.found

    def progress(self) -> Reading:
        return self._engine.progress(self._reached)
