"""Removes the redundant rows from what an operation has computed."""

from collections.abc import Sequence

from ... import _rounding
from ..._bridge import Cone
from ..._geometry import Inequalities, Row, negated, unit
from .. import redundancy


def empty(dimension: int) -> Inequalities:
    return Inequalities.of_rows([negated(unit(dimension))], dimension)


def reduced(
    rows: Sequence[Row], dimension: int, sources: _rounding.Sources, jobs: int | None
) -> Inequalities:
    """Returns the equations and facets among these inequalities, in their order.

    An equation is given as two opposite rows. The result is refused if the rounding of its
    `sources` decides it.
    """
    rows = [unit(dimension), *rows]
    cone = Cone(rows, dimension + 1)
    if 0 in cone.equations:
        sources.check(Inequalities.of_rows(rows[1:], dimension))
        return empty(dimension)
    kept = redundancy.of_a_cone(rows, cone, jobs)
    result = Inequalities.of_rows(rows[1:], dimension).selected(*kept)
    sources.check(result)
    return result
