"""Answers a query on the Zero tree, pruned to one flat of each orbit."""

from __future__ import annotations

from functools import cached_property

from .._geometry import Query
from .._support import InputError, Reporter
from ..backends._tasks import TreeSearch
from ..backends._zero import orbit_search
from . import symmetry
from .by_tree import TreeEnumeration
from .method import Method
from .questions import Question


class OrbitEnumeration(TreeEnumeration):
    """Without a group to use, it is the plain search, and each orbit is one point."""

    def __init__(self, query: Query, method: Method, reporter: Reporter) -> None:
        option = "--symmetry" if method.symmetry else "--orbits"
        if method.algo not in (None, "zero"):
            raise InputError(f"{option} works only with --algo zero, not with {method.algo}")
        super().__init__(query, method, reporter)
        self._distinct = self._problem.without_repeats()
        self.group = symmetry.group_to_use(query, self._distinct, option, reporter)
        if query.selection.orbits:
            self.has_orbits, self.noun = True, "orbit"
        elif self.group.order > 1:
            self.question = Question("total")

    @cached_property
    def search(self) -> TreeSearch:
        assert self.group
        return orbit_search(self._distinct, self.group) if self.group.order > 1 else super().search
