"""`zero`: the Zero rule, compiled, threaded and pruned."""

from __future__ import annotations

from collections.abc import Iterator

from .. import _kernel
from .._geometry import Problem, Row
from . import _tasks
from ._batches import Batches, Range, Style, for_python, parse


class Search:
    def __init__(self, problem: Problem, least_bits: int = 0, for_shards: bool = False) -> None:
        self.problem = problem
        self.tree = _kernel.make_tree(problem, least_bits, for_shards)
        self.everything: list[Range] = [([], self.tree.end)]

    def grain(self, style: Style) -> float:
        return _tasks.grain(style, self.tree.bits, len(self.problem.outputs))

    def batches(self, style: Style, ranges: list[Range], jobs: int | None) -> Batches:
        return _tasks.run(self.tree, ranges, style, self.grain(style), jobs)

    def points(self, ranges: list[Range] | None = None, jobs: int | None = 1) -> Iterator[Row]:
        """The vertices in homogeneous coordinates, by default all of them."""
        ranges = self.everything if ranges is None else ranges
        return (point.homogeneous for point in parse(self.batches(for_python(False), ranges, jobs)))
