"""What a writer needs of a result, whether it is still being searched or is held in memory."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from .._geometry import Point, in_order
from .._support import Reading
from ..backends._batches import Batches, Path, Style, rendered


class Directions(NamedTuple):
    lines: list[Point]
    rays: list[Point]


class Part(NamedTuple):
    """Which shard a result is."""

    number: int
    total: int
    cuts: str  # a digest of the places between tasks, on which all parts must agree


class Result(ABC):
    """Vertices, with the rays and lines that go with them."""

    dimension: int
    has_directions = False  # whether there may be rays or lines
    is_part = False  # one shard of several
    truncated = False  # whether a limit has left vertices out already
    no_checkpoints: str | None = None  # the option that keeps it from being resumed
    worth_resuming = True  # whether its last batch deserves a checkpoint

    incidence = False  # whether points come with the rows through them
    row_count = 0  # how many rows there are
    at_infinity = False  # whether an .ecd has one more row, on which the directions lie
    row_names: list[list[str]] | None = None  # in groups; if None, rows go by their numbers

    @abstractmethod
    def points(self) -> Iterator[Point]: ...

    def batches(self, style: Style, start: Path | None = None, found: int = 0) -> Batches:
        """The vertices from the place `start` on, before which lie `found` of them."""
        return rendered(style, self.points())

    @property
    def lines(self) -> list[Point]:
        return []

    @property
    def rays(self) -> list[Point]:
        return []

    def directions(self, vertices: int, whole: bool = True) -> Directions:
        """Directions go only with a vertex, which another part may hold, and rays only with a
        whole result."""
        if not vertices and not self.is_part:
            return Directions([], [])
        return Directions(self.lines, self.rays if whole else [])

    def identity(self) -> tuple[str, Part | None]:
        """A digest of what was asked, and which part of it this is."""
        return "", None

    def progress(self) -> Reading:
        return 0, None

    def forewarning(self) -> str | None:
        """What a user should know before waiting for this."""
        return None


class Held(Result):
    """The vertices of `source` in memory: all of them, or the first `limit`."""

    def __init__(self, source: Result, *, limit: int | None = None) -> None:
        self._source, self._given = source, 0
        self.dimension, self.is_part = source.dimension, source.is_part
        # One vertex beyond the limit shows that some are left out.
        most = None if limit is None else min(limit + 1, sys.maxsize)
        self._keep(list(islice(source.points(), most)), limit)

    def sort(self, limit: int | None = None) -> None:
        """Puts the vertices in order, and keeps the least `limit`."""
        self._keep(in_order(self.vertices), limit)

    def _keep(self, vertices: list[Point], limit: int | None) -> None:
        self.vertices = vertices
        if limit is not None and len(vertices) > limit:
            self.truncated = True
            del vertices[limit:]

    def points(self) -> Iterator[Point]:
        return iter(self.vertices)

    def batches(self, style: Style, start: Path | None = None, found: int = 0) -> Batches:
        for batch in super().batches(style):
            yield batch
            self._given += batch.vertices

    def progress(self) -> Reading:
        """How much has been written."""
        return self._given, self._given / max(len(self.vertices), 1)

    @property
    def lines(self) -> list[Point]:
        return self._source.lines

    @property
    def rays(self) -> list[Point]:
        return self._source.rays
