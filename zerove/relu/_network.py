"""A perceptron with exact weights."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._geometry import Row, dot, exact, integral
from .._support import InputError

if TYPE_CHECKING:
    from zerove_formats.numbers import Number


class Layer(NamedTuple):
    """As it was given. The arrays hold any real dtype, or exact numbers as objects."""

    name: str
    weight: np.ndarray  # out × in
    bias: np.ndarray
    slope: Number = 0  # of the activation that follows, below zero


class Step(NamedTuple):
    """A layer on homogeneous integer vectors: its values are dot(row, x) / (scale·x[0])."""

    rows: list[Row]
    scale: int
    slope: Number

    def activate(self, first: int, values: Sequence[int], active: Iterable[bool]) -> Row:
        """The next vector, from this one's first entry and the layer's values on it."""
        below, above = self.slope.numerator, self.slope.denominator
        return (
            first * self.scale * above,
            *[x * (above if on else below) for x, on in zip(values, active)],
        )


def _step(layer: Layer) -> Step:
    biases = exact.vector(layer.bias, f"the bias of {layer.name}")
    weights = exact.matrix(layer.weight, f"the weight of {layer.name}")
    rows = [(b, *w) for b, w in zip(biases, weights)]
    scale = lcm(*{x.denominator for row in rows for x in row})
    return Step(
        [tuple(x.numerator * (scale // x.denominator) for x in row) for row in rows],
        scale,
        layer.slope,
    )


def _array(values: Any) -> np.ndarray:
    if hasattr(values, "tolist") and not isinstance(values, np.ndarray):
        values = values.tolist()  # a tensor
    return np.asarray(values) if isinstance(values, np.ndarray) else np.array(values, dtype=object)


def _layers(given: Iterable[Any]) -> list[Layer]:
    items = list(given)
    if all(isinstance(item, Layer) for item in items):
        return items
    is_pair = [
        isinstance(x, tuple | list) and len(x) == 2 and _array(x[0]).ndim == 2 for x in items
    ]
    if not all(is_pair):
        if len(items) % 2 or any(is_pair):
            raise InputError("give pairs (weight, bias), or weights and biases in turn")
        items = list(zip(items[::2], items[1::2]))
    return [Layer(f"layer {k}", _array(w), _array(b)) for k, (w, b) in enumerate(items, 1)]


class Network:
    """Layers as pairs (weight, bias), or as weights and biases in turn. A weight is out × in.

    ReLU follows every layer but the last. A float means its exact binary value.

    >>> Network([([[1], [-1]], [0, 0]), ([[1, 1]], [0])]).evaluate(["-2/3"])
    (Fraction(2, 3),)
    """

    _notes: Sequence[str] = ()  # what the reader left out

    def __init__(self, layers: Iterable[Any]) -> None:
        self._layers = _layers(layers)
        before = None
        for layer in self._layers:
            shape = layer.weight.shape
            if len(shape) != 2 or 0 in shape:
                raise InputError(f"the weight of {layer.name} has shape {shape}, not out × in")
            if layer.bias.shape != shape[:1]:
                raise InputError(
                    f"{layer.name} has {shape[0]} neurons, and a bias of shape {layer.bias.shape}"
                )
            if before and shape[1] != len(before.weight):
                raise InputError(
                    f"{layer.name} takes {shape[1]} inputs,"
                    f" and {before.name} gives {len(before.weight)}"
                )
            before = layer
        if not before:
            raise InputError("the model has no layers")

    @property
    def widths(self) -> tuple[int, ...]:
        """The number of inputs, and then of each layer's neurons."""
        return (self._layers[0].weight.shape[1], *(len(layer.weight) for layer in self._layers))

    def evaluate(self, point: Any) -> tuple[Fraction, ...]:
        """The exact outputs, before any softmax or sigmoid."""
        coordinates = exact.vector(point, "the point")
        if len(coordinates) != self.widths[0]:
            raise InputError(f"the network has {self.widths[0]} inputs, not {len(coordinates)}")
        *_, (denominator, values) = self._values(integral((1, *coordinates)))
        return tuple(Fraction(x, denominator) for x in values)

    @cached_property
    def _steps(self) -> list[Step]:
        """Made late, so that a hopelessly large network is refused without this cost."""
        return [_step(layer) for layer in self._layers]

    def _values(self, point: Row) -> Iterator[tuple[int, list[int]]]:
        """Each layer's values before its activation, with their denominator."""
        for step in self._steps:
            values = [dot(row, point) for row in step.rows]
            yield step.scale * point[0], values
            point = step.activate(point[0], values, [x > 0 for x in values])
