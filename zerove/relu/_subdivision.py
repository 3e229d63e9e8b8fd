"""Puts a network's input space, or a slice of it, to the cutter."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .._geometry import Problem, Row, dot, exact, faces, independent, integral, unit
from ..backends._subdivision import Layer, Subdivision
from ._network import Network


class Space(NamedTuple):
    """The cutter uses only the inputs that matter, `axes`. The others are as at `origin`."""

    network: Network
    box: exact.Box | None
    axes: Sequence[int]
    origin: Row

    @classmethod
    def of(
        cls, network: Network, box: exact.Box | None, depth: int, most: int | None = None
    ) -> Space:
        """For the first `depth` layers, on all free inputs or on at `most` so many.

        A box fixes the others in its middle. Without one, an input that adds nothing to the first
        layer's rank is zero.
        """
        free = [i for i in range(network.widths[0]) if not box or box[i][0] < box[i][1]]
        if most and most < len(free):
            free = [free[k * len(free) // most] for k in range(most)]
        if not box:
            axes = _independent(network._steps[0].rows if depth else [], free)
            return cls(network, box, axes, unit(network.widths[0]))
        sums = [0 if i in free else low + high for i, (low, high) in enumerate(box)]
        return cls(network, box, free, integral([2, *sums]))

    @property
    def has_vertices(self) -> bool:
        return bool(self.box) or len(self.axes) == self.network.widths[0]

    def subdivision(self, depth: int) -> Subdivision:
        """By the first `depth` layers."""
        layers = [Layer(s.rows, s.scale, *s.whole_slopes) for s in self.network._steps[:depth]]
        first = layers[0] if layers else Layer.last([])
        is_pointed = self.has_vertices and _independent(first.rows, self.axes) == self.axes
        first = first._replace(rows=self._on_axes(first.rows), scale=first.scale * self.origin[0])
        outputs = [
            (x, *[self.origin[0] * (i == 1 + axis) for axis in self.axes])
            for i, x in enumerate(self.origin)
        ]
        problem = Problem(len(self.axes), [], self._on_axes(faces(self.box or ())), outputs)
        return Subdivision(problem, [first, *layers[1:]], is_pointed)

    def _on_axes(self, rows: Sequence[Row]) -> list[Row]:
        scale = self.origin[0]
        return [(dot(row, self.origin), *[scale * row[1 + i] for i in self.axes]) for row in rows]


def _independent(rows: Sequence[Row], axes: Sequence[int]) -> list[int]:
    """The first of the axes that have all the rank that the rows have on them."""
    matrix = [[row[1 + i] for i in axes] for row in rows]
    if len(matrix) > len(axes):
        matrix = [matrix[h] for h in independent(matrix, len(axes))]
    return [axes[k] for k in independent(zip(*matrix), len(matrix))]
