"""What a user should know about a search: before it, meanwhile, or after it."""

import os
from collections.abc import Callable, Iterator
from math import comb

from .._geometry import Problem, Query
from .._support import MissingExtra, Reporter, duration
from ..backends._batches import COUNT
from ..backends._tasks import TreeSearch

NO_FLAT = "the linearity rows have no common point; --ignore-linearity drops them"

_LONG_SECONDS = 30
_FINDING_SECONDS = 10
WORTH_SYMMETRY = 60  # seconds


def slow_polyhedron(query: Query, search: Callable[[], TreeSearch], speed: float) -> str | None:
    """One cell is found by walking the arrangement, which can be far larger.

    `speed` is the method's, in threads of the kernel.
    """
    problem = query.selection.feasible and query.problem
    if not problem or comb(len(problem.hyperplanes), problem.dimension) < 10**7 * min(speed, 1):
        return None
    from .estimate import Estimate

    seconds = Estimate(search(), COUNT, budget=0.2).seconds / speed
    if seconds <= _LONG_SECONDS:
        return None
    return (
        f"this walks the whole arrangement, for an estimated {duration(seconds)}; --feasible is"
        " likely far faster without --algo, --shard, --resume and --scheduler"
    )


def suggest_symmetry(
    query: Query, problem: Problem, seconds: float, option: str, reporter: Reporter
) -> None:
    """`seconds` is the estimate for the plain search, which must not suffer for a mere note. So a
    helper process looks for the group, and takes its libraries' memory with it."""
    from .._support import child

    note = f"note: this takes an estimated {duration(seconds)}, and the rows"
    try:
        orders = list(child.stream(_useful_order, query, problem, timeout=_FINDING_SECONDS))
    except MissingExtra:
        reporter.note(f"{note} may have symmetries: try {option}, with the 'symmetry' extra")
        return
    except Exception:  # too costly, too slow, or no memory
        return
    gain = "gives the same answer" if option == "--symmetry" else "and 'count --symmetry' finish"
    for order in orders:
        reporter.note(f"{note} have {order:,} symmetries: {option} {gain} far sooner")


def _useful_order(query: Query, problem: Problem) -> Iterator[int]:
    """Runs in the helper, where a library's last words are of no use to anyone."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    from . import symmetry

    group = symmetry.find(query, problem.without_repeats())
    if symmetry.saves_time(group, problem):
        yield group.order


def why_empty(query: Query, is_part: bool, has_root: Callable[[], bool]) -> str | None:
    selection = query.selection
    if (query.polyhedron if selection.feasible else query.problem) is None:
        return NO_FLAT
    if selection.feasible and not is_part:
        return f"the polyhedron {'has no vertex in the box' if selection.box else 'is empty'}"
    if selection.has_directions or has_root() or not query.common_lines:
        return None
    d = query.dimension
    low = f"the normals have rank {d - len(query.common_lines)}, below"
    if selection.directions:
        return f"no directions: {low} d - 1 = {d - 1}; --essential takes a section"
    return f"no vertices: {low} the dimension {d}; --essential lists the smallest flats"


def none_bounded(query: Query) -> str | None:
    if query.selection.essential or not query.common_lines:
        return None
    rank = query.dimension - len(query.common_lines)
    return (
        f"no region is bounded: the normals have rank {rank}, below the dimension"
        f" {query.dimension}; --essential takes a section"
    )
