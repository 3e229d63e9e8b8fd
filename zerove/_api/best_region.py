"""The public function that finds the best region."""

from typing import Any, SupportsIndex

from .._arrangements import BestRegion
from .._geometry import Arrangement, Region
from .._polyhedra import Polyhedron, confinement
from .._runs import RunOptions
from .arguments import hyperplanes


def best_region(
    arrangement: Arrangement,
    *,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    jobs: SupportsIndex | None = None,
    essential: bool = False,
    ignore_linearity: bool = False,
) -> Region | None:
    """Finds a region with the fewest negative signs.

    Its point satisfies as many of the strict inequalities b + a·y > 0 as any point can. A repeated
    row counts each time. If several regions tie, every number of threads gives the same one.

    Parameters
    ----------
    arrangement : Arrangement
        The hyperplanes, in a space of dimension d.
    box, within, jobs, essential, ignore_linearity : optional
        They mean what they do for `count_regions`.

    Returns
    -------
    Region or None
        The region, with its signs and a point inside it. It is None if there is no region at all,
        as within an empty polyhedron.

    Examples
    --------
    No number is at once above 0, above 1, below 0 and below 2:

    >>> import zerove
    >>> zerove.best_region(zerove.Arrangement([[0, 1], [-1, 1], [0, -1], [2, -1]]))
    Region(signs=(1, 1, -1, 1), bounded=True, point=(Fraction(3, 2),))
    """
    arrangement = hyperplanes(arrangement, "best_region")
    question = BestRegion(arrangement, essential, ignore_linearity, box, confinement(within))
    return next(question.choose(RunOptions(jobs=jobs)).regions(), None)
