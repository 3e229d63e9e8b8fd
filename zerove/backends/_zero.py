"""`zero`: the Zero rule, compiled, threaded and pruned."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._geometry import Problem, Row
from ._batches import Range, for_python, parse
from ._tasks import TreeSearch

_SYMMETRIC_GRAIN = 2_000


class Search(TreeSearch):
    def __init__(self, problem: Problem, least_bits: int = 0, for_shards: bool = False) -> None:
        super().__init__("vertex_tree", problem, least_bits, for_shards)
        if problem.guards:  # they can leave few vertices, or bunch them
            self.measure = "size"

    def points(self, ranges: list[Range] | None = None, jobs: int | None = 1) -> Iterator[Row]:
        """The vertices in homogeneous coordinates, by default all of them."""
        ranges = self.everything if ranges is None else ranges
        return (point.homogeneous for point in parse(self.batches(for_python(False), ranges, jobs)))


class Group(NamedTuple):
    """Permutations of a problem's hyperplanes, and of infinity after them, which they fix."""

    order: int = 1
    generators: Sequence[Sequence[int]] = ()
    factors: Row = ()  # how the rows were scaled, which settles the group

    @property
    def name(self) -> str:
        """It does not depend on the generators, which may differ from one igraph to the next."""
        from hashlib import sha256

        digest = sha256(" ".join(map(hex, self.factors)).encode()).hexdigest()[:8]
        return f"order_{self.order}_{digest}"


def _symmetric(function: str, problem: Problem, group: Group, least_bits: int) -> TreeSearch:
    search = TreeSearch(function, problem, group.generators, group.order, least_bits)
    search.most_grain, search.measure = _SYMMETRIC_GRAIN, "time"
    return search


def orbit_search(problem: Problem, group: Group, least_bits: int = 0) -> TreeSearch:
    return _symmetric("orbit_tree", problem, group, least_bits)


def region_search(problem: Problem, group: Group | None = None, least_bits: int = 0) -> TreeSearch:
    if group and group.order > 1:
        return _symmetric("symmetric_region_tree", problem, group, least_bits)
    search = TreeSearch("region_tree", problem, least_bits)
    search.measure = "time"
    return search
