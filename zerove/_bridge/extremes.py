"""The compiled search for the least and the greatest values of a network's outputs."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import cycle
from math import prod
from typing import NamedTuple

from .. import _kernel
from .._geometry import IntegerLayer, Row, dot
from .._support import report
from .subdivision import Subdivision
from .tasks import threads

_PLATEAU_STEPS = 4  # Plateaus are sought in this many layers. The number affects only the speed.


class Extreme(NamedTuple):
    value: Fraction
    point: tuple[Fraction, ...]


class _Plateau(NamedTuple):
    """A value stays at or below `level` as long as no neuron has the sign that `exits` gives it.

    The kernel takes the neurons numbered from 0, through all layers.
    """

    level: Fraction
    exits: list[tuple[int, int]]


def extremes(subdivision: Subdivision, jobs: int | None) -> list[tuple[Extreme, Extreme]]:
    """Returns the least and the greatest value of each row of the last layer, with their points.

    The guards of the subdivision must give a polytope.
    """
    problem, layers = subdivision.problem, subdivision.layers
    *hidden, last = layers
    # The kernel's exact values are multiples of 1/unit. It only maximises, so it negates each row.
    unit = last.scale * prod(layer.scale * layer.slope_scale for layer in hidden)
    objectives = [tuple([sense * x for x in row]) for row in last.rows for sense in (-1, 1)]
    plateaus = [
        [
            (int(level * unit), exits)
            for level, exits in _plateaus(row, last.scale, hidden, _PLATEAU_STEPS)
        ]
        for row in objectives
    ]
    search = _kernel.extremes(problem, layers, plateaus)
    with report.progress(search.progress, unit="pieces"):
        records = search.find(threads(jobs))
    found = []
    for sense, (numerator, point) in zip(cycle((-1, 1)), records):
        scale, *coordinates = [dot(row, point) for row in problem.outputs]
        value = Fraction(sense * numerator, unit * point[0])
        found.append(Extreme(value, tuple([Fraction(x, scale) for x in coordinates])))
    return list(zip(found[::2], found[1::2]))


def _plateaus(row: Row, scale: int, hidden: Sequence[IntegerLayer], steps: int) -> list[_Plateau]:
    """Returns the levels at which a row's value can stay constant across many regions.

    The row comes after the layers `hidden`. The exits are in the last `steps` of those.
    """
    if not hidden or not steps:
        return []
    *earlier, layer = hidden
    bias, *weights = row
    terms = [(k, w) for k, w in enumerate(weights) if w]
    first_row = sum(other.neurons for other in earlier)
    found = [
        _Plateau(Fraction(bias + level, scale), [(first_row + k, sign) for k, sign in exits])
        for level, exits in _plateaus_of_a_sum(terms, layer)
    ]
    # A monotonic function of one row keeps that row's plateaus, as a Min after a Max does.
    if len(terms) == 1:
        [(k, weight)] = terms
        slope = Fraction(layer.slopes[k], layer.slope_scale) if k < layer.neurons else 1
        if slope >= 0:
            sense = 1 if weight > 0 else -1
            inner = tuple([sense * x for x in layer.rows[k]])
            for level, exits in _plateaus(inner, layer.scale, earlier, steps - 1):
                activation = sense * level * (1 if sense * level > 0 else slope)
                found.append(_Plateau((bias + weight * activation) / scale, exits))
    return found


def _plateaus_of_a_sum(terms: list[tuple[int, int]], layer: IntegerLayer) -> Iterator[_Plateau]:
    """Yields the plateaus of a sum of activations. Both terms and exits name rows of `layer`.

    A neuron with the value z and the weight w adds w·z⁺ − w·slope·z⁻ to the sum, where z⁺ and z⁻
    are the sizes of its two parts. The sum is at most 0 if each part with a positive factor is 0.
    """
    if any(k >= layer.neurons for k, _ in terms):  # A carried row may have any value.
        return
    exits = [(k, 1) for k, w in terms if w > 0]
    yield _Plateau(Fraction(0), exits + [(k, -1) for k, w in terms if w * layer.slopes[k] < 0])
    # The neuron's term also equals w·z + w·(1 − slope)·z⁻. In a Clip, the w·z add up to a constant.
    if len(terms) == 2:
        (i, a), (k, b) = terms
        constant, *normal = [a * x + b * y for x, y in zip(layer.rows[i], layer.rows[k])]
        if not any(normal):
            exits = [(k, -1) for k, w in terms if w * (layer.slope_scale - layer.slopes[k]) > 0]
            yield _Plateau(Fraction(constant, layer.scale), exits)
