"""Disjoint parts of a search that need no communication."""

from __future__ import annotations

from itertools import pairwise
from math import comb
from typing import NamedTuple

from .._geometry import Problem
from ..backends._batches import Path, Range
from ..backends._tasks import TreeSearch
from ..backends._zero import Search

MOST = 100_000


class Shard(NamedTuple):
    number: int  # from 1
    total: int

    def plan(self, problem: Problem) -> tuple[list[Range], str]:
        """This shard's ranges, and a digest of the cuts that all shards must agree on.

        Stored checkpoints depend on these cuts: to change them needs a new checkpoint version.
        """
        from hashlib import sha256

        places = [[], *_cuts(problem, max(min(512 * self.total, 1 << 15), 8 * self.total))]
        ranges = [task for i, task in enumerate(pairwise(places)) if self._owns(i)]
        return ranges, sha256(repr(places).encode()).hexdigest()[:16]

    def deal(self, search: TreeSearch) -> tuple[list[Range], str]:
        """The same for every tree but that of all vertices. See Tree::deal in the kernel."""
        ranges, depth = search.tree.deal(self.number - 1, self.total)
        return ranges, f"depth_{depth}"

    def _owns(self, task: int) -> bool:
        """Tasks are dealt like cards, each round from another seat, lest a rhythm favour one."""
        deal, seat = divmod(task, self.total)
        first = (deal * 0x9E3779B97F4A7C15 % 2**64) * self.total >> 64
        return (seat + first) % self.total == self.number - 1


def _cuts(problem: Problem, wanted: int) -> list[Path]:
    """At least `wanted` tasks if the tree has so many lines. The bound may be far too high."""
    tree = Search(problem, for_shards=True).tree
    grain = min(comb(len(problem.hyperplanes), problem.dimension), 10**280) / wanted
    while True:
        ends = tree.task_ends([], tree.end, grain, 64 * wanted)
        if len(ends) >= wanted or grain < 1:
            return ends if ends[-1] == tree.end else [*ends, tree.end]
        grain /= min(max(wanted / len(ends), 2), 16)
