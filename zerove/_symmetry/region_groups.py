"""Finds the group that acts on an arrangement's regions. Unlike that of its vertices, it has signs.

It permutes the *sides* of the distinct hyperplanes: side 2i is the positive one of hyperplane i,
and side 2i + 1 the negative one.
"""

from collections.abc import Sequence
from math import lcm

from .._bridge import Group, SideGroup
from .._geometry import (
    Arrangement,
    GivenGroup,
    Problem,
    Row,
    distinct,
    dot,
    inverse,
    negated,
    primitive,
    unit,
)
from .._support import InputError
from . import notes
from .coordinates import BasisCoordinates, Scalars
from .lengths import squared_lengths
from .user_rows import configuration_of

_MOST_HYPERPLANES = 5_000  # The search keeps a number for each pair of them.


def region_group(arrangement: Arrangement, problem: Problem, given: GivenGroup | None) -> Group:
    """Finds the group or checks the user's, and reports its order. `problem` has all rows."""
    problem = problem._replace(hyperplanes=distinct(problem.hyperplanes))
    configuration, found = configuration_of(arrangement, problem), Group()
    vectors = [*problem.hyperplanes, unit(problem.dimension)]
    if given:
        configuration.require_symmetries(given)
        generators = given.generators
    else:
        from . import groups  # It imports NumPy.

        found = groups.find_for_orbits(arrangement, problem)
        generators = configuration.generators_of(found, vectors)
    if not generators:
        group = Group()
    elif len(problem.hyperplanes) > _MOST_HYPERPLANES:
        raise InputError(f"orbits of regions have a limit of {_MOST_HYPERPLANES:,} hyperplanes")
    else:
        sides = [side for row in vectors for side in (row, negated(row))]
        group = configuration.group_on(sides, generators)
    group = group._replace(factors=found.factors, is_given=bool(given))
    notes.used(group)
    return group


def side_group(group: Group, problem: Problem, needs_a_form: bool) -> SideGroup:
    """Returns a `region_group` of this problem with all that the kernel needs to know of it."""
    hyperplanes = distinct(problem.hyperplanes)
    sides = {negated(row): 2 * i + 1 for i, row in enumerate(problem.hyperplanes)}
    sides |= {row: 2 * i for i, row in enumerate(problem.hyperplanes)}
    form = _invariant_form(hyperplanes, group.generators) if needs_a_form else []
    return SideGroup(
        hyperplanes, [sides[row] for row in hyperplanes], group.generators, group.order, form
    )


def _invariant_form(hyperplanes: list[Row], generators: Sequence[Sequence[int]]) -> list[Row]:
    """Returns Q⁻¹ for Q = Σ v·vᵀ, with the rows v at lengths that the group keeps.

    The group keeps that form's cosines. The result is empty if the squares of such lengths cannot
    be rational.
    """
    fixed = unit(len(hyperplanes[0]) - 1)
    images = [
        tuple([(1 + side // 2) * (-1) ** (side % 2) for side in permutation[:-2:2]])
        for permutation in generators
    ]
    squares = squared_lengths(BasisCoordinates(hyperplanes, [fixed], Scalars()), images)
    if squares is None:
        return []
    scale = lcm(*[x.denominator for x in squares])
    weights = primitive([int(x * scale) for x in squares])
    axes = list(zip(*hyperplanes, fixed))
    weighted = [[w * x for w, x in zip(weights, axis)] for axis in axes]
    return inverse([tuple([dot(a, b) for b in axes]) for a in weighted])
