"""The vertices of a ReLU network in floating point, by edge subdivision in NumPy.

The method is from Arturs Berzins, "Polyhedral Complex Extraction from ReLU Networks using Edge
Subdivision". Each neuron in turn splits the edges that it crosses, and two of the new vertices are
joined if their edges bound the same 2-face. It assumes that just d neurons or faces of the box are
zero at each vertex, as holds for random or trained weights.

Each face of the box and each neuron has a place in a sign vector. A sign vector is stored as bits
for the positive places and a list of the zero ones, and is compared by a 64-bit hash.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]

WORD = 32  # bits; in a 64-bit hash, longer words would lose their top bits
NONE = -1
ROOM = 4  # an array that is full grows to this many times its rows


def vertices(layers: Sequence[tuple[Array, Array]], radius: float, precision: str) -> Array:
    """In the box ±radius, cut by every layer. A layer is a weight, out × in, and a bias."""
    d = layers[0][0].shape[1]
    words = _words(2 * d) + sum(_words(len(bias)) for _, bias in layers)
    skeleton = _Skeleton(d, radius, precision, words)
    inputs = skeleton.points
    for weight, bias in layers:
        inputs = skeleton.cut(inputs, weight.astype(precision), bias.astype(precision))
        np.maximum(inputs, 0, out=inputs)
    return skeleton.points[: skeleton.vertex_count]


def _words(places: int) -> int:
    return -(-places // WORD)


def _packed(flags: Array) -> Array:
    packed = np.zeros((len(flags), _words(flags.shape[1])), np.uint32)
    octets = np.packbits(flags, axis=1, bitorder="little")
    packed.view(np.uint8)[:, : octets.shape[1]] = octets
    return packed


def _appended(array: Array, used: int, rows: Array) -> Array:
    """Keeps room to spare, so that a neuron does not copy all that came before it."""
    if used + len(rows) > len(array):
        array, old = np.empty((ROOM * (used + len(rows)), *array.shape[1:]), array.dtype), array
        array[:used] = old[:used]
    array[used : used + len(rows)] = rows
    return array


class _Skeleton:
    """The vertices and edges so far. Each layer's places begin a new word of bits."""

    def __init__(self, d: int, radius: float, precision: str, words: int) -> None:
        corners = np.array(list(product((False, True), repeat=d)))
        self.points = np.where(corners, radius, -radius).astype(precision)
        self.vertex_count = len(corners)
        self.layer = slice(0, _words(2 * d))  # the words of the layer that is cutting
        self.positive = np.zeros((len(corners), words), np.uint32)
        self.positive[:, self.layer] = _packed(np.hstack([corners, ~corners]))

        low, axis = np.nonzero(~corners)
        self.ends = np.stack([low, low + (1 << (d - 1 - axis))], axis=1).astype(np.int32)
        faces = np.arange(d, dtype=np.int16) + np.int16(d) * corners[low]
        self.zeros = faces[np.arange(d) != axis[:, None]].reshape(len(low), d - 1)
        self.edge_count = len(low)

        # The hash is a sum, so changing one sign changes it by one term.
        rng = np.random.default_rng(0)
        self.word_hash = rng.integers(2**64, size=words, dtype=np.uint64)
        self.zero_hash = rng.integers(2**64, size=words * WORD, dtype=np.uint64)
        self.positive_hash = (self.word_hash[:, None] << np.arange(WORD, dtype=np.uint64)).ravel()

    def cut(self, inputs: Array, weight: Array, bias: Array) -> Array:
        """From a layer's inputs at the vertices, to its values at the old and the new ones."""
        width = len(bias)
        self.values = np.empty((ROOM * len(inputs), width), inputs.dtype)
        values = np.matmul(inputs, weight.T, out=self.values[: len(inputs)])
        values += bias
        self.layer = slice(self.layer.stop, self.layer.stop + _words(width))
        self.positive[: self.vertex_count, self.layer] = _packed(values > 0)
        self.signs = self.positive[: self.vertex_count, self.layer].copy()  # faster to gather
        onward = _packed(np.triu(np.ones((width + 1, width), bool)))  # the neurons from each on
        # Each edge knows the next neuron that crosses it, so no neuron looks at the others' ends.
        self.crossing = self._first_crossing(self.ends[: self.edge_count], onward[0])
        for neuron in range(width):
            edges = np.flatnonzero(self.crossing[: self.edge_count] == neuron)
            if len(edges):
                self._split(edges, neuron, onward[neuron + 1])
        return self.values[: self.vertex_count]

    def _first_crossing(self, ends: Array, among: Array) -> Array:
        differ = self.signs.take(ends[:, 0], axis=0)
        differ ^= self.signs.take(ends[:, 1], axis=0)
        first = np.full(len(ends), NONE, np.int16)
        for k in np.flatnonzero(among)[::-1].tolist():
            word = differ[:, k] & among[k]
            lowest = np.bitwise_count((word - 1) & ~word) + np.int16(k * WORD)
            first += (lowest - first) * (word != 0)
        return first

    def _split(self, edges: Array, neuron: int, later: Array) -> None:
        """Puts a vertex on each edge, and joins those that lie in one 2-face."""
        ends, zeros = self.ends.take(edges, axis=0), self.zeros.take(edges, axis=0)
        new = np.arange(self.vertex_count, self.vertex_count + len(edges), dtype=np.int32)
        positive = self._add_vertices(ends[:, 0], ends[:, 1], neuron)
        positive[:, self.layer] &= ~later  # leaves the signs that hold along the whole edge
        one, other, dropped = self._pairs(positive[:, : self.layer.stop], zeros)
        joining_zeros = zeros.take(one, axis=0)
        joining_zeros[np.arange(len(one)), dropped] = self.layer.start * WORD + neuron

        # The first halves take the places of the old edges.
        halves = len(edges)
        starts = np.concatenate([ends[:, 0], new, new.take(one)])
        stops = np.concatenate([new, ends[:, 1], new.take(other)])
        made = np.stack([starts, stops], axis=1)
        crossing = self._first_crossing(made, later)
        self.ends[edges, 1], self.crossing[edges] = new, crossing[:halves]
        self.ends = _appended(self.ends, self.edge_count, made[halves:])
        self.crossing = _appended(self.crossing, self.edge_count, crossing[halves:])
        self.zeros = _appended(self.zeros, self.edge_count, np.vstack([zeros, joining_zeros]))
        self.edge_count += len(made) - halves

    def _add_vertices(self, start: Array, stop: Array, neuron: int) -> Array:
        """The layer is affine along an edge, so its values are interpolated and not evaluated."""
        before, after = self.values[start, neuron], self.values[stop, neuron]
        share = (before / (before - after))[:, None]

        def between(array: Array) -> Array:
            origin, result = array.take(start, axis=0), array.take(stop, axis=0)
            result -= origin
            result *= share
            result += origin
            return result

        values = between(self.values)
        values[:, neuron] = 0  # exactly, so that vertices made between such ones have 0 too
        signs = _packed(values > 0)
        positive = self.positive.take(start, axis=0) | self.positive.take(stop, axis=0)
        positive[:, self.layer] = signs

        self.points = _appended(self.points, self.vertex_count, between(self.points))
        self.values = _appended(self.values, self.vertex_count, values)
        self.signs = _appended(self.signs, self.vertex_count, signs)
        self.positive = _appended(self.positive, self.vertex_count, positive)
        self.vertex_count += len(start)
        return positive

    def _pairs(self, positive: Array, zeros: Array) -> tuple[Array, Array, Array]:
        """The pairs of edges that share a 2-face, and which zero the first loses in that face.

        An edge's faces come from making one of its zeros negative or positive. A face outside the
        box comes from one edge only, and so makes no pair.
        """
        terms = self.zero_hash.take(zeros.T)
        edge = positive @ self.word_hash[: positive.shape[1]] + terms.sum(axis=0)
        below = edge - terms
        faces = np.concatenate([below, below + self.positive_hash.take(zeros.T)]).ravel()
        order = faces.argsort()
        faces = faces.take(order)
        same = np.flatnonzero(faces[1:] == faces[:-1])
        dropped, one = np.divmod(order.take(same), len(zeros))
        return one, order.take(same + 1) % len(zeros), dropped % zeros.shape[1]
