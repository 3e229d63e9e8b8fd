"""A perceptron with exact weights."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import TYPE_CHECKING, Any

import numpy as np

from .._geometry import Row, dot, exact, integral
from .._support import InputError
from ._advice import other_way
from ._layers import Layer, as_array, misfit
from ._state_dict import assume

if TYPE_CHECKING:
    from zerove_formats.numbers import Number

__all__ = ["Layer", "Network", "Step"]


@dataclass(frozen=True)
class Step:
    """A layer on homogeneous integer vectors: its values are dot(row, x) / (scale·x[0])."""

    rows: list[Row]
    scale: int
    slopes: tuple[Number, ...]  # of each neuron's activation, below zero

    @cached_property
    def whole_slopes(self) -> tuple[list[int], int]:
        """The slopes' numerators, and their common denominator."""
        above = lcm(*{slope.denominator for slope in self.slopes})
        return [slope.numerator * (above // slope.denominator) for slope in self.slopes], above

    def activate(self, first: int, values: Sequence[int], active: Iterable[bool]) -> Row:
        """The next vector, from this one's first entry and the layer's values on it."""
        belows, above = self.whole_slopes
        return (
            first * self.scale * above,
            *[x * (above if on else below) for x, on, below in zip(values, active, belows)],
        )


def _of_floats(matrix: np.ndarray) -> tuple[list[Row], int]:
    """Integers and their scale, without a Fraction for each of a million weights."""
    mantissas, exponents = np.frexp(matrix.astype(np.float64))
    whole = np.ldexp(mantissas, 53).astype(np.int64)
    zeros = np.maximum(np.frexp(whole & -whole)[1] - 1, 0)
    shifts = np.where(whole, exponents - 53 + zeros, 0)
    least = min(int(shifts.min()), 0)
    kind = np.int64 if exponents.max() - least < 63 else object
    rows = (whole >> zeros).astype(kind) << (shifts - least).astype(kind)
    return list(map(tuple, rows.tolist())), 1 << -least


def _step(layer: Layer) -> Step:
    if all(x.dtype.char in "efd" and np.isfinite(x).all() for x in (layer.bias, layer.weight)):
        return Step(*_of_floats(np.column_stack([layer.bias, layer.weight])), layer.slopes)
    biases = exact.vector(layer.bias, f"the bias of {layer.name}")
    weights = exact.matrix(layer.weight, f"the weight of {layer.name}")
    rows = [(b, *w) for b, w in zip(biases, weights)]
    scale = lcm(*{x.denominator for row in rows for x in row})
    return Step(
        [tuple(x.numerator * (scale // x.denominator) for x in row) for row in rows],
        scale,
        layer.slopes,
    )


def _layers(given: Iterable[Any]) -> list[Layer]:
    if hasattr(given, "state_dict") or not isinstance(given, Iterable):
        raise InputError(
            f"give layers or a state_dict, not an object of type {type(given).__name__}"
        )
    items = list(given)
    if all(isinstance(item, Layer) for item in items):
        return items
    is_pair = [
        isinstance(x, tuple | list) and len(x) == 2 and as_array(x[0]).ndim == 2 for x in items
    ]
    if not all(is_pair):
        if len(items) % 2 or any(is_pair):
            raise InputError("give pairs (weight, bias), or weights and biases in turn")
        items = list(zip(items[::2], items[1::2]))
    return [Layer(f"layer {k}", as_array(w), as_array(b)) for k, (w, b) in enumerate(items, 1)]


class Network:
    """Layers as pairs (weight, bias), as weights and biases in turn, or as a state_dict.

    A weight is out × in, as in PyTorch, or with `in_out` in × out, as in Keras. ReLU follows every
    layer but the last. A float means its exact binary value.

    >>> Network([([[1], [-1]], [0, 0]), ([[1, 1]], [0])]).evaluate(["-2/3"])
    (Fraction(2, 3),)
    """

    _notes: Sequence[str] = ()  # what the reader left out, rounded or assumed
    _warnings: Sequence[str] = ()  # signs that an assumption is wrong

    def __init__(self, layers: Iterable[Any] | Mapping[str, Any], *, in_out: bool = False) -> None:
        self._layers: list[Layer]
        if isinstance(layers, Mapping):
            self._layers, self._notes, self._warnings = assume(layers, in_out)
            return
        given = _layers(layers)
        turned = [layer.transposed() for layer in given]
        self._layers, other = (turned, given) if in_out else (given, turned)
        if cause := misfit(self._layers):
            raise InputError(cause if misfit(other) else f"{cause}; {other_way(in_out)}")

    @property
    def widths(self) -> tuple[int, ...]:
        """The number of inputs, and then of each layer's neurons."""
        return (self._layers[0].weight.shape[1], *(len(layer.weight) for layer in self._layers))

    def evaluate(self, point: Any) -> tuple[Fraction, ...]:
        """The exact outputs, before any softmax or sigmoid."""
        coordinates = exact.vector(point, "the point")
        if len(coordinates) != self.widths[0]:
            raise InputError(f"the network has {self.widths[0]} inputs, not {len(coordinates)}")
        *hidden, last = self._steps
        vector = integral((1, *coordinates))
        for step in hidden:
            values = [dot(row, vector) for row in step.rows]
            vector = step.activate(vector[0], values, [x > 0 for x in values])
        return tuple(Fraction(dot(row, vector), last.scale * vector[0]) for row in last.rows)

    @cached_property
    def _steps(self) -> list[Step]:
        """Made late, so that a hopelessly large network is refused without this cost."""
        return [_step(layer) for layer in self._layers]
