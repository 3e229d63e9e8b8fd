"""The compiled search for a region of the least cost."""

from collections.abc import Hashable
from dataclasses import dataclass

from .._geometry import Problem, Row, unit
from .batches import Path
from .tasks import TreeSearch


@dataclass(frozen=True)
class _SharedSearch(TreeSearch):
    """The tasks of one tree share what they have found, and Dask's workers keep equal searches.

    So the search names its shard, which then never misses a region because of another shard.
    """

    shard: Hashable = None


def best_search(
    rows: list[Row],
    weights: list[int],
    known: tuple[int, Path],
    shard: Hashable = None,
    least_bits: int = 0,
) -> TreeSearch:
    """Searches the regions of some linear forms, as kernel/flats/best/trees.hpp describes."""
    width = len(rows[0])
    problem = Problem(width, [(0, *row) for row in rows], [], [unit(width)])
    arguments = (weights, known, least_bits)
    return _SharedSearch("best_region_tree", problem, arguments, "size", shard=shard)
