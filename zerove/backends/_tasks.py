"""Runs the tasks of either engine on threads."""

import os
from math import inf
from typing import Any

from .. import _kernel
from .._geometry import Problem
from ._batches import BINARY, NONE, Batch, Batches, Range, Style, read_tally

_MOST_JOBS = 1024
_BATCH_BYTES = 400_000  # still in the cache when it is written. Tasks that grow aim at half.
_COUNT_GRAIN = 100_000  # a few milliseconds


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def threads(jobs: int | None) -> int:
    return min(jobs or cores(), _MOST_JOBS)


def cost(style: Style, bits: int) -> float:
    """Roughly how many times dearer than in machine words a vertex is."""
    return 1 + (bits / (2000 if style.numbers == NONE else 200)) ** 2


def grain(style: Style, bits: int, width: int) -> float:
    """How many vertices a task should hold at most."""
    most = _COUNT_GRAIN / cost(style, bits)
    coordinate = 8 if style.numbers == BINARY else 2 + 0.5 * bits
    return most if style.numbers == NONE else min(_BATCH_BYTES / (coordinate * width), most)


def run(
    tree: _kernel.TaskTree, ranges: list[Range], style: Style, grain: float, jobs: int | None
) -> Batches:
    running = _kernel.Run(tree, ranges, style.compiled(), grain, _BATCH_BYTES // 2, threads(jobs))
    try:
        while batch := running.next():
            yield Batch(batch.view(), batch.vertices, batch.end, read_tally(batch.tally))
    finally:
        running.stop()


class TreeSearch:
    """The tree that one of the kernel's functions makes. `recipe` makes it again elsewhere."""

    most_grain = inf  # of the first tasks
    measure = "results"  # of progress. Where those are few or uneven, it is "size" or "time".

    def __init__(self, function: str, problem: Problem, *arguments: Any) -> None:
        self.recipe, self.problem = (function, problem, *arguments), problem
        self.tree: _kernel.Tree = getattr(_kernel, function)(problem, *arguments)
        self.everything: list[Range] = [([], self.tree.end)]

    def grain(self, style: Style) -> float:
        return min(grain(style, self.tree.bits, len(self.problem.outputs)), self.most_grain)

    def batches(self, style: Style, ranges: list[Range], jobs: int | None) -> Batches:
        return run(self.tree, ranges, style, self.grain(style), jobs)
