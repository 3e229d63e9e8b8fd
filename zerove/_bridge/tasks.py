"""Runs a compiled search on threads, in tasks of a fitting size.

A task's *grain* is the most rows that it should hold.
"""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any, Literal

from .. import _kernel
from .._geometry import Problem, Row
from .._support import cancellation, machine
from . import styles, tallies
from .batches import Batch, Batches, Range
from .styles import Numbers, Style

_MOST_THREADS = 1024
_BATCH_BYTES = 400_000  # A batch of this size is still in the cache when it is written.
_COUNT_GRAIN = 100_000  # Counting this many vertices takes a few milliseconds.


def threads(jobs: int | None) -> int:
    """Returns how many threads the option `jobs` stands for."""
    if jobs == 1:
        return 1
    return int(min(jobs or machine.cores(), machine.most_threads(), _MOST_THREADS))


def cost(style: Style, bits: int) -> float:
    """Estimates how many times slower a vertex gets when its numbers have this many bits.

    The time about doubles at 200 bits if the numbers are printed, and at 2,000 in a count.
    """
    return 1 + (bits / (2000 if style.numbers == Numbers.NONE else 200)) ** 2


def run(
    tree: _kernel.TaskTree, ranges: list[Range], style: Style, grain: float, jobs: int | None
) -> Batches:
    """Yields one batch for each task, in order. Closing the generator stops the threads."""
    # The kernel enlarges tasks that give little output. It is told to aim at half a batch, because
    # some tasks come out larger than planned.
    running = _kernel.Run(tree, ranges, style.compiled(), grain, _BATCH_BYTES // 2, threads(jobs))
    owner = os.getpid()
    try:
        while task := running.next():
            tally = tallies.parse(task.tally)
            yield Batch(task.view(), task.vertices, task.end, tally, is_checkpoint=True)
            cancellation.check_process(owner)
    finally:
        running.stop()


@dataclass(frozen=True)
class TreeSearch:
    """A search of one of the kernel's trees.

    It holds what is needed to make the tree, which is made on first use.
    """

    function: str  # The name of the kernel's function that makes the tree.
    problem: Problem
    arguments: tuple[Any, ...]  # What that function takes after the problem.
    # What the progress bar measures. The number of rows found misleads if the rows are few or
    # bunched together. Such a search measures the size of its finished subtrees, or their time.
    measure: Literal["rows", "size", "time"] = "rows"
    most_grain: float = inf  # The grain of the first tasks is at most this.

    @cached_property
    def tree(self) -> _kernel.Tree:
        tree: _kernel.Tree = getattr(_kernel, self.function)(self.problem, *self.arguments)
        return tree

    @property
    def everything(self) -> list[Range]:
        return [([], self.tree.end)]

    def grain(self, style: Style) -> float:
        """Returns a grain at which a task is short, and its output fits in one batch."""
        most = min(_COUNT_GRAIN / cost(style, self.tree.bits), self.most_grain)
        if style.numbers == Numbers.NONE:
            return most
        bytes_in_a_number = 8 if style.numbers == Numbers.BINARY else 2 + 0.5 * self.tree.bits
        return min(_BATCH_BYTES / (bytes_in_a_number * len(self.problem.outputs)), most)

    def batches(
        self,
        style: Style,
        ranges: list[Range] | None = None,
        jobs: int | None = None,
        grain: float | None = None,
    ) -> Batches:
        """Searches the ranges, or else the whole tree."""
        ranges = self.everything if ranges is None else ranges
        return run(self.tree, ranges, style, grain or self.grain(style), jobs)

    def points(self, ranges: list[Range] | None = None, jobs: int | None = 1) -> Iterator[Row]:
        """Yields what the search finds, in homogeneous coordinates."""
        batches = self.batches(styles.for_points(), ranges, jobs)
        return (point.homogeneous for point in styles.read_points(batches))
