"""The public functions that give vertices as NumPy arrays."""

from collections.abc import Iterator
from math import comb
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from .._bridge import Numbers, Style, chores
from .._geometry import Arrangement
from .._polyhedra import Polyhedron
from .._runs import RunOptions
from .._support import whole_number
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


def vertex_batches(
    arrangement: Arrangement | Polyhedron,
    *,
    size: SupportsIndex = 65_536,
    algo: str | None = None,
    jobs: SupportsIndex | None = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    feasible: bool = False,
    essential: bool = False,
    ignore_linearity: bool = False,
    directions: bool = False,
) -> Iterator[NDArray[np.float64]]:
    """Gives the rows of `vertex_array` in batches, for vertices that would not fit in memory.

    Parameters
    ----------
    arrangement : Arrangement or Polyhedron
        The hyperplanes, in a space of dimension d. A polyhedron stands for its own vertices.
    size : int, default 65536
        The number of rows in each batch. The last batch may have fewer, but none is empty.
    algo, jobs, box, within, feasible, essential, ignore_linearity, directions : optional
        They mean what they do for `vertices`.

    Returns
    -------
    iterator of numpy.ndarray of shape (size, d)
        Each batch is a new array, which you may keep or change. The search stays only a little
        ahead of the iterator, and stops when that is dropped.

    Raises
    ------
    OverflowError
        If a coordinate is too large for a double.

    Examples
    --------
    >>> import zerove
    >>> cube = zerove.generate("cube", d=4)
    >>> [batch.shape for batch in zerove.vertex_batches(cube, size=6)]
    [(6, 4), (6, 4), (4, 4)]
    """
    rows = whole_number("size", size)
    question = ask_for_vertices(
        arrangement,
        "vertex_batches",
        box=box,
        within=within,
        feasible=feasible,
        essential=essential,
        ignore_linearity=ignore_linearity,
        directions=directions,
    )
    result = question.choose(RunOptions(algo, jobs))
    batches = result.all_batches(Style(Numbers.BINARY))
    return chores.as_arrays(batches, rows, arrangement.dimension, result.run.jobs)
