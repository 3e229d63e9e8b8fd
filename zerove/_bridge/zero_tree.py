"""The searches of the Zero tree: for vertices, orbits and flats, and to count regions and faces.

In each of them, `least_bits` lets a test force wider arithmetic than the numbers need. A problem
with a `prime` is searched modulo that prime, and its vertices are then given by their paths.
"""

import json
from collections.abc import Sequence
from enum import IntEnum
from hashlib import sha256
from typing import Literal, NamedTuple

from .. import _kernel
from .._geometry import Problem, Row
from .tasks import TreeSearch

_SYMMETRIC_GRAIN = 2_000  # An orbit costs far more than a vertex, so the first tasks are small.


class ModularGoal(IntEnum):
    """What a search modulo a prime finds. kernel/flats/modular/trees.hpp describes each."""

    VERTICES = 0
    REGIONS = 1
    FACES = 2


class Group(NamedTuple):
    """A group of symmetries. Its generators permute the positions of a problem's hyperplanes.

    Each generator has one more position at its end, for the hyperplane at infinity, and fixes it.
    """

    order: int = 1
    generators: Sequence[Sequence[int]] = ()
    factors: Row = ()  # The group is that of the hyperplanes' rows times these factors.
    is_given: bool = False  # Whether the user has chosen it.

    @property
    def name(self) -> str:
        """Identifies the group in stored files. Generators that were found vary with igraph."""
        if self.is_given:
            digest = sha256(json.dumps(self.generators).encode()).hexdigest()[:32]
            return f"order_{self.order}_given_{digest}"
        digest = sha256(" ".join(map(hex, self.factors)).encode()).hexdigest()[:8]
        return f"order_{self.order}_{digest}"


def group_order(generators: Sequence[Sequence[int]], base: Sequence[int] | None = None) -> int:
    """Returns the order of a permutation group. It is faster with a `base`.

    That is a set of points that no element but the identity fixes all of.
    """
    if not generators:
        return 1
    points = len(generators[0])
    return _kernel.group_order(points, generators, range(points) if base is None else base)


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
