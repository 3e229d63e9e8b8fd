"""The ranges of a network's outputs in the box ±SIZE, by zerove and by mixed-integer programs.

Each job returns the sum of the widths of all ranges, as a double.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from peers import time_one

Array = np.ndarray[Any, Any]
Layers = list[tuple[Array, Array]]
Bounds = list[tuple[Array, Array]]


def _read(path: str) -> Layers:
    with np.load(path) as file:
        return [(file[f"{k}.weight"], file[f"{k}.bias"]) for k in range(len(file) // 2)]


def by_zerove(path: str, size: str, jobs: str) -> Callable[[], float]:
    from zerove import relu

    layers, box = _read(path), (-float(size), float(size))
    return lambda: float(
        sum(x.high - x.low for x in relu.output_range(layers, box=box, jobs=int(jobs)))
    )


def _upper_bounds(weight: Array, bias: Array, before: Layers, bounds: Bounds, size: float) -> Array:
    """Substitutes linear bounds on the ReLUs back to the inputs, as CROWN and DeepPoly do."""
    for (inner, shift), (low, high) in zip(before[::-1], bounds[::-1]):
        top, bottom = np.maximum(high, 0), np.minimum(low, 0)
        chord = top / np.maximum(top - bottom, 1e-300)
        bias = bias - np.maximum(weight, 0) @ (chord * bottom)
        weight = weight * np.where(weight > 0, chord, top > -bottom)
        weight, bias = weight @ inner, bias + weight @ shift
    upper: Array = bias + size * np.abs(weight).sum(axis=1)
    return upper


def by_highs(path: str, given_size: str) -> Callable[[], float]:
    """Solves two big-M programs for each output. Only unstable neurons get variables."""
    from scipy.optimize import milp

    layers = [(w.astype(float), b.astype(float)) for w, b in _read(path)]
    size, inputs = float(given_size), layers[0][0].shape[1]

    def work() -> float:
        bounds: Bounds = []
        for k, (w, b) in enumerate(layers[:-1]):
            low, high = (s * _upper_bounds(s * w, s * b, layers[:k], bounds, size) for s in (-1, 1))
            bounds.append((low, high))
        unstable = sum(int(((low < 0) & (high > 0)).sum()) for low, high in bounds)
        # The variables are the number 1, the inputs, and each unstable neuron's value and switch.
        variables = np.eye(1 + inputs + 2 * unstable)
        one, values, free = variables[0], variables[1 : 1 + inputs], iter(variables[1 + inputs :])
        rows = [one]  # None of these may be negative.
        for (w, b), (low, high) in zip(layers, bounds):
            values = (w @ values + np.outer(b, one)) * (high > 0)[:, None]
            for k in np.flatnonzero((low < 0) & (high > 0)):
                z, y, on = values[k], next(free), next(free)
                rows += [y - z, high[k] * on - y, z - low[k] * (one - on) - y]
                values[k] = y
        program = {
            "constraints": (np.array(rows), 0, np.inf),
            "integrality": [0] * (1 + inputs) + [0, 1] * unstable,
            "bounds": (
                [1] + [-size] * inputs + [0, 0] * unstable,
                [1] + [size] * inputs + [np.inf, 1] * unstable,
            ),
        }
        outputs = layers[-1][0] @ values + np.outer(layers[-1][1], one)
        return -float(sum(milp(s * c, **program).fun for c in outputs for s in (-1, 1)))

    return work


if __name__ == "__main__":
    time_one(globals())
