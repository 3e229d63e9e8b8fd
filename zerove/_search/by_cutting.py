"""Answers a query for a polyhedron with the cutter, alone or in turns with the Zero tree."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import closing

from .._geometry import Point, Query
from .._support import InputError, Reading
from ..backends import _tasks
from ..backends._batches import Batches, Path, Style, for_python, parse
from ..backends._cut import Polyhedron
from ..backends._zero import Search
from .enumeration import Enumeration
from .method import Method

_FIRST_TURN = 0.2  # seconds for the cutter, before the tree is tried at all
_TREE_SHARE = 1 / 20  # of the cutter's turn: how long the tree may then go on without yield
_LONG_TURN = 1.0  # seconds, after which a tree that yields well is likely to go on
_FIRST_GRAIN = 64  # small, so that the tree's turn can end on time


class CutEnumeration(Enumeration):
    """The cutter alone."""

    no_checkpoints: str | None = "--algo cut"

    def __init__(self, query: Query, method: Method) -> None:
        if not query.selection.feasible:
            raise InputError("--algo cut finds a polyhedron, and so needs --feasible")
        method.refuse_tree_options()
        super().__init__(query, method)
        self._cell = Polyhedron(query.polyhedron, method.jobs)

    def _batches(self, style: Style, start: Path | None, found: int) -> Batches:
        self._cell.advance()
        yield from self._cell.batches(style, found)

    def _rays(self) -> list[Point]:
        self._cell.advance()
        return self._cell.rays(self.incidence)

    def progress(self) -> Reading:
        return self._cell.progress() if self._cell.is_cutting else super().progress()


class FasterEnumeration(CutEnumeration):
    """Whichever engine is faster, which is seen only by trying both."""

    no_checkpoints = None  # the tree's batches end at places, and --resume goes on from there

    def _batches(self, style: Style, start: Path | None, found: int) -> Batches:
        return self._in_turns(self._cell, lambda: self.search, style, start, found)

    def _rays(self) -> list[Point]:
        if self._cell.is_finished:
            return super()._rays()
        if not (section := self._recession_section()):
            return []
        cell = Polyhedron(section._replace(guards=[]), self.method.jobs)
        tree = section.without_repeats()
        batches = self._in_turns(cell, lambda: Search(tree), for_python(False), None, 0)
        return self._as_rays(point.homogeneous for point in parse(batches))

    def _in_turns(
        self,
        cell: Polyhedron,
        tree: Callable[[], _tasks.TreeSearch],
        style: Style,
        start: Path | None,
        found: int,
    ) -> Batches:
        """Both engines have one order. So the tree streams for as long as it yields well, and when
        the cutter has finished, that gives the rest."""
        turn, place, search = _FIRST_TURN, start or [], None
        while not cell.advance(turn, self.deadline - time.monotonic()):
            if time.monotonic() > self.deadline:
                raise TimeoutError
            search = search or tree()
            fair = _fair_seconds(search, style)
            ranges, credit = [(place, search.tree.end)], turn * _TREE_SHARE
            run = _tasks.run(search.tree, ranges, style, _FIRST_GRAIN, self.method.jobs)
            streams_from = time.monotonic() + _LONG_TURN
            with closing(run):
                while credit > 0:
                    began = time.monotonic()
                    if began > self.deadline:
                        raise TimeoutError
                    if not (batch := next(run, None)):
                        return
                    credit = min(credit + fair * batch.vertices - (time.monotonic() - began), turn)
                    place, found = batch.end or [], found + batch.vertices
                    # --resume goes on with the tree, which would be a trap after a fruitless turn.
                    self.worth_resuming = began > streams_from and credit > turn / 2
                    yield batch
            turn *= 2
        yield from cell.batches(style, found)


def _fair_seconds(search: _tasks.TreeSearch, style: Style) -> float:
    """What a vertex may cost the tree, for it to keep up with the cutter."""
    return (1e-6 + 2e-8 * search.problem.dimension**2) * _tasks.cost(style, search.tree.bits)
