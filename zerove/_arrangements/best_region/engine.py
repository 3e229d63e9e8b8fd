"""The engine that keeps the best candidate of a search, and then writes its region."""

from contextlib import closing
from operator import sub

from ..._bridge import START, Batch, Batches, Cone, Position, Style, Subdivision
from ..._geometry import Row, unit
from ..._runs import Limited, RunOptions, TreeEngine
from ..._support import Reading, counted, report
from .methods import Candidate, Method

_MOST_SPLIT = 4  # Above this dimension, a region may have too many corners to find them all.


class BestEngine:
    """Gives one region, after batches without rows that carry the checkpoints.

    The tally of a batch is what it changes in the best candidate. So the tally of a position is the
    best candidate before it, and a checkpoint or a part stores that like any other tally.
    """

    def __init__(self, method: Method, subdivision: Subdivision, run: RunOptions) -> None:
        self._method, self._subdivision, self._run = method, subdivision, run
        self._plan = run.shard.plan(method.search((), run.shard)) if run.shard else None
        self.part = self._plan.part if self._plan else None
        self._searching: TreeEngine | None = None

    def batches(self, style: Style, since: Position) -> Batches:
        method, run = self._method, self._run
        best: Candidate = since.tally
        self._searching = TreeEngine(method.search(best, run.shard), run, self._plan)
        with closing(self._searching.batches(method.style, since)) as batches:
            for batch in batches:
                change: Candidate = ()
                if (found := method.least_in(batch)) and (not best or found < best):
                    change, best = tuple(map(sub, found, best)) or found, found
                yield Batch(b"", 0, batch.end, change, batch.is_checkpoint)
        if best:
            with report.progress(phase="finding a point in the region"):
                row = self._written(method.sides(best), style)
            report.status(f"the best region{' of this shard' * bool(run.shard)} has {_signs(best)}")
            yield row

    def _written(self, sides: list[Row], style: Style) -> Batch:
        """Writes the first region of the list in which all these rows are positive.

        There are several only if a row is as often given as its opposite. They cost the same.
        """
        problem = self._subdivision.problem
        guards, by_programs = [*problem.guards, *sides], problem.dimension > _MOST_SPLIT
        if not by_programs:  # The splitter's point is more central, but it needs few guards.
            cone = Cone([unit(problem.dimension), *guards], problem.dimension + 1)
            guards = [guards[i - 1] for i in cone.facets(self._run.jobs) if i]
        problem = problem._replace(guards=guards)
        inside = self._subdivision._replace(problem=problem, by_programs=by_programs)
        first = Limited(TreeEngine(inside.region_search(), RunOptions(jobs=1)), 1)
        with closing(first.batches(style, START)) as batches:
            return next(Batch(bytes(batch.data), 1) for batch in batches if batch.found)

    def progress(self, reached: Position) -> Reading:
        share = self._searching.progress(reached)[1] if self._searching else None
        return f"the best so far has {_signs(reached.tally)}" if reached.tally else "", share


def _signs(candidate: Candidate) -> str:
    return counted(candidate[0], "negative sign")
