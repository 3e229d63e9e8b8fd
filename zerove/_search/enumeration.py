"""A query, as one method answers it. The public functions and the commands all go through here."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, Any

from .._geometry import Point, Problem, Query, Row, primitive
from .._support import InputError, Reading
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
from .result import Part, Result

if TYPE_CHECKING:
    from .shards import Shard


class Method:
    """How to search. Only a shard changes which vertices are found."""

    def __init__(
        self,
        algo: str | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        shard: Shard | None = None,
        resume: bool = False,
    ) -> None:
        self.algo, self.jobs, self.scheduler = algo, jobs, scheduler
        self.shard, self.resume = shard, resume

    def refuse_tree_options(self) -> None:
        for option, given in (("--shard", self.shard), ("--scheduler", self.scheduler)):
            if given:
                raise InputError(f"{option} works only with --algo zero, not with {self.algo}")


class Enumeration(Result):
    """A method says how it finds the vertices and the rays."""

    deadline = inf  # on the monotonic clock. A method that is silent for long raises TimeoutError.

    def __init__(self, query: Query, method: Method) -> None:
        self.query, self.method = query, method
        self.dimension, self.has_directions = query.dimension, query.selection.has_directions
        self.incidence, self.row_count = query.incidence, len(query.rows)
        self.at_infinity = any(row[0] for row in query.rows)
        self.counters = Counters()
        self._reached: tuple[int, Path | None] = (0, None)

    @abstractmethod
    def _batches(self, style: Style, start: Path | None, found: int) -> Batches: ...

    @abstractmethod
    def _rays(self) -> list[Point]: ...

    @cached_property
    def search(self) -> Search:
        """The Zero tree. Estimates use it, whichever method runs."""
        problem = self._problem
        return Search(problem.without_repeats() if self.incidence else problem)

    @property
    def _problem(self) -> Problem:
        return self.query.problem or Problem.whole(self.dimension, [], [])

    def batches(self, style: Style, start: Path | None = None, found: int = 0) -> Batches:
        for batch in self._batches(style, start, found):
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

    def identity(self) -> tuple[str, Part | None]:
        return self.query.fingerprint, None

    def progress(self) -> Reading:
        return self._reached[0], None

    @cached_property
    def lines(self) -> list[Point]:
        return self.query.with_incidence(self.query.lines)

    @cached_property
    def rays(self) -> list[Point]:
        """The polyhedron's extreme rays, if it is not empty. Sorted, in coprime integers."""
        selection = self.query.selection
        return self._rays() if selection.feasible and not selection.box else []

    def _recession_section(self) -> Problem | None:
        """The polytope whose vertices are the rays, if there can be any."""
        return self.query.problem and self.query.problem.recession()

    def _as_rays(self, vertices: Iterable[Row]) -> list[Point]:
        return self.query.with_incidence(sorted(primitive((0, *p[1:])) for p in vertices))
