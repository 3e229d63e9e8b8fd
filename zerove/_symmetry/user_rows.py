"""Translates between symmetries of an arrangement's own rows and the group of a search."""

from .._bridge import Group
from .._geometry import (
    Arrangement,
    GivenGroup,
    Images,
    Problem,
    Row,
    algebraic,
    dot,
    integral,
    unit,
)
from .configuration import Configuration


def configuration_of(arrangement: Arrangement, problem: Problem) -> Configuration:
    """Returns the arrangement's rows within the flat of a problem that was made from it."""
    rows = list(map(integral, arrangement.rows))
    if problem.directions:
        rows = [(0, *row[1:]) for row in rows]
    if problem.dimension < arrangement.dimension:
        axes = list(zip(*problem.outputs))
        rows = [tuple([dot(row, axis) for axis in axes]) for row in rows]
    return Configuration(rows, [unit(problem.dimension)])


def _configuration_and_points(
    arrangement: Arrangement, problem: Problem
) -> tuple[Configuration, list[Row]]:
    """Returns the arrangement's rows, and the points that the group of a search permutes.

    Those points are the problem's hyperplanes, and then the one at infinity.
    """
    if algebraic.rows_of(arrangement):
        from .field_rows import FieldRows  # It imports python-flint.

        rows = FieldRows(arrangement, problem)
        return rows.configuration, rows.points
    return configuration_of(arrangement, problem), [*problem.hyperplanes, unit(problem.dimension)]


def checked_group(given: GivenGroup, arrangement: Arrangement, problem: Problem) -> Group:
    """Returns the user's group for a search, or refuses a generator that is no symmetry."""
    configuration, points = _configuration_and_points(arrangement, problem)
    configuration.require_symmetries(given)
    return configuration.group_on(points, given.generators)


def row_generators(group: Group, arrangement: Arrangement, problem: Problem) -> list[Images]:
    """Writes the generators of a search's group as a user would give them."""
    configuration, points = _configuration_and_points(arrangement, problem)
    return configuration.generators_of(group, points)
