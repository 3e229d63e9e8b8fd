"""The checks for whether a polyhedron is empty, flat or bounded, and how it lies beside a box.

The caller has found the exact answer. Linear programs then show what it would be if the near misses
were coincidences. Only a few rows can decide that, so these checks need no search for a suspect.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from .._geometry import Generators, Inequalities, Row, dot, exact, integral
from . import chance, cones, groups, misses
from .misses import NearMiss
from .refusal import refusal, refusal_to_select
from .rows import ProbedRows


def check_emptiness(polyhedron: Inequalities, is_empty: bool) -> None:
    """Refuses inequalities that almost have a solution, or have one only almost at infinity.

    A thin polyhedron is answered, since it has a point both as it is and as a flat one.
    """
    if not (rows := _with_infinity(polyhedron)):
        return
    if is_empty:
        if point := cones.loose_point(rows):
            _refuse_unless_chance(rows, cones.miss_at_a_vector(rows, [point], range(rows.size)))
    elif rows.infinity[0] in (equations := cones.almost_equations(rows)):
        _check_rank(rows, equations)


def check_dimension(given: Inequalities | Generators, affine_dimension: int) -> None:
    """Refuses a description if a near miss decides its `affine_dimension`, which is -1 if empty."""
    if isinstance(given, Generators):
        rows = ProbedRows.if_rounded(groups.of(given))
        # A sample almost always shows the whole rank clearly, and then no other row is read.
        if rows and misses.apparent_rank(rows, rows.sample(range(rows.size))) <= affine_dimension:
            _check_rank(rows, range(rows.size))
    elif affine_dimension < 0:
        check_emptiness(given, is_empty=True)
    elif rows := _with_infinity(given):
        equations = cones.almost_equations(rows)
        apparent = given.dimension - misses.apparent_rank(rows, equations)
        if rows.infinity[0] in equations or apparent != affine_dimension:
            _check_rank(rows, equations)


def check_boundedness(polyhedron: Inequalities, is_empty: bool) -> None:
    """Refuses inequalities if a near miss decides whether they are bounded. The empty set is."""
    cone = groups.of_the_recession_cone(groups.of(polyhedron), polyhedron.dimension)
    if not (rows := ProbedRows.if_rounded(*cone)):
        return
    everything = range(rows.size)
    if not any(cones.loose_vectors(rows, rows.sample(everything), rows.equations)):
        return
    directions = cones.loose_vectors(rows, everything, rows.equations)
    if is_empty:
        if any(directions):  # If it had a point, it would be unbounded.
            check_emptiness(polyhedron, is_empty)
        return
    miss = cones.miss_at_a_vector(rows, directions, everything)
    if miss and not chance.explains(rows, miss) and not cones.has_room(rows):
        raise refusal(rows, miss)


def check_selection(
    polyhedron: Inequalities | Generators,
    vertices: Sequence[Row],
    box: exact.Box | None,
    within: Inequalities | None,
    inherited: float = 0,
) -> None:
    """Refuses a polyhedron if one of its `vertices` almost lies on a side of `box` or `within`.

    `inherited` is the tolerance of the numbers that it was computed from.
    """
    guards = groups.of_guards(polyhedron.origin, box, within)
    if not (tolerance := max(inherited, *[x.tolerance for x in (groups.of(polyhedron), *guards)])):
        return
    sides = [integral(each.written(i)) for each in guards for i in range(each.size)]
    for side, vertex in product(sides, vertices):
        if value := abs(dot(side, vertex)):
            gap = float(Fraction(value, dot(map(abs, side), map(abs, vertex))))
            # By chance, a side and a vertex come this close with a probability of about `gap`.
            if gap <= tolerance and gap * len(sides) * len(vertices) < chance.UNLIKELY:
                raise refusal_to_select(gap)


def _with_infinity(polyhedron: Inequalities) -> ProbedRows | None:
    return ProbedRows.if_rounded(groups.of(polyhedron), groups.infinity(polyhedron.dimension))


def _check_rank(rows: ProbedRows, positions: Sequence[int]) -> None:
    _refuse_unless_chance(rows, misses.hidden_rank(rows, positions))


def _refuse_unless_chance(rows: ProbedRows, miss: NearMiss | None) -> None:
    """In few digits, chance may explain this near miss alone, but not together with others."""
    if miss and (not chance.explains(rows, miss) or chance.on_random_lines(rows, range(rows.size))):
        raise refusal(rows, miss)
