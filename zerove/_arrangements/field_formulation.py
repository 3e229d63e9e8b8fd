"""Formulates a question with algebraic numbers, as problems modulo a prime with the same flats."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from zerove_formats.algebraic import show

from .._fields import Reduction, Vector, linear
from .._geometry import Point, Problem, Row, algebraic, box_rows, unit
from .._runs import Engine
from .._support import InputError, report
from .field_vertices import FieldCoordinates, FieldEngine, Solver, nearest_doubles
from .formulation import Formulation
from .questions import ArrangementQuestion

_DRAWING_BITS = 64


class FieldFormulation(Formulation):
    """The rows of a question in a number field, and modulo a prime.

    `values`, `guards` and `lines` are in `field`. `rows`, `equations` and the problems are in
    residues, which tell only what is zero, equal or dependent.
    """

    def __init__(self, question: ArrangementQuestion) -> None:
        super().__init__(question)
        self.written = tuple(map(tuple, algebraic.as_written(question.arrangement)))
        own = algebraic.rows_of(question.arrangement)
        if not own or (question.within and algebraic.rows_of(question.within.hyperplanes)):
            own = algebraic.AlgebraicRows((*self.written, *question.guards))
        self._evaluation, self.field = own.evaluation, own.evaluation.field
        self.values = own.values[: len(self.written)]
        self.guards = own.evaluation.rows(question.guards)
        self.coordinates = FieldCoordinates(self.field)

    @cached_property
    def _reduction(self) -> Reduction:
        try:
            with report.progress(phase="finding a prime"):
                return Reduction(self.field, self.values, self._evaluation.conductor)
        except InputError as error:
            raise InputError(self.question.about(str(error))) from None

    @cached_property
    def rows(self) -> list[Row]:
        """The residues, scaled so that the rows of one hyperplane are equal."""
        return [tuple(linear.monic(self._reduction, row)) for row in self._reduction.rows]

    @property
    def has_constants(self) -> bool:
        return any(row[0] for row in self.values)

    @cached_property
    def common_lines(self) -> list[Row]:
        field = self.field
        lines = linear.null_space(field, (row[1:] for row in self.values), self.dimension)
        return [(field.zero, *field.primitive(line)) for line in lines]

    def _restricted(self, rows: list[Row], equations: list[Row]) -> Problem | None:
        """Restricts these residues to the flat of the equations. Returns None if that is empty."""
        residues = self._reduction
        chart = linear.null_space(residues, equations, self.dimension + 1)
        if not chart or not chart[0][0]:
            return None
        if equations:
            rows = [tuple([linear.dot(residues, row, axis) for axis in chart]) for row in rows]
        monic = [tuple(linear.monic(residues, row)) for row in rows]  # Repeats are then equal.
        problem = Problem.whole(len(chart) - 1, monic, [])
        return problem._replace(prime=residues.prime, linearity=self.question.linearity)

    @cached_property
    def flat(self) -> Problem | None:
        return self._restricted(self.rows, self.equations)

    @property
    def region_problem(self) -> Problem | None:
        return self.flat

    @cached_property
    def problem_with_repeats(self) -> Problem | None:
        # The section orthogonal to the lines has the same flats as any other section across them.
        # This one sets a coordinate to zero for each line, since only minors are safe in residues.
        section = list(map(_first_axis, self.lines))
        if self.question.directions:
            rows, equations = ([(0, *row[1:]) for row in x] for x in (self.rows, self.equations))
            problem = self.flat and self._restricted(rows, equations + section)
            return problem._replace(directions=True) if problem else None
        # A row that misses the box becomes the constant 1, so the others keep their numbers.
        rows = [
            row if self._meets_the_box(value) else unit(self.dimension)
            for row, value in zip(self.rows, self.values)
        ]
        return self._restricted(rows, self.equations + section)

    def _meets_the_box(self, row: Vector) -> bool:
        if not self.question.box:
            return True
        least = most = row[0]
        for a, ends in zip(row[1:], self.question.box):
            low, high = map(self._evaluation.value, ends[:: self.field.sign(a) or 1])
            least, most = least + a * low, most + a * high
        return self.field.sign(least) <= 0 <= self.field.sign(most)

    def fingerprint(self) -> str:
        question = self.question
        flags = (question.essential, question.directions)
        head = " ".join(f"{x:d}" for x in (self.dimension, *flags, *question.linearity))
        groups = (self.written, box_rows(question.box or ()), question.guards)
        words = [(map(show, row) for row in rows) for rows in groups]
        return question.digest(f"algebraic {head}", words)

    def points(self, vectors: Iterable[Row], incidence: bool) -> list[Point]:
        """Makes Points of common lines, which lie in every row."""
        through = tuple(range(len(self.values))) if incidence else ()
        return [Point(vector, through) for vector in vectors]

    def with_coordinates(self, engine: Engine, incidence: bool) -> Engine:
        field = self.field
        equations = [self.values[i - 1] for i in self.question.linearity]
        if self.question.directions:
            equations.append([field.one, *[field.zero] * self.dimension])
        chart = linear.null_space(field, [*equations, *self.lines], self.dimension + 1)
        solver = Solver(field, self.values, chart, self.guards)
        # Only exact arithmetic can scale a direction, and the filter writes no sizes of orbits.
        if self.question.directions or self.question.orbits or not chart:
            return FieldEngine(engine, solver, incidence, self.question.orbits, None)
        return FieldEngine(
            engine, solver, incidence, False, lambda: solver.path_printer(self._residues())
        )

    def _residues(self) -> tuple[int, list[Row], list[Vector]] | None:
        """Returns the prime, the rows and a chart that tell which coordinates of a vertex are 0.

        That works for minors of the rows, and so not in the section across the common lines.
        """
        if self.lines:
            return None
        chart = linear.null_space(self._reduction, self.equations, self.dimension + 1)
        return self._reduction.prime, self.rows, chart

    def approximate_hyperplanes(self) -> Sequence[Row]:
        field, drawn = self.field, []
        for row in dict(zip(self.rows, self.values)).values():
            if normal := [x for x in row[1:] if x]:
                largest = max((x * field.sign(x) for x in normal), key=field.sort_key)
                scaled = linear.scaled(field, row, largest)
                drawn.append(tuple([field.scaled_floor(x, _DRAWING_BITS) for x in scaled]))
        return drawn

    def approximate_points(self, points: list[Point]) -> list[Point]:
        return nearest_doubles(self.field, points)

    def facts(self) -> dict[str, object]:
        return {"field_degree": self.field.degree}


def _first_axis(line: Vector) -> Row:
    """Returns the equation that sets the first coordinate in which the line moves to zero."""
    first = next(j for j, x in enumerate(line) if x)
    return tuple([int(j == first) for j in range(len(line))])
