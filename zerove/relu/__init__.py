"""The linear regions of a ReLU network, exactly. docs/relu.md is the manual.

A model is a Network, a path that `read` takes, or the layers that Network takes.
"""

import os
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .._geometry import fractions
from ._models import read
from ._network import Network
from ._subdivision import Subdivision

__all__ = ["Network", "count_regions", "read", "vertices"]


def _subdivided(model: Any, box: Any, outputs: bool) -> Subdivision:
    if not isinstance(model, Network):
        model = read(model) if isinstance(model, str | os.PathLike) else Network(model)
    return Subdivision(model, box, outputs).run()


def vertices(
    model: Any, *, box: Any = None, outputs: bool = False
) -> Iterator[tuple[Fraction, ...]]:
    """Each vertex of the subdivision once. `outputs` also cuts by each output's zero set.

    >>> hinge = [([[2], [1]], [-1, -3]), ([[1, 1]], [-1])]
    >>> sorted(vertices(hinge, outputs=True))
    [(Fraction(1, 2),), (Fraction(1, 1),), (Fraction(3, 1),)]
    """
    return map(fractions, _subdivided(model, box, outputs).vertices)


def count_regions(model: Any, *, box: Any = None, outputs: bool = False) -> int:
    """How many activation patterns hold on a region with an interior.

    >>> count_regions([([[2], [1]], [-1, -3]), ([[1, 1]], [-1])], box=(0, 1))
    2
    """
    return _subdivided(model, box, outputs).totals()[-1].regions
