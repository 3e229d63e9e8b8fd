"""Lays a graph of affine maps and activations out as a chain of layers.

Every tensor is an affine function of what one layer gives, and that layer's number is its *depth*.
The inputs have depth 0. An activation puts its neurons into the next layer. If tensors of different
depths meet, the shallower one is *carried*: the layers between them pass its values on unchanged.

A reader first describes the whole graph, which computes only shapes. So a model that is too large
is refused before any weight is multiplied.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import numpy as np

from zerove_formats.numbers import Number

from ..._support import InputError
from ..layers import Layer, Shape
from ..matrices import MOST_WEIGHTS, AffineForms, ExactMatrix, ranges, too_many_weights

MOST_NEURONS = 1_000_000  # A value counts once more for each layer that carries it.
MINUS_ONE = np.array(-1.0)


@dataclass(frozen=True, eq=False)
class _Vector:
    """Some values, and how they are made from their `sources`."""

    size: int
    depth: int | None  # It is None for constants, which fit any depth.
    sources: Sequence[Tensor]
    # It turns the sources' maps into this vector's. Without it, the vector is part of a layer.
    make: Callable[..., AffineForms] | None = None
    slope: Number | tuple[Number, ...] | None = None  # Only the neurons of a layer have one.
    name: str = ""  # The last product since an activation, after which a layer is named.


class Tensor(NamedTuple):
    """Values in a shape. To move them, move their `places` in the vector."""

    vector: _Vector
    places: np.ndarray

    @property
    def shape(self) -> Shape:
        return self.places.shape

    @property
    def ndim(self) -> int:
        return self.places.ndim

    @property
    def size(self) -> int:
        return self.places.size

    def at(self, places: np.ndarray) -> Tensor:
        return Tensor(self.vector, np.asarray(places))

    def reshape(self, shape: Shape) -> Tensor:
        return self.at(self.places.reshape(shape))

    def broadcast(self, shape: Shape) -> Tensor:
        return self.at(np.broadcast_to(self.places, shape))

    def has_the_values_of(self, other: Tensor) -> bool:
        is_alike = self.vector is other.vector
        return is_alike and np.array_equal(self.places.ravel(), other.places.ravel())


class Chain:
    """Collects what is done to the `input`, and then makes the `layers` of it."""

    def __init__(self, shape: Shape, stored_weights: int) -> None:
        self._vectors: list[_Vector] = []
        self._carried: dict[tuple[_Vector, bytes], _Vector] = {}
        self._most_weights, self._weights, self._neurons = MOST_WEIGHTS + stored_weights, 0, 0
        self._is_perceptron = True  # It is a plain chain of dense matrices so far.
        self.input = self._new(shape, _Vector(prod(shape), 0, ()))

    def spend(self, weights: int) -> None:
        """Counts numbers that are about to be made, and refuses too many."""
        self._weights += weights
        if self._weights > self._most_weights:
            raise too_many_weights()

    def constant(self, array: np.ndarray, where: str) -> Tensor:
        def make() -> AffineForms:
            bias = ExactMatrix.of(array.reshape(-1, 1), where)
            return AffineForms(ExactMatrix.zeros(array.size, 0), bias)

        return self._new(array.shape, _Vector(array.size, None, (), make))

    def mapped(
        self,
        tensor: Tensor,
        shape: Shape,
        matrix: Callable[[], ExactMatrix],
        name: str = "",
        is_dense: bool = False,
    ) -> Tensor:
        """Multiplies the values, in row-major order, by a matrix that is made only later."""
        self._is_perceptron &= is_dense
        return self._derived(shape, [tensor], lambda x: AffineForms.linear(matrix()).after(x), name)

    def scaled(self, tensor: Tensor, factors: np.ndarray, where: str = "") -> Tensor:
        """Multiplies by constants, with NumPy's broadcasting."""
        shape = np.broadcast_shapes(tensor.shape, factors.shape)

        def make(inner: AffineForms) -> AffineForms:
            chosen = np.broadcast_to(np.arange(factors.size).reshape(factors.shape), shape)
            column = ExactMatrix.of(factors.reshape(-1, 1), where).take(chosen.ravel())
            return AffineForms.linear(column.as_diagonal()).after(inner)

        return self._derived(shape, [tensor.broadcast(shape)], make)

    def sum(self, left: Tensor, right: Tensor) -> Tensor:
        """Adds two tensors, with NumPy's broadcasting."""
        shape = np.broadcast_shapes(left.shape, right.shape)
        terms = [term.broadcast(shape) for term in self._at_one_depth([left, right])]
        return self._derived(shape, terms, AffineForms.plus)

    def difference(self, left: Tensor, right: Tensor) -> Tensor:
        return self.sum(left, self.scaled(right, MINUS_ONE))

    def joined(self, tensors: Sequence[Tensor]) -> list[Tensor]:
        """Returns the same tensors in one vector, so that their places can be mixed."""
        if len({tensor.vector for tensor in tensors}) == 1:
            return list(tensors)
        sizes = [tensor.size for tensor in tensors]
        whole = self._derived((sum(sizes),), self._at_one_depth(tensors), AffineForms.stacked)
        parts = np.split(whole.places, np.cumsum(sizes[:-1]))
        return [whole.at(part.reshape(tensor.shape)) for part, tensor in zip(parts, tensors)]

    def rectified(self, tensor: Tensor, slope: Number | tuple[Number, ...] = 0) -> Tensor:
        """Makes a neuron of each value. A negative one is multiplied by its slope."""
        return self._in_the_next_layer(tensor, slope) if tensor.size else tensor

    def clipped(self, tensor: Tensor, low: Tensor | None, high: Tensor | None) -> Tensor:
        """Keeps values between constants. A bound may be absent, and `low` is not above `high`."""
        if low is not None:
            raised = self.sum(self.rectified(self.difference(tensor, low)), low)
            if high is None:
                return raised
            return self.difference(raised, self.rectified(self.difference(tensor, high)))
        if high is None:
            return tensor
        return self.difference(high, self.rectified(self.difference(high, tensor)))

    def chosen(
        self,
        left: Tensor,
        right: Tensor,
        above: Tensor,
        below: Tensor,
        refusal: Callable[[], InputError],
    ) -> Tensor:
        """Takes `above` where left > right, and `below` elsewhere, with NumPy's broadcasting.

        That is continuous if above − below = s·(left − right) for some constants s, and it is then
        below + s·ReLU(left − right). Only the weights tell, so `layers` may raise `refusal()`.
        """
        left, right, above, below = self._at_one_depth([left, right, above, below])
        lead, gap = self.difference(left, right), self.difference(above, below)
        shape = np.broadcast_shapes(lead.shape, gap.shape)

        def make(leads: AffineForms, gaps: AffineForms, gains: AffineForms) -> AffineForms:
            if (factors := gaps.factors_over(leads)) is None:
                raise refusal()
            return AffineForms.linear(factors).after(gains)

        sources = [x.broadcast(shape) for x in (lead, gap, self.rectified(lead))]
        return self.sum(below, self._derived(shape, sources, make))

    def maxima(self, tensor: Tensor, counts: np.ndarray, name: str) -> Tensor:
        """Returns the maximum of each run of values, whose lengths are the `counts`.

        In each round the first value of a run meets the second, the third the fourth, and so on.
        A pair makes one neuron, since max(a, b) = b + ReLU(a − b).
        """
        while (counts > 1).any():
            ranks = ranges(0, counts)
            firsts = np.flatnonzero(ranks % 2 == 0)
            is_paired = (ranks + 1 < np.repeat(counts, counts))[firsts]
            places, paired = tensor.places.ravel(), firsts[is_paired]
            a, b = tensor.at(places[paired]), tensor.at(places[paired + 1])
            gains = self._in_the_next_layer(self.difference(a, b), 0, name)
            gains, zero = self.joined([gains, self.constant(np.zeros(1), "")])
            gain_or_zero = np.repeat(zero.places, len(firsts))
            gain_or_zero[is_paired] = gains.places
            tensor = self.sum(tensor.at(places[firsts + is_paired]), gains.at(gain_or_zero))
            counts = (counts + 1) // 2
        return tensor.reshape((-1,))

    def layers(self, output: Tensor) -> list[Layer]:
        """Returns the layers that compute a tensor. What it does not depend on is left out."""
        last = self._in_the_next_layer(output, 0).vector
        readers = Counter([last])  # For each vector that is needed, how many still have to read it.
        for vector in reversed(self._vectors):
            if vector in readers:
                readers.update(source.vector for source in vector.sources)
        vectors = [vector for vector in self._vectors if vector in readers]

        blocks: dict[int | None, list[_Vector]] = defaultdict(list)
        offsets, widths = {}, Counter[int | None]()
        for vector in sorted((x for x in vectors if not x.make), key=lambda x: x.slope is None):
            blocks[vector.depth].append(vector)
            offsets[vector] = widths[vector.depth]
            widths[vector.depth] += vector.size

        maps: dict[_Vector, AffineForms] = {}
        rows: dict[_Vector, AffineForms] = {}  # What each part of a layer is before its activation.
        weights = 0
        for vector in vectors:
            given = [maps[source.vector].take(source.places.ravel()) for source in vector.sources]
            if vector.make:
                maps[vector] = vector.make(*given)
            else:
                columns = offsets[vector] + np.arange(vector.size)
                maps[vector] = AffineForms.linear(
                    ExactMatrix.picking(columns, widths[vector.depth])
                )
                if given:  # Only the inputs have no source.
                    rows[vector] = given[0]
                    weights += len(given[0].weight.values)
            if max(weights, len(maps[vector].weight.values)) > self._most_weights:
                raise too_many_weights()
            for source in vector.sources:
                readers[source.vector] -= 1
                if not readers[source.vector]:
                    del maps[source.vector]

        is_perceptron = self._is_perceptron and not self._carried
        return [
            self._layer(blocks[depth], [rows.pop(x) for x in blocks[depth]], is_perceptron)
            for depth in range(1, len(blocks))
        ]

    def _layer(self, blocks: list[_Vector], rows: list[AffineForms], is_perceptron: bool) -> Layer:
        weight, bias = AffineForms.stacked(*rows)
        slopes: list[Number] = []
        for block in blocks:
            if block.slope is not None:
                slope = block.slope
                slopes += slope if isinstance(slope, tuple) else [slope] * block.size
        return Layer(
            blocks[0].name or "an identity",
            weight,
            bias.as_vector(),
            tuple(slopes),
            carried=weight.shape[0] - len(slopes),
            may_be_sparse=not is_perceptron or prod(weight.shape) > 2 * self._most_weights,
        )

    def _new(self, shape: Shape, vector: _Vector) -> Tensor:
        self.spend(vector.size)
        self._vectors.append(vector)
        return Tensor(vector, np.arange(vector.size).reshape(shape))

    def _derived(
        self,
        shape: Shape,
        sources: Sequence[Tensor],
        make: Callable[..., AffineForms],
        name: str = "",
    ) -> Tensor:
        name = name or next((x.vector.name for x in sources if x.vector.make and x.vector.name), "")
        return self._new(shape, _Vector(prod(shape), _depth(sources), sources, make, name=name))

    def _in_the_next_layer(
        self, tensor: Tensor, slope: Number | tuple[Number, ...] | None, name: str = ""
    ) -> Tensor:
        """Makes neurons of the values or, without a slope, carries them through the next layer."""
        self._neurons += tensor.size
        if self._neurons > MOST_NEURONS:
            raise InputError(
                f"the model is too large: it has more than the limit of {MOST_NEURONS:,} neurons"
            )
        source = tensor.vector
        assert source.depth is not None
        name = name or (source.name if source.make else "")
        vector = _Vector(tensor.size, source.depth + 1, [tensor], slope=slope, name=name)
        return self._new(tensor.shape, vector)

    def _at_one_depth(self, tensors: Sequence[Tensor]) -> list[Tensor]:
        depth = _depth(tensors)
        return [self._carried_to(tensor, depth) for tensor in tensors]

    def _carried_to(self, tensor: Tensor, depth: int | None) -> Tensor:
        """Carries each different value once, however often it is asked for."""
        while tensor.vector.depth not in (None, depth):
            used, places = np.unique(tensor.places, return_inverse=True)
            key = tensor.vector, used.tobytes()
            if key not in self._carried:
                self._carried[key] = self._in_the_next_layer(tensor.at(used), None).vector
            tensor = Tensor(self._carried[key], places.reshape(tensor.shape))
        return tensor


def _depth(tensors: Sequence[Tensor]) -> int | None:
    return max((x.vector.depth for x in tensors if x.vector.depth is not None), default=None)
