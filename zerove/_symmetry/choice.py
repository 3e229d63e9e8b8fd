"""Decides which group a search uses, and whether the plain count runs beside it."""

import time

from .._bridge import Group, TreeSearch
from .._geometry import Arrangement
from .._runs import Engine, RunOptions, TreeEngine
from . import notes
from .race import HeadStart, PlainCount, SymmetryRace
from .user_rows import checked_group


class GroupChoice:
    """Finds the `group` for a search under `symmetry` or `orbits`, or checks the user's.

    `search` is the same search without symmetry. It may first get a short trial, and if that
    finishes it, the group is the trivial one.
    """

    def __init__(
        self, arrangement: Arrangement, search: TreeSearch, run: RunOptions, for_orbits: bool
    ) -> None:
        self._plain = plain = PlainCount(search, run.jobs)
        # All shards of a run must search the same tree, and the tasks on a cluster cannot be paused
        # to let two counts take turns. So neither may fall back on the plain count.
        self._may_count_plainly = not (for_orbits or run.shard or run.scheduler)
        if not search.problem.hyperplanes:  # The input has no rows, or its equations no solution.
            self.group = Group()
            return
        if run.group:
            self.group = checked_group(run.group, arrangement, search.problem)
            notes.used(self.group)
            return
        # A resumed run skips the trial, because its checkpoint names the group. A short search
        # skips it too, since its group is found at once and the user may want to know the order.
        if self._may_count_plainly and not run.resume and not search.problem.is_brief:
            plain.try_before_the_group()
        if plain.is_finished:
            notes.not_sought()
            self.group = Group()
            return

        began = time.monotonic()
        from . import groups  # It imports NumPy.

        self.group = groups.group_to_use(arrangement, search.problem, for_orbits)
        plain.rivals_seconds = time.monotonic() - began

    def engine(self, engine: TreeEngine) -> Engine:
        """Takes the engine that searches with the group, and lets the plain count help it."""
        if not self._may_count_plainly:
            return engine
        if self.group.order == 1:  # It is the plain search, so the trial's work is not done again.
            return HeadStart(engine, self._plain.reached)
        return SymmetryRace(engine, self._plain)
