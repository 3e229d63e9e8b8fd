"""A query, as one method answers it. The public functions and the commands all go through here."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property
from math import inf
from typing import Any

from .._geometry import Point, Problem, Query, Row, primitive
from ..backends import Counters
from ..backends._batches import (
    as_fractions,
    read_fractions,
)
from ..backends._tasks import TreeSearch
from ..backends._zero import Search
from . import advice
from .method import Method
from .result import Searched


class Enumeration(Searched):
    """A method says how it finds the vertices and the rays."""

    deadline = inf  # on the monotonic clock. A method that is silent for long raises TimeoutError.

    def __init__(self, query: Query, method: Method) -> None:
        self.query, self.method = query, method
        self.dimension, self.has_directions = query.dimension, query.selection.has_directions
        self.incidence, self.row_count = query.incidence, len(query.rows)
        self.at_infinity = any(row[0] for row in query.rows)
        self.counters = Counters()
        if query.selection.directions:
            self.kind = self.noun = "direction"

    @abstractmethod
    def _rays(self) -> list[Point]: ...

    @cached_property
    def search(self) -> TreeSearch:
        """The Zero tree. Estimates use it, whichever method runs."""
        problem = self._problem
        return Search(problem.without_repeats() if self.incidence else problem)

    @property
    def _problem(self) -> Problem:
        return self.query.problem or Problem.whole(self.dimension, [], [])

    def fractions(self) -> Iterator[Any]:
        """Tuples of Fractions, each paired with its rows from 1 if the query asks for those."""
        return read_fractions(self.batches(as_fractions(self.incidence)))

    @property
    def fingerprint(self) -> str:
        return self.query.fingerprint

    def why_empty(self) -> str | None:
        return advice.why_empty(self.query, self.is_part, lambda: self.search.tree.has_root)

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
