"""`zero`: the Zero rule, compiled, threaded and pruned."""

from __future__ import annotations

import os
from collections.abc import Iterator

from .. import _kernel
from .._geometry import Problem, Row
from ._batches import BINARY, NONE, Batch, Batches, Range, Style, for_python, parse

MOST_JOBS = 1024
_BATCH_BYTES = 400_000  # still in the cache when it is written
_COUNT_GRAIN = 100_000  # a few milliseconds


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Search:
    def __init__(self, problem: Problem, least_bits: int = 0, for_shards: bool = False) -> None:
        self.problem = problem
        self.tree = _kernel.make_tree(*problem, least_bits, for_shards)
        self.everything: list[Range] = [([], self.tree.end)]

    def cost(self, style: Style) -> float:
        """Roughly how many times dearer than in machine words a vertex is."""
        return 1 + (self.tree.bits / (2000 if style.numbers == NONE else 200)) ** 2

    def grain(self, style: Style) -> float:
        """How many vertices a task should hold at most."""
        if style.numbers == NONE:
            return _COUNT_GRAIN / self.cost(style)
        coordinate = 8 if style.numbers == BINARY else 2 + 0.5 * self.tree.bits
        size = _BATCH_BYTES / (coordinate * len(self.problem.outputs))
        return min(size, _COUNT_GRAIN / self.cost(style))

    def batches(self, style: Style, ranges: list[Range], jobs: int | None) -> Batches:
        threads = min(jobs or cores(), MOST_JOBS)
        size = self.grain(style), _BATCH_BYTES
        run = _kernel.Run(self.tree, ranges, style.compiled(), *size, threads)
        try:
            while batch := run.next():
                yield Batch(batch.view(), batch.vertices, batch.end)
        finally:
            run.stop()

    def points(self, ranges: list[Range] | None = None, jobs: int | None = 1) -> Iterator[Row]:
        """The vertices in homogeneous coordinates, by default all of them."""
        ranges = self.everything if ranges is None else ranges
        return (point.homogeneous for point in parse(self.batches(for_python(False), ranges, jobs)))
