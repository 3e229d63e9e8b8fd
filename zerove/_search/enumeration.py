"""A query, as one method answers it. The public functions and the commands all go through here."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from .._geometry import Point, Problem, Query, Row, primitive
from .._support import Reading
from ..backends import Counters
from ..backends._batches import (
    COUNT,
    Batches,
    Path,
    Style,
    as_fractions,
    for_python,
    parse,
    read_fractions,
)
from ..backends._zero import Search
from .result import Result

if TYPE_CHECKING:
    from .shards import Shard


class Method(NamedTuple):
    """How to search. Only a shard changes which vertices are found."""

    algo: str = "zero"
    jobs: int | None = None
    scheduler: str | None = None
    shard: Shard | None = None


class Enumeration(Result):
    """A method says how it finds the vertices, and those of the section of the recession cone."""

    def __init__(self, query: Query, method: Method) -> None:
        self.query, self.method = query, method
        self.dimension, self.has_directions = query.dimension, query.selection.has_directions
        self.incidence, self.row_count = query.incidence, len(query.rows)
        self.at_infinity = any(row[0] for row in query.rows)
        self.counters = Counters()
        self._reached: tuple[int, Path | None] = (0, None)

    @abstractmethod
    def _batches(self, style: Style, start: Path | None) -> Batches: ...

    @abstractmethod
    def _vertices_of(self, section: Problem) -> Iterable[Row]: ...

    @cached_property
    def search(self) -> Search:
        """The Zero tree. Estimates use it, whichever method runs."""
        problem = self._problem
        return Search(problem.without_repeats() if self.incidence else problem)

    @property
    def _problem(self) -> Problem:
        return self.query.problem or Problem.whole(self.dimension, [], [])

    def batches(self, style: Style, start: Path | None = None, found: int = 0) -> Batches:
        for batch in self._batches(style, start):
            found += batch.vertices
            self._reached = found, batch.end
            yield batch

    def points(self) -> Iterator[Point]:
        return parse(self.batches(for_python(self.incidence)))

    def fractions(self) -> Iterator[Any]:
        """Tuples of Fractions, each paired with its rows from 1 if the query asks for those."""
        return read_fractions(self.batches(as_fractions(self.incidence)))

    def count(self) -> int:
        return sum(batch.vertices for batch in self.batches(COUNT))

    def progress(self) -> Reading:
        return self._reached[0], None

    @cached_property
    def lines(self) -> list[Point]:
        return self.query.with_incidence(self.query.lines)

    @cached_property
    def rays(self) -> list[Point]:
        """The polyhedron's extreme rays, if it is not empty. Sorted, in coprime integers."""
        selection, problem = self.query.selection, self.query.problem
        section = selection.feasible and not selection.box and problem and problem.recession()
        points = self._vertices_of(section) if section else []
        return self.query.with_incidence(sorted(primitive((0, *p[1:])) for p in points))
