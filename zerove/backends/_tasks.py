"""Runs the tasks of either engine on threads."""

import os

from .. import _kernel
from ._batches import BINARY, NONE, Batch, Batches, Range, Style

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
            yield Batch(batch.view(), batch.vertices, batch.end)
    finally:
        running.stop()
