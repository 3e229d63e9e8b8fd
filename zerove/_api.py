"""The public ways to ask for vertices."""

from __future__ import annotations

from collections.abc import Iterator
from math import comb
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from . import _exact, _style
from ._arrangement import Arrangement
from ._enumeration import Enumeration, Means
from ._problem import Selection

if TYPE_CHECKING:
    from fractions import Fraction

    import numpy as np
    from numpy.typing import NDArray


class _Options(TypedDict, total=False):
    algo: str
    jobs: int | None
    box: Any
    feasible: bool
    essential: bool
    ignore_linearity: bool


def _ask(
    arrangement: Arrangement,
    *,
    algo: str = "zero",
    jobs: int | None = None,
    box: Any = None,
    feasible: bool = False,
    essential: bool = False,
    ignore_linearity: bool = False,
) -> Enumeration:
    if not isinstance(arrangement, Arrangement):
        raise TypeError(f"expected a zerove.Arrangement, not {type(arrangement).__name__}")
    box = _exact.box(box, arrangement.dimension)
    selection = Selection(box, feasible, essential, ignore_linearity)
    return Enumeration(arrangement, selection, Means(algo, jobs))


def vertices(
    arrangement: Arrangement, **options: Unpack[_Options]
) -> Iterator[tuple[Fraction, ...]]:
    """Each vertex once, lazily. Dropping the iterator stops its threads.

    The options `algo`, `jobs`, `box`, `feasible`, `essential` and `ignore_linearity` mean what
    the command's do. `box` is (low, high), or one such pair for each axis.

    >>> list(vertices(Arrangement([[-1, 2, 0], [-1, 0, 3]])))
    [(Fraction(1, 2), Fraction(1, 3))]
    """
    points = _ask(arrangement, **options).points()
    return (_style.fractions(point.homogeneous) for point in points)


def count(arrangement: Arrangement, **options: Unpack[_Options]) -> int:
    """The number of vertices. The options are those of `vertices`.

    >>> count(Arrangement([[0, 1], [-1, 1], [-2, 1]]), box=(0, 1))
    2
    """
    return _ask(arrangement, **options).count()


def vertex_array(arrangement: Arrangement, **options: Unpack[_Options]) -> NDArray[np.float64]:
    """The vertices as correctly rounded doubles, of shape (v, d), in the order of `vertices`.

    Raises OverflowError for a coordinate beyond the range of a double.

    >>> vertex_array(Arrangement([[-1, 2, 0], [-1, 0, 4]])).tolist()
    [[0.5, 0.25]]
    """
    import numpy as np

    enumeration = _ask(arrangement, **options)
    d = arrangement.dimension
    # Room that is never written costs nothing, so start at the bound unless that is absurd.
    array = np.empty((min(comb(len(arrangement.rows), d), (1 << 25) // d), d))
    filled = 0
    for batch in enumeration.batches(_style.Style(_style.BINARY)):
        end = filled + batch.vertices
        if end > len(array):
            array.resize((end + end // 4, d), refcheck=False)
        array[filled:end] = np.frombuffer(batch.data).reshape(-1, d)
        filled = end
    array.resize((filled, d), refcheck=False)
    return array
