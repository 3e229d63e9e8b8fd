"""What a writer needs of a result, whether it is still being searched or is held in memory."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from .._geometry import Point, in_order
from .._support import Reading, plural
from ..backends._batches import (
    COUNT,
    Batches,
    Path,
    Style,
    Tally,
    added,
    for_python,
    parse,
    rendered,
    whole,
)
from ..backends._zero import Group
from .questions import Question


class Directions(NamedTuple):
    lines: list[Point]
    rays: list[Point]


class Part(NamedTuple):
    """Which shard a result is."""

    number: int
    total: int
    cuts: str  # a digest of the places between tasks, on which all parts must agree


class Position(NamedTuple):
    """A place in a search, and what lies before it."""

    place: Path | None
    found: int
    tally: Tally


START = Position(None, 0, ())


class Result(ABC):
    """Vertices, with the rays and lines that go with them. Or directions, or regions."""

    kind = "vertex"  # of each point: or "direction", or "region"
    noun = "vertex"  # what they are called: the same, or "orbit"
    question = Question()  # what a count prints
    reached = START  # by the batches so far

    dimension: int
    has_directions = False  # whether there may be rays or lines
    truncated = False  # whether a limit has left vertices out already
    no_checkpoints: str | None = None  # the option that keeps it from being resumed
    worth_resuming = True  # whether its last batch deserves a checkpoint

    group: Group | None = None  # if symmetry was asked for
    has_orbits = False  # whether points come with the sizes of their orbits

    incidence = False  # whether points come with the rows through them
    row_count = 0  # how many rows there are
    at_infinity = False  # whether an .ecd has one more row, on which the directions lie
    row_names: list[list[str]] | None = None  # in groups; if None, rows go by their numbers

    @abstractmethod
    def batches(self, style: Style, since: Position = START) -> Batches: ...

    def points(self) -> Iterator[Point]:
        return parse(self.batches(for_python(self.incidence, self.has_orbits)))

    def totals(self) -> tuple[int, Tally]:
        """Of a whole search: how many it finds, and its tally."""
        for _ in self.batches(COUNT):
            pass
        return self.reached.found, whole(self.reached.tally)

    def count(self) -> int:
        return int(self.question.number(*self.totals()))

    def answer(self, reached: Position) -> str:
        """What a count prints. A shard's answer is its share, which may be a fraction."""
        tally = reached.tally if self.is_part else whole(reached.tally)
        return self.question.text(reached.found, tally)

    @property
    def unit(self) -> str:
        return plural(self.noun)

    @property
    def is_part(self) -> bool:
        """Whether it is one shard of several."""
        return False

    @property
    def part(self) -> Part | None:
        return None

    @property
    def fingerprint(self) -> str:
        """A digest of what was asked."""
        return ""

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

    def progress(self) -> Reading:
        _, found, tally = self.reached
        return found if self.question.answer == "found" else max(int(sum(tally)), 0), None

    def why_empty(self) -> str | None:
        """What a user should know if nothing was found."""
        return None

    def forewarning(self) -> str | None:
        """What a user should know before waiting for this."""
        return None


class Searched(Result):
    """Keeps track of how far its batches have come."""

    @abstractmethod
    def _batches(self, style: Style, start: Path | None, found: int) -> Batches: ...

    def batches(self, style: Style, since: Position = START) -> Batches:
        _, found, tally = self.reached = since
        for batch in self._batches(style, since.place, found):
            found, tally = found + batch.vertices, added(tally, batch.tally)
            self.reached = Position(batch.end, found, tally)
            yield batch


class Held(Result):
    """The vertices of `source` in memory: all of them, or the first `limit`."""

    def __init__(self, source: Result, *, limit: int | None = None) -> None:
        self._source, self._given = source, 0
        self.dimension = source.dimension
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

    def batches(self, style: Style, since: Position = START) -> Batches:
        for batch in rendered(style, self.points()):
            yield batch
            self._given += batch.vertices

    def progress(self) -> Reading:
        """How much has been written."""
        return self._given, self._given / max(len(self.vertices), 1)

    @property
    def is_part(self) -> bool:
        return self._source.is_part

    @property
    def lines(self) -> list[Point]:
        return self._source.lines

    @property
    def rays(self) -> list[Point]:
        return self._source.rays
