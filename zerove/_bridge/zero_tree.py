"""The searches of the Zero tree: for vertices, orbits and flats, and to count regions and faces.

In each of them, `least_bits` lets a test force wider arithmetic than the numbers need. A problem
with a `prime` is searched modulo that prime, and its vertices are then given by their paths.
"""

from enum import IntEnum
from typing import Literal

from .._geometry import Problem
from .groups import Group
from .tasks import TreeSearch

_SYMMETRIC_GRAIN = 2_000  # An orbit costs far more than a vertex, so the first tasks are small.


class ModularGoal(IntEnum):
    """What a search modulo a prime finds. kernel/flats/modular/trees.hpp describes each."""

    VERTICES = 0
    REGIONS = 1
    FACES = 2


def modular_search(problem: Problem, goal: ModularGoal, for_shards: bool = False) -> TreeSearch:
    """Searches a problem modulo its `prime`."""
    measure: Literal["size", "time"] = "size" if goal is ModularGoal.VERTICES else "time"
    return TreeSearch("modular_tree", problem, (int(goal), for_shards), measure)


def vertex_search(problem: Problem, least_bits: int = 0, for_shards: bool = False) -> TreeSearch:
    """Finds the vertices.

    With `for_shards`, the tree has none of the shortcuts that came after the first release. Shards
    are planned on that tree, so that all releases cut a search at the same places.
    """
    if problem.prime:
        return modular_search(problem, ModularGoal.VERTICES, for_shards)
    # Guards may leave only a few vertices, all in one part of the tree. Their number is then no
    # measure of progress.
    return TreeSearch(
        "vertex_tree", problem, (least_bits, for_shards), "size" if problem.guards else "rows"
    )


def _with_group(
    function: str, goal: ModularGoal, problem: Problem, group: Group, least_bits: int
) -> TreeSearch:
    """Searches the tree that `function` makes, or modulo a prime the one with this `goal`."""
    arguments: tuple[object, ...] = (group.generators, group.order, least_bits)
    if problem.prime:
        function, arguments = "modular_symmetric_tree", (int(goal), group.generators, group.order)
    return TreeSearch(function, problem, arguments, "time", _SYMMETRIC_GRAIN)


def orbit_search(problem: Problem, group: Group, least_bits: int = 0) -> TreeSearch:
    """Finds one vertex of each orbit. The tally is the sum of the orbits' sizes."""
    return _with_group("orbit_tree", ModularGoal.VERTICES, problem, group, least_bits)


def region_search(problem: Problem, group: Group | None = None, least_bits: int = 0) -> TreeSearch:
    """Counts regions without listing them. The tally is `b` of the characteristic `Polynomial`."""
    if group and group.order > 1:
        return _with_group("symmetric_region_tree", ModularGoal.REGIONS, problem, group, least_bits)
    if problem.prime:
        return modular_search(problem, ModularGoal.REGIONS)
    return TreeSearch("region_tree", problem, (least_bits,), "time")


def face_search(problem: Problem, group: Group | None = None, least_bits: int = 0) -> TreeSearch:
    """Counts faces. The tally holds the faces, the bounded ones and the flats, by codimension."""
    if group and group.order > 1:
        arguments = (group.generators, group.order, least_bits)
        return TreeSearch("symmetric_face_tree", problem, arguments, "time", _SYMMETRIC_GRAIN)
    if problem.prime:
        return modular_search(problem, ModularGoal.FACES)
    return TreeSearch("face_tree", problem, (least_bits,), "time")


def flat_search(
    problem: Problem, rank: int | None = None, group: Group | None = None, least_bits: int = 0
) -> TreeSearch:
    """Finds the flats, or those of one rank.

    With a group, it finds one of each orbit, and the tally is the sum of the orbits' sizes.
    """
    only = -1 if rank is None else min(rank, problem.dimension + 1)
    if not group:
        return TreeSearch("flat_tree", problem, ((), 0, only, least_bits), "size")
    arguments = (group.generators, group.order, only, least_bits)
    return TreeSearch("flat_tree", problem, arguments, "time", _SYMMETRIC_GRAIN)
