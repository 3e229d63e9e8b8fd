"""Decides whether one polyhedron lies in another, by looking for a row that some point violates."""

from collections.abc import Callable, Iterator
from itertools import chain

from ... import _rounding
from ..._bridge import LinearProgram
from ..._geometry import Generators, Row, dot, negated
from ..._rounding import Violation
from ..hull_support import HullSupport
from ..lazy_descriptions import LazyDescriptions

# A description is converted if that gives at most this many facets or vertices for each row.
# Only inequalities within a hull may need a larger conversion.
_CORNERS_FOR_A_ROW = 20


def is_subset(inner: LazyDescriptions, outer: LazyDescriptions) -> bool:
    return _are_none(_violations(inner, outer), is_equality=False)


def are_equal(first: LazyDescriptions, second: LazyDescriptions) -> bool:
    if isinstance(second._description, Generators):  # Then this half needs no conversion.
        first, second = second, first
    both_ways = chain.from_iterable(map(_violations, (first, second), (second, first)))
    return _are_none(both_ways, is_equality=True)


def check_escape(inner: LazyDescriptions, outer: LazyDescriptions) -> None:
    """Refuses two polyhedra if directions of `inner` leave `outer` only by rounding."""
    is_subset(*[x._derived(x._description.recession_cone()) for x in (inner, outer)])


def _are_none(violations: Iterator[Violation], is_equality: bool) -> bool:
    """Says whether there is no violation. Refuses to answer if rounding explains them all."""
    if not (first := next(violations, None)):
        return True
    _rounding.check_violations(chain([first], violations), is_equality)
    return False


def lowest_points(polyhedron: LazyDescriptions) -> Callable[[Row], Row | None]:
    """Returns a function that gives a point at which a row is least, or a ray on which it falls.

    For the empty set it gives None.
    """
    if isinstance(given := polyhedron._description, Generators):
        return polyhedron._hull_support.lowest
    # A program remembers its last basis, so each caller gets its own.
    program = LinearProgram(polyhedron._system.one_sided_rows, given.dimension + 1)

    def lowest(row: Row) -> Row | None:
        if not (found := program.maximize(negated(row))):
            _rounding.check_emptiness(given, is_empty=True)
        return found

    return lowest


def _violations(inner: LazyDescriptions, outer: LazyDescriptions) -> Iterator[Violation]:
    """Yields at least one violation, unless `inner` lies in `outer`."""
    own = inner._description
    if not _has_few_facets(outer) and (
        generators := inner._generators_within(_CORNERS_FOR_A_ROW * len(own.rows))
    ):
        found = _between_hulls(generators, outer._hull_support)
    elif isinstance(own, Generators):
        found = _of_generators(inner, outer)
    else:
        found = _of_inequalities(inner, outer)
    return (Violation(inner._operand, outer._operand, *pair) for pair in found if dot(*pair) < 0)


def _has_few_facets(polyhedron: LazyDescriptions) -> bool:
    if isinstance(given := polyhedron._description, Generators):
        return polyhedron._hull.is_found_within(_CORNERS_FOR_A_ROW * len(given.rows))
    return True


def _of_inequalities(inner: LazyDescriptions, outer: LazyDescriptions) -> Iterator[tuple[Row, Row]]:
    """Yields each outer row with its lowest point, unless it is also an inner row."""
    lowest, shared = lowest_points(inner), set(inner._system.one_sided_rows)
    if lowest((0,) * (inner._description.dimension + 1)):
        for row in outer._system.one_sided_rows:
            if row not in shared and (vector := lowest(row)):
                yield row, vector


def _of_generators(inner: LazyDescriptions, outer: LazyDescriptions) -> Iterator[tuple[Row, Row]]:
    """Yields each outer row with its lowest point, and with the directions in which it falls."""
    if (support := inner._hull_support).points:
        for row in outer._system.one_sided_rows:
            yield from [(row, x) for x in (support.lowest_point(row), *support.falling(row))]


def _between_hulls(inner: HullSupport, outer: HullSupport) -> Iterator[tuple[Row, Row]]:
    """Yields each inner generator with the row that is lowest on it and is valid for `outer`.

    The valid rows form the dual cone of the outer hull, and the program runs over its section.
    """
    own, others = ([*x.points, *x.directions] for x in (inner, outer))
    section = (-1, *map(sum, zip(*others)))
    dual = LinearProgram([section, negated(section), *[(0, *x) for x in others]], len(section))
    shared = set(others)
    for vector in own:
        if vector not in shared and (row := dual.maximize((0, *negated(vector)))):
            yield row[1:], vector
