"""What a user should know about an enumeration, before or after it."""

from math import comb

from .._support import duration
from ..backends._batches import COUNT
from .enumeration import Enumeration

_LONG_SECONDS = 30


def slow_polyhedron(enumeration: Enumeration, speed: float) -> str | None:
    """One cell is found by walking the arrangement, which can be far larger.

    `speed` is the method's, in threads of the kernel.
    """
    query = enumeration.query
    problem = query.selection.feasible and query.problem
    if not problem or comb(len(problem.hyperplanes), problem.dimension) < 10**7 * min(speed, 1):
        return None
    from .estimate import Estimate

    seconds = Estimate(enumeration.search, COUNT, budget=0.2).seconds / speed
    if seconds <= _LONG_SECONDS:
        return None
    return (
        f"this walks the whole arrangement, for an estimated {duration(seconds)}; --feasible is"
        " likely far faster without --algo, --shard, --resume and --scheduler"
    )


def why_empty(enumeration: Enumeration) -> str | None:
    query = enumeration.query
    selection = query.selection
    if (query.polyhedron if selection.feasible else query.problem) is None:
        return "the linearity rows have no common point; --ignore-linearity drops them"
    if selection.feasible and not enumeration.is_part:
        return f"the polyhedron {'has no vertex in the box' if selection.box else 'is empty'}"
    if selection.has_directions or enumeration.search.tree.has_root:
        return None
    if rank_lost := len(query.common_lines):
        return (
            f"no vertices: the normals have rank {query.dimension - rank_lost}, below the"
            f" dimension {query.dimension}; --essential lists the smallest flats"
        )
    return None
