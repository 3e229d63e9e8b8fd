"""Formulates a question whose numbers are all rational, in coprime integers."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from .._bridge import LinearSystem, Subdivision, integer_rows
from .._geometry import (
    IntegerLayer,
    Point,
    Problem,
    Row,
    box_rows,
    common_lines,
    distinct,
    dot,
    integral,
    lazy_rows,
    meets,
    primitive,
    unit,
    unsigned,
)
from .._runs import Engine, RationalCoordinates
from .._support import sorted_in_steps
from .formulation import Formulation
from .questions import ArrangementQuestion

EMPTY_WITHIN = "the polyhedron of `within` is empty"


class RationalFormulation(Formulation):
    """No vertex is kept at which one of the `guards` is negative."""

    coordinates = RationalCoordinates()

    def __init__(self, question: ArrangementQuestion) -> None:
        super().__init__(question)
        # These are the same as `rows`. But if they came as doubles, only those that are read are
        # converted, and the cutter takes the doubles as they are.
        self.lazy_rows = integer_rows(lazy_rows(question.arrangement))
        self.equations = [self.lazy_rows[i - 1] for i in question.linearity]
        self.guards = list(map(integral, question.guards))
        self.within = LinearSystem(question.within) if question.within else None

    @cached_property
    def rows(self) -> list[Row]:
        return list(self.lazy_rows)

    @cached_property
    def common_lines(self) -> list[Row]:
        return common_lines(self.lazy_rows, self.dimension)

    @cached_property
    def flat(self) -> Problem | None:
        return Problem.whole(self.dimension, self.rows, []).within(self.equations)

    @property
    def has_constants(self) -> bool:
        return any(row[0] for row in self.lazy_rows)

    @cached_property
    def problem_with_repeats(self) -> Problem | None:
        return self._for_directions() if self.question.directions else self._for_vertices()

    def _for_vertices(self) -> Problem | None:
        if self.within and self.within.is_empty:
            return None
        hyperplanes, guards, feasible = self.rows, self.guards, self.question.feasible
        boxes = [self.question.box, self.within.bounding_box if self.within else None]
        for box in filter(None, boxes):
            # A row that misses the box becomes the constant 1, so the others keep their numbers.
            hyperplanes = [row if meets(row, box) else unit(self.dimension) for row in hyperplanes]
        if feasible:
            guards = guards + list(dict.fromkeys(self.rows))
        whole = Problem.whole(self.dimension, hyperplanes, guards)._replace(one_cell=feasible)
        return whole.within(self.equations + self.lines)

    def _for_directions(self) -> Problem | None:
        if not self.flat:
            return None
        normals = through_the_origin(self.rows)
        whole = Problem.whole(self.dimension, normals, [])._replace(directions=True)
        if len(self.common_lines) != 1 or self.lines:
            return whole.within(through_the_origin(self.equations + self.lines))
        # The normals have rank d − 1, so their common line is the only direction. The search needs
        # full rank, so it gets one more row, which is not zero on that line.
        line = whole.within(normals)
        return line._replace(hyperplanes=[*line.hyperplanes, (0, 1)]) if line else None

    @property
    def region_problem(self) -> Problem | None:
        """The distinct hyperplanes in the flat, in the order that counts regions fastest.

        They are sorted by their normals, read from the last entry to the first. The rank then grows
        slowly along the list and parallels stand together, which makes many subtrees equal.
        """

        def order(row: Row) -> tuple[Row, Row]:
            return unsigned(primitive(row[:0:-1])), row

        if not (flat := self.flat):
            return None
        return flat._replace(hyperplanes=sorted_in_steps(distinct(flat.hyperplanes), order))

    def subdivision(self, walls: bool = False) -> Subdivision:
        """Returns the regions that meet the open box and the relative interior of `within`.

        If some lines lie in all rows and all guards, the search is in the section orthogonal to
        those lines, which meets every such region.
        """
        essential, lines = self.question.essential, self.common_lines
        equations, guards = self.equations, box_rows(self.question.box or ())
        if self.within:
            equations = equations + self.within.equations
            guards = guards + self.within.strict_rows
            lines = lines and common_lines(self.rows + equations, self.dimension)
        if essential:
            section = self.common_lines
        else:
            section = lines and common_lines(guards + equations + self.rows, self.dimension)
        problem = Problem.whole(self.dimension, self.rows, guards).within(equations + section)
        # The guards are strict, so nothing is inside if one of them is zero on the whole flat.
        if not problem or not all(any(guard) for guard in problem.guards):
            return Subdivision.empty(self.dimension)._replace(with_walls=walls)
        if problem.dimension < self.dimension:  # In the whole space, each axis has length 1.
            problem = problem.with_unit_axes()
        layer = IntegerLayer.of_integers(problem.hyperplanes)
        if walls:
            problem = problem._replace(repeats=problem.without_repeats().repeats)
        return Subdivision(problem, [layer], is_pointed=essential or not lines, with_walls=walls)

    def fingerprint(self) -> str:
        question = self.question
        head = f"{self.dimension} {question.feasible:d} {question.essential:d}"
        head += "directions" * question.directions + "orbits" * question.orbits
        if question.within:
            head += f"within {2 * len(question.box or ())}"
        groups = (self.rows, self.equations, self.guards)
        return question.digest(head, [(map(hex, row) for row in rows) for rows in groups])

    def points(self, vectors: Iterable[Row], incidence: bool) -> list[Point]:
        rows = self.lazy_rows if incidence else []
        return [
            Point(vector, tuple([i for i, row in enumerate(rows) if not dot(row, vector)]))
            for vector in vectors
        ]

    def with_coordinates(self, engine: Engine, incidence: bool) -> Engine:
        return engine

    def approximate_hyperplanes(self) -> Sequence[Row]:
        return self.hyperplanes

    def approximate_points(self, points: list[Point]) -> list[Point]:
        return points

    def why_no_vertex(self) -> str | None:
        return EMPTY_WITHIN if self.within and self.within.is_empty else super().why_no_vertex()


def through_the_origin(rows: Iterable[Row]) -> list[Row]:
    """Sets the first entry of each row to 0.

    That moves a hyperplane to pass through the origin, and turns a point into a direction.
    """
    return [primitive((0, *row[1:])) for row in rows]
