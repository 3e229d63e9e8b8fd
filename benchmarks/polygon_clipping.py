"""The regions of a ReLU network with two inputs, by clipping polygons in NumPy.

Unlike edge subdivision, this needs no general position. It takes a small value for zero, and so it
is not exact.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]

TOLERANCE = 1e-9


def count_regions(layers: Sequence[tuple[Array, Array]], radius: float) -> int:
    """In the box ±radius, cut by every layer. A layer is a weight, out × in, and a bias."""
    box = np.array([[1, -1, -1], [1, 1, -1], [1, 1, 1], [1, -1, 1]]) * [1.0, radius, radius]
    regions = [(box, np.eye(3)[1:])]
    for weight, bias in layers:
        weight, following = weight.astype(float), []
        for polygon, inputs in regions:
            forms = weight @ inputs
            forms[:, 0] += bias
            for piece in _pieces(polygon, forms):
                following.append((piece, forms * (forms @ piece.sum(axis=0) > 0)[:, None]))
        regions = following
    return len(regions)


def _pieces(whole: Array, all_forms: Array) -> Iterator[Array]:
    """Yields the polygons into which the forms cut one. A corner is a row (1, x, y)."""
    waiting = [(whole, all_forms)]
    while waiting:
        polygon, forms = waiting.pop()
        values = polygon @ forms.T
        crossing = np.flatnonzero((values.max(0) > TOLERANCE) & (values.min(0) < -TOLERANCE))
        if not len(crossing):
            yield polygon
            continue
        above, below, rest = [], [], forms[crossing[1:]]
        own = [x * (abs(x) > TOLERANCE) for x in values[:, crossing[0]].tolist()]
        for i, (before, value) in enumerate(zip(own[-1:] + own, own)):
            if before * value < 0:
                above.append((value * polygon[i - 1] - before * polygon[i]) / (value - before))
                below.append(above[-1])
            above += [polygon[i]] * (value >= 0)
            below += [polygon[i]] * (value <= 0)
        waiting += [(np.array(above), rest), (np.array(below), rest)]
