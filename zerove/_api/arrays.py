"""The public function that gives vertices as a NumPy array."""

from math import comb
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from .._bridge import Numbers, Style, chores
from .._geometry import Arrangement
from .._polyhedra import Polyhedron
from .._runs import RunOptions
from .arguments import ask_for_vertices


def vertex_array(
    arrangement: Arrangement | Polyhedron,
    *,
    algo: str | None = None,
    jobs: SupportsIndex | None = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    feasible: bool = False,
    essential: bool = False,
    ignore_linearity: bool = False,
    directions: bool = False,
) -> NDArray[np.float64]:
    """Returns all vertices as a NumPy array, with each coordinate rounded to the nearest double.

    Parameters
    ----------
    arrangement : Arrangement or Polyhedron
        The hyperplanes, in a space of dimension d. A polyhedron stands for its own vertices.
    algo, jobs, box, within, feasible, essential, ignore_linearity, directions : optional
        They mean what they do for `vertices`.

    Returns
    -------
    numpy.ndarray of shape (v, d)
        One row for each vertex, in the same order as from `vertices`.

    Raises
    ------
    OverflowError
        If a coordinate is too large for a double.

    Examples
    --------
    >>> import zerove
    >>> zerove.vertex_array(zerove.Arrangement([[-1, 2, 0], [-1, 0, 4]])).tolist()
    [[0.5, 0.25]]
    """
    question = ask_for_vertices(
        arrangement,
        "vertex_array",
        box=box,
        within=within,
        feasible=feasible,
        essential=essential,
        ignore_linearity=ignore_linearity,
        directions=directions,
    )
    result = question.choose(RunOptions(algo, jobs))
    d = arrangement.dimension
    most = comb(result.description.row_count, d - 1 if directions else d)
    return chores.as_array(result.all_batches(Style(Numbers.BINARY)), most, d, result.run.jobs)
