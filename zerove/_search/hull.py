"""From points, rays and lines to inequalities. Those are the corners of the dual cone."""

from collections.abc import Iterable

from .._geometry import Arrangement, Problem, Row, negated, null_space, primitive, unit, unsigned
from .._support import Reporter
from ..backends._cut import Cone


def facets(
    dimension: int,
    generators: Iterable[Row],
    lines: list[Row],
    jobs: int | None = None,
    reporter: Reporter | None = None,
) -> Arrangement:
    """Generators are homogeneous points and rays. Directions alone stand at the origin."""
    rows, origin = list(dict.fromkeys(map(primitive, generators))), unit(dimension)
    if not rows and not lines:
        return Arrangement([negated(origin)])
    if not any(row[0] for row in rows):
        rows.append(origin)

    equations = sorted(map(unsigned, null_space(lines + rows, dimension + 1)))
    dual = Problem.whole(dimension, rows, [])
    # An inequality is fixed only up to the equations. Take the one whose normal is orthogonal.
    if constraints := lines + [(0, *row[1:]) for row in equations]:
        dual = dual.in_chart(null_space(constraints, dimension + 1))
    cone = Cone(dual, jobs)
    with (reporter or Reporter()).progress(cone.progress):
        inequalities = sorted(row for row in cone.corners() if any(row[1:]))
    linearity = range(1, len(equations) + 1)
    return Arrangement(equations + inequalities, linearity=linearity, dimension=dimension)
