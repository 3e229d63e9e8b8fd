"""The engines for one polyhedron: the cutter, reverse search, and cdd."""

from collections.abc import Callable
from contextlib import closing
from functools import cached_property

from ..._bridge import (
    Batch,
    Batches,
    Numbers,
    PolyhedronCutter,
    Position,
    Style,
    TreeSearch,
    styles,
)
from ..._geometry import Point, dot
from ..._runs import RunOptions, TreeEngine
from ..._support import Reading, sorted_in_steps
from ...backends import _cdd
from .formulation import PolyhedronFormulation

SAFE_BITS = 1000  # The quotient of two integers with fewer bits is far from a double's limits.


class CutterEngine:
    """Cuts out the whole polyhedron, and then gives its vertices."""

    def __init__(self, cutter: PolyhedronCutter) -> None:
        self._cutter = cutter

    def batches(self, style: Style, since: Position) -> Batches:
        self._cutter.advance()
        yield from self._cutter.batches(style, since.found)

    def progress(self, reached: Position) -> Reading:
        return self._cutter.progress() if self._cutter.is_cutting else (reached.found, None)


class LexEngine(TreeEngine):
    """Runs reverse search, on threads or on Dask, whole or as one shard."""

    def __init__(self, search: TreeSearch, run: RunOptions) -> None:
        plan = run.shard.plan(search) if run.shard else None
        if plan:  # The prefix keeps `merge` from joining these parts with those of the Zero tree.
            plan = plan._replace(part=plan.part._replace(cuts=f"lex_{plan.part.cuts}"))
        super().__init__(search, run, plan)


class CornerEngine(LexEngine):
    """Runs reverse search for rays or facets, whose integers may be too long for doubles.

    If they are, and doubles are asked for, `render` scales and writes them in place of the kernel.
    It gets each as a point with the denominator 1.
    """

    def __init__(
        self, search: TreeSearch, run: RunOptions, render: Callable[[Style, list[Point]], Batch]
    ) -> None:
        super().__init__(search, run)
        self._render = render

    def batches(self, style: Style, since: Position) -> Batches:
        in_doubles = style.numbers in (Numbers.DECIMAL, Numbers.BINARY)
        if not in_doubles or self.search.tree.bits < SAFE_BITS:
            yield from super().batches(style, since)
            return
        with closing(super().batches(styles.for_points(bool(style.before_rows)), since)) as batches:
            for batch in batches:
                points = list(styles.read_points([batch]))
                yield batch._replace(data=self._render(style, points).data)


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
