"""Translates between symmetries of an arrangement's own rows and the group of a search."""

from .._bridge import Group
from .._geometry import Arrangement, GivenGroup, Images, Problem, Row, dot, integral, unit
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


def _points(problem: Problem) -> list[Row]:
    """Returns what the group of a search permutes: the hyperplanes, and the one at infinity."""
    return [*problem.hyperplanes, unit(problem.dimension)]


def checked_group(given: GivenGroup, arrangement: Arrangement, problem: Problem) -> Group:
    """Returns the user's group for a search, or refuses a generator that is no symmetry."""
    configuration = configuration_of(arrangement, problem)
    configuration.require_symmetries(given)
    return configuration.group_on(_points(problem), given.generators)


def row_generators(group: Group, arrangement: Arrangement, problem: Problem) -> list[Images]:
    """Writes the generators of a search's group as a user would give them."""
    return configuration_of(arrangement, problem).generators_of(group, _points(problem))
