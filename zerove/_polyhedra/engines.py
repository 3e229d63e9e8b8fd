"""The engines for one polyhedron: the cutter, the cutter in turns with the Zero tree, and cdd."""

import time
from collections.abc import Callable
from contextlib import closing
from functools import cached_property

from .._bridge import (
    Batches,
    PolyhedronCutter,
    Position,
    Style,
    TreeSearch,
    cost,
    styles,
)
from .._geometry import Point, dot
from .._support import Reading, sorted_in_steps
from ..backends import _cdd
from .formulation import PolyhedronFormulation

_FIRST_TURN = 0.2  # The cutter gets this many seconds before the tree is tried at all.
_TREE_SHARE = 1 / 20  # The tree's turn starts with a credit of this share of the cutter's turn.
_LONG_TURN = 1.0  # A tree that has kept up for this many seconds is likely to go on doing so.
_FIRST_GRAIN = 64  # The tree's first tasks are small, so that its turn can end on time.


class CutterEngine:
    """Cuts out the whole polyhedron, and then gives its vertices."""

    def __init__(self, cutter: PolyhedronCutter) -> None:
        self._cutter = cutter

    def batches(self, style: Style, since: Position) -> Batches:
        self._cutter.advance()
        yield from self._cutter.batches(style, since.found)

    def progress(self, reached: Position) -> Reading:
        return _progress(self._cutter, reached)


class RaceEngine:
    """Lets the cutter and the Zero tree take turns, since only trying shows which is faster.

    Both give the vertices in the same order. So the tree's vertices are passed on as they come, and
    when the cutter has finished, it gives the rest. The cutter's turn doubles in each round.
    """

    def __init__(
        self, cutter: PolyhedronCutter, make_search: Callable[[], TreeSearch], jobs: int | None
    ) -> None:
        self._cutter, self._make_search, self._jobs = cutter, make_search, jobs

    @cached_property
    def _search(self) -> TreeSearch:
        return self._make_search()

    def batches(self, style: Style, since: Position) -> Batches:
        turn = _FIRST_TURN
        reached = since
        while not self._cutter.advance(turn):
            for batch in self._turn_of_the_tree(style, reached, turn):
                reached = reached.after(batch)
                yield batch
            if (reached.place or []) >= self._search.tree.end:  # The tree has finished first.
                return
            turn *= 2
        yield from self._cutter.batches(style, reached.found)

    def _turn_of_the_tree(self, style: Style, since: Position, cutters_turn: float) -> Batches:
        """Yields the tree's batches until its credit of time is spent.

        Each vertex that the tree finds adds to its credit the time that the cutter would need for
        that vertex. So the turn goes on for as long as the tree is the faster of the two.
        """
        search = self._search
        credit = cutters_turn * _TREE_SHARE
        earned_by_a_vertex = _cutters_seconds_per_vertex(search, style)
        ranges = [(since.place or [], search.tree.end)]
        long_from = time.monotonic() + _LONG_TURN
        with closing(search.batches(style, ranges, self._jobs, _FIRST_GRAIN)) as batches:
            while credit > 0:
                began = time.monotonic()
                if not (batch := next(batches, None)):
                    return
                spent = time.monotonic() - began
                credit = min(credit + earned_by_a_vertex * batch.found - spent, cutters_turn)
                # A resumed run uses only the tree, so save a checkpoint only if the tree is fast.
                does_well = began > long_from and credit > cutters_turn / 2
                yield batch._replace(is_checkpoint=does_well)

    def progress(self, reached: Position) -> Reading:
        return _progress(self._cutter, reached)


def _progress(cutter: PolyhedronCutter, reached: Position) -> Reading:
    return cutter.progress() if cutter.is_cutting else (reached.found, None)


def _cutters_seconds_per_vertex(search: TreeSearch, style: Style) -> float:
    """Estimates the time that the cutter needs for a vertex. The tree must beat it to keep up."""
    return (1e-6 + 2e-8 * search.problem.dimension**2) * cost(style, search.tree.bits)


class CddEngine:
    """Hands a polyhedron to cdd as it is. One call then gives both its vertices and its rays."""

    def __init__(self, formulation: PolyhedronFormulation, incidence: bool) -> None:
        _cdd.require_pycddlib()
        self._formulation, self._incidence = formulation, incidence

    @cached_property
    def _answer(self) -> _cdd.CddAnswer:
        formulation = self._formulation
        return _cdd.polyhedron(formulation.dimension, formulation.rows, formulation.equations)

    def batches(self, style: Style, since: Position) -> Batches:
        if self._formulation.problem:
            guards = self._formulation.guards
            inside = [v for v in self._answer.vertices if all(dot(row, v) >= 0 for row in guards)]
            yield styles.render(style, self._formulation.points(inside, self._incidence))

    def progress(self, reached: Position) -> Reading:
        return reached.found, None

    def rays(self) -> list[Point]:
        rays = sorted_in_steps(self._answer.rays) if self._formulation.problem else []
        return self._formulation.points(rays, self._incidence)
