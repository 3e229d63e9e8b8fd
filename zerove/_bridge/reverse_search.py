"""Lexicographic reverse search, which lists a polyhedron's vertices, rays or facets as a stream."""

from enum import IntEnum

from .._geometry import Problem
from .tasks import TreeSearch

_FIRST_GRAIN = 64  # A basis can take milliseconds, so the first tasks are small.


class Sought(IntEnum):
    """What the search lists. kernel/reverse_search/trees.hpp describes each."""

    VERTICES = 0
    RAYS = 1
    CORNERS = 2
    FACETS = 3


def lex_search(problem: Problem, sought: Sought, least_bits: int = 0) -> TreeSearch:
    """Takes the hyperplanes as inequalities. `least_bits` lets a test force wider arithmetic."""
    return TreeSearch("lex_tree", problem, (int(sought), least_bits), "time", _FIRST_GRAIN)
