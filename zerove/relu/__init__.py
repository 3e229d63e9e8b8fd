"""The linear regions of a ReLU network, exactly. docs/relu.md is the manual.

A model is a Network, a path that `read` takes, or the layers that Network takes.
"""

import os
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .._support import Reporter
from ..backends._batches import as_fractions, read_fractions
from ._models import read
from ._network import Network
from ._vertices import Vertices

__all__ = ["Network", "count_regions", "read", "vertices"]


def _posed(model: Any, box: Any, outputs: bool, jobs: int | None) -> Vertices:
    if not isinstance(model, Network):
        model = read(model) if isinstance(model, str | os.PathLike) else Network(model)
    return Vertices(model, box, outputs, jobs, Reporter())


def vertices(
    model: Any, *, box: Any = None, outputs: bool = False, jobs: int | None = None
) -> Iterator[tuple[Fraction, ...]]:
    """Each vertex of the subdivision once, lazily. `outputs` also cuts by each output's zero set.

    >>> hinge = [([[2], [1]], [-1, -3]), ([[1, 1]], [-1])]
    >>> sorted(vertices(hinge, outputs=True))
    [(Fraction(1, 2),), (Fraction(1, 1),), (Fraction(3, 1),)]
    """
    return read_fractions(_posed(model, box, outputs, jobs).batches(as_fractions(False)))


def count_regions(
    model: Any, *, box: Any = None, outputs: bool = False, jobs: int | None = None
) -> int:
    """How many activation patterns hold on a region with an interior.

    >>> count_regions([([[2], [1]], [-1, -3]), ([[1, 1]], [-1])], box=(0, 1))
    2
    """
    posed = _posed(model, box, outputs, jobs)
    return posed.regions(posed.depth).count()
