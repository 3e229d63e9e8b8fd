"""The compiled search for the least and the greatest values of a network's outputs."""

from collections.abc import Iterator
from fractions import Fraction
from math import prod
from typing import NamedTuple

from .. import _kernel
from .._geometry import IntegerLayer, dot
from .._support import report
from .subdivision import Subdivision
from .tasks import threads


class Extreme(NamedTuple):
    value: Fraction
    point: tuple[Fraction, ...]


class _Plateau(NamedTuple):
    """An output stays at or below `level` as long as no neuron has the sign that `exits` gives it.

    The neurons are those of the last hidden layer, by their positions in it.
    """

    level: Fraction
    exits: list[tuple[int, int]]


def extremes(subdivision: Subdivision, jobs: int | None) -> list[tuple[Extreme, Extreme]]:
    """Returns the least and the greatest value of each row of the last layer, with their points.

    The guards of the subdivision must give a polytope.
    """
    problem, layers = subdivision.problem, subdivision.layers
    *hidden, last = layers
    unit = last.scale * prod(layer.scale * layer.slope_scale for layer in hidden)
    objectives = [(sense, row) for row in last.rows for sense in (-1, 1)]
    plateaus = [
        [
            (int(level * unit), exits)
            for level, exits in _plateaus([sense * x for x in row], last.scale, hidden[-1])
        ]
        if hidden
        else []
        for sense, row in objectives
    ]
    search = _kernel.extremes(problem, layers, plateaus)
    with report.progress(search.progress, unit="pieces"):
        records = search.find(threads(jobs))
    found = []
    for (sense, _), (numerator, point) in zip(objectives, records):
        scale, *coordinates = [dot(row, point) for row in problem.outputs]
        value = Fraction(sense * numerator, unit * point[0])
        found.append(Extreme(value, tuple([Fraction(x, scale) for x in coordinates])))
    return list(zip(found[::2], found[1::2]))


def _plateaus(row: list[int], scale: int, hidden: IntegerLayer) -> Iterator[_Plateau]:
    """Yields the levels at which the output of this row can stay constant across many regions.

    A neuron with the value z adds w·z⁺ − w·slope·z⁻ to the output, where z⁺ and z⁻ are the sizes of
    its two parts. The output is at most its bias where each part with a positive factor is zero.
    """
    bias, *weights = row
    if any(weights[hidden.neurons :]):  # A carried row may have any value.
        return
    terms = [(k, w, hidden.slopes[k]) for k, w in enumerate(weights) if w]
    exits = [(k, 1) for k, w, _ in terms if w > 0] + [(k, -1) for k, w, s in terms if w * s < 0]
    yield _Plateau(Fraction(bias, scale), exits)
    # The neuron's term also equals w·z + w·(1 − slope)·z⁻. In a Clip, the w·z add up to a constant.
    if len(terms) == 2:
        (i, a, _), (k, b, _) = terms
        constant, *normal = [a * x + b * y for x, y in zip(hidden.rows[i], hidden.rows[k])]
        if not any(normal):
            exits = [(k, -1) for k, w, s in terms if w * (hidden.slope_scale - s) > 0]
            yield _Plateau((bias + Fraction(constant, hidden.scale)) / scale, exits)
