"""The question for the vertices of a polyhedron that is given by points."""

from dataclasses import dataclass

from .. import _rounding
from .._arrangements import guards_of
from .._bridge import Batches, Position, Style, styles
from .._geometry import Generators, Inequalities, Point, Row, algebraic, dot, exact, integral
from .._runs import Description, OutputOptions, Question, Result, RunOptions
from .._support import Reading
from .conversion.vertices import PolyhedronVertices
from .polyhedron import Polyhedron


@dataclass(frozen=True)
class HullVertices(Question):
    """Asks for the extreme points of a hull. They need its facets only under `incidence`."""

    hull: Polyhedron
    box: exact.Box | None = None
    within: Inequalities | None = None

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        hull = self.hull
        if run.algo:  # The algorithms that a caller can name take inequalities, and not points.
            hyperplanes = hull._inequalities.hyperplanes
            question = PolyhedronVertices(hyperplanes, box=self.box, within=self.within)
            return question.choose(run, output)
        if self.within:
            algebraic.require_rational(self.within.hyperplanes, "a polyhedron")
        if run.jobs not in (None, hull._run.jobs):
            hull = Polyhedron(hull._description, run)
        if self.box or self.within:
            given = hull._description
            assert isinstance(given, Generators)
            _rounding.check_selection(given, hull._extreme_points.vertices, self.box, self.within)
        engine = _Sieve(hull, [*map(integral, guards_of(self.box, self.within))], output.incidence)
        return Result(Description("vertex", hull.dimension), engine, run, output)


class _Sieve:
    """Gives those vertices of a hull at which no guard is negative."""

    def __init__(self, hull: Polyhedron, guards: list[Row], incidence: bool) -> None:
        self._hull, self._guards, self._incidence = hull, guards, incidence

    def batches(self, style: Style, since: Position) -> Batches:
        hull = self._hull
        found = (
            hull._vertices_on_facets
            if self._incidence
            else map(Point, hull._extreme_points.vertices)
        )
        kept = [x for x in found if all(dot(row, x.homogeneous) >= 0 for row in self._guards)]
        yield styles.render(style, kept)

    def progress(self, reached: Position) -> Reading:
        return reached.found, None
