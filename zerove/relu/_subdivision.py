"""Cuts the input space by one layer after another, depth first."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, NamedTuple

from .. import _exact
from .._linear import Row, dot, identity, negated, null_space, primitive
from .._problem import common_lines, faces
from ._cells import Cell, Cut, corners
from ._network import Network
from ._size import check_size


class Region(NamedTuple):
    """A cell on which the network is affine up to the layer at `depth`."""

    depth: int
    cell: Cell
    rows: list[Row]  # that layer's neurons, as forms on the input
    earlier: list[Row]  # the neurons of the layers before, signed to be positive inside


class Total(NamedTuple):
    regions: int
    vertices: int


class Subdivision:
    """`run` fills `vertices`, with the depth of the layer that first makes each."""

    def __init__(self, network: Network, box: Any, outputs: bool) -> None:
        self.network, self.dimension = network, network.widths[0]
        self.box = _exact.box(box, self.dimension)
        self.hidden = len(network.widths) - 2
        self.depth = self.hidden + outputs  # how many layers cut
        check_size(network._layers[: self.depth] or network._layers, self.box)
        self._steps = network._steps
        self.faces = faces(self.box or ())
        self.vertices: dict[Row, int] = {}
        self._regions = [0] * self.depth
        self.share_done = 0.0

        # Cells live where the equations hold: on the box's flat axes, or across the directions in
        # which nothing changes. In the second case no point is a vertex.
        if self.box:
            self._equations = [self.faces[2 * i] for i, (a, b) in enumerate(self.box) if a == b]
        else:
            first = self._steps[0].rows if self.depth else []
            self._equations = common_lines(first, self.dimension)
        self._has_vertices = bool(self.box) or not self._equations

    def _first_cells(self) -> list[Cell]:
        """The box, or else the orthants of as many independent first neurons as there are."""
        infinity = (1,) + (0,) * self.dimension
        if self.box:
            is_open = [low < high for low, high in self.box for _ in range(2)]
            facets = [face for face, kept in zip(self.faces, is_open) if kept] or [infinity]
            return [Cell(facets, corners(facets, [], self._equations, bounded=True))]
        chosen: list[Row] = []
        free = identity(self.dimension)
        for row in self._steps[0].rows if self.depth else []:
            if any(dot(row[1:], direction) for direction in free):
                chosen.append(primitive(row))
                free = null_space((row[1:] for row in chosen), self.dimension)
        orthants = [[infinity, *signed] for signed in product(*[(r, negated(r)) for r in chosen])]
        return [Cell(f, corners(f, [], self._equations, bounded=False)) for f in orthants]

    def run(self, visit: Callable[[Region], None] | None = None) -> Subdivision:
        """`visit` is shown each region that a layer is given, up to the output layer."""
        cells, rows = self._first_cells(), self._steps[0].rows
        if visit:  # the orthants are no regions of the network's
            visit(Region(0, cells[0], rows, []))
        for cell in cells:
            self._record(cell.corners, 0)
            if self.depth:
                self._cut(Region(0, cell, rows, []), 1, visit, 1 / len(cells))
        return self

    def _record(self, points: list[Row], depth: int) -> None:
        if self._has_vertices:
            for point in points:
                if point[0] and self.vertices.get(point, depth) >= depth:
                    self.vertices[point] = depth

    def _cut(
        self, region: Region, scale: int, visit: Callable[[Region], None] | None, share: float
    ) -> None:
        """`scale` is the denominator of the layer's inputs."""
        depth, cell, rows, earlier = region
        cut = Cut(cell, rows, self._equations)
        self._record(cut.points, depth)
        self._regions[depth] += len(cut.pieces)
        goes_on = depth + 1 < self.depth
        if not goes_on:
            self.share_done += share
        if depth == self.hidden or not (goes_on or visit):
            return
        step, following = self._steps[depth], self._steps[depth + 1]
        firsts = (scale,) + (0,) * self.dimension
        for piece, active in cut.cells():
            columns = [step.activate(x, values, active) for x, values in zip(firsts, zip(*rows))]
            next_rows = [tuple([dot(row, column) for column in columns]) for row in following.rows]
            signed = [row if on else negated(row) for row, on in zip(rows, active)] if visit else []
            child = Region(depth + 1, piece, next_rows, earlier + signed)
            if visit:
                visit(child)
            if goes_on:
                self._cut(child, columns[0][0], visit, share / len(cut.pieces))

    def totals(self) -> list[Total]:
        """After each layer that cuts. If none does, the one region."""
        depths = list(self.vertices.values())
        return [
            Total(regions, sum(first <= depth for first in depths))
            for depth, regions in enumerate(self._regions or [1])
        ]

    def arrangement(self, region: Region) -> list[Row] | None:
        """The paper's arrangement of a region that the last hidden layer cuts, and of no other."""
        if region.depth != self.hidden - 1:
            return None
        return [primitive(row) for row in region.earlier + region.rows] + self.faces

    def names(self) -> Iterator[list[str]]:
        """The names of the neurons that cut, by layer, and then of the box's faces."""
        for depth, width in enumerate(self.network.widths[1 : self.depth + 1]):
            layer = f"h{depth + 1}" if depth < self.hidden else "out"
            yield [f"{layer}.{i}" for i in range(1, width + 1)]
        if self.box:
            yield [f"y{i}.{end}" for i in range(1, self.dimension + 1) for end in ("low", "high")]

    def incidence(self, point: Row) -> Row:
        """Which of `names` are zero at the point."""
        layers = list(self.network._values(point))[: self.depth]
        values = [x for _, layer in layers for x in layer] + [dot(f, point) for f in self.faces]
        return tuple(i for i, x in enumerate(values) if x == 0)
