"""Formulates the question for a polyhedron's vertices and rays."""

from collections.abc import Iterable
from functools import cached_property

from ..._arrangements import RationalFormulation, through_the_origin
from ..._bridge import Sought, TreeSearch, lex_search
from ..._geometry import Point, Problem, Row, negated, unit
from ..._support import sorted_in_steps


class PolyhedronFormulation(RationalFormulation):
    @cached_property
    def for_the_cutter(self) -> Problem | None:
        """The problem as the cutter takes it, in which the inequalities are no guards."""
        whole = Problem.whole(self.dimension, self.lazy_rows, self.guards)
        return whole.within(self.equations + self.lines)

    @cached_property
    def for_reverse_search(self) -> Problem:
        """The cutter's problem without opposite rows, which would multiply the bases."""
        problem = self.for_the_cutter and self.for_the_cutter.without_opposites()
        if not problem:
            return Problem.whole(self.dimension, [negated(unit(self.dimension))], [])
        return problem._replace(hyperplanes=list(problem.hyperplanes))

    @cached_property
    def lex_search(self) -> TreeSearch:
        return lex_search(self.for_reverse_search, Sought.VERTICES)

    @cached_property
    def lex_search_for_rays(self) -> TreeSearch:
        return lex_search(self.for_reverse_search, Sought.RAYS)

    @property
    def recession_section(self) -> Problem | None:
        """The polytope with one vertex on each ray of the polyhedron, or None if it has no ray."""
        return self.problem.recession() if self.problem else None

    def rays_through(self, vertices: Iterable[Row], incidence: bool) -> list[Point]:
        """Turns the vertices of `recession_section` into rays in coprime integers, sorted."""
        return self.points(sorted_in_steps(through_the_origin(vertices)), incidence)
