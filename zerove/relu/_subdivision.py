"""Cuts the input space by one layer after another, depth first."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, NamedTuple

from .._geometry import Row, dot, exact, faces, independent, integral, negated, primitive
from ._cells import Cell, Cut, corners
from ._network import Network
from ._size import check_size


class Region(NamedTuple):
    """A cell on which the network is affine up to its next layer."""

    pattern: list[list[bool]]  # which neurons are active, in each layer so far
    cell: Cell
    rows: list[Row]  # the next layer's neurons, as forms on the cell
    scale: int  # the denominator of that layer's inputs
    share: float  # of the work, roughly


class Total(NamedTuple):
    regions: int
    vertices: int


class Subdivision:
    """`run` fills `vertices`, with the depth of the layer that first makes each.

    Cells use only the inputs that matter, `axes`. The others are those that the box fixes, or
    without a box those that add nothing to the first layer's rank. Then no point is a vertex.
    """

    def __init__(self, network: Network, box: Any, outputs: bool) -> None:
        self.network, self.dimension = network, network.widths[0]
        self.box = exact.box(box, self.dimension)
        self.hidden = len(network.widths) - 2
        self.depth = self.hidden + outputs  # how many layers cut
        check_size(network._layers[: self.depth] or network._layers, self.box)
        self._steps = network._steps
        self.faces = faces(self.box or ())
        self.vertices: dict[Row, int] = {}
        self._regions = [0] * self.depth
        self.share_done = 0.0

        if self.box:
            self.axes = [i for i, (low, high) in enumerate(self.box) if low < high]
            self._origin = integral([1, *(low * (low == high) for low, high in self.box)])
        else:
            first = self._steps[0].rows if self.depth else []
            self.axes = independent(list(zip(*first))[1:], len(first))
            self._origin = (1,) + (0,) * self.dimension
        self.has_vertices = bool(self.box) or len(self.axes) == self.dimension

    def _on_axes(self, row: Row) -> Row:
        return (dot(row, self._origin), *[self._origin[0] * row[1 + i] for i in self.axes])

    def _as_input(self, point: Row) -> Row:
        if len(self.axes) == self.dimension:
            return point
        full = [point[0] * x for x in self._origin]
        for i, x in zip(self.axes, point[1:]):
            full[1 + i] = self._origin[0] * x
        return primitive(full)

    def _first_regions(self) -> Iterator[Region]:
        """The box, or else the orthants of independent first neurons, which are pointed."""
        rows = [self._on_axes(row) for row in self._steps[0].rows]
        infinity = (1,) + (0,) * len(self.axes)
        if self.box:
            walls = [self._on_axes(self.faces[2 * i + end]) for i in self.axes for end in (0, 1)]
            cells, total = iter([walls or [infinity]]), 1
        else:
            chosen = [rows[i] for i in independent([row[1:] for row in rows], len(self.axes))]
            signs = product(*[(row, negated(row)) for row in chosen])
            cells, total = ([infinity, *signed] for signed in signs), 2 ** len(chosen)
        for facets in cells:
            cell = Cell(facets, corners(facets, [], bounded=bool(self.box)))
            yield Region([], cell, rows, self._origin[0], 1 / total)

    def run(self, visit: Callable[[Region], None] | None = None) -> Subdivision:
        """`visit` is shown each region that a layer is given, up to the output layer."""
        stack, shown = [self._first_regions()], False
        while stack:
            if (region := next(stack[-1], None)) is None:
                stack.pop()
                continue
            if visit and (region.pattern or not shown):  # the orthants stand for one region
                visit(region)
                shown = True
            if len(region.pattern) < self.depth:
                stack.append(self._cut(region, wanted=bool(visit)))
            elif not self.depth:
                self._record(region.cell.corners, 0)
        return self

    def _record(self, points: list[Row], depth: int) -> None:
        for point in map(self._as_input, points if self.has_vertices else []):
            if point[0] and self.vertices.get(point, depth) >= depth:
                self.vertices[point] = depth

    def _cut(self, region: Region, wanted: bool) -> Iterator[Region]:
        """Yields the pieces if another layer cuts them, or if they are `wanted` anyway."""
        pattern, cell, rows, scale, share = region
        depth, cut = len(pattern), Cut(cell, rows)
        self._record(cut.points, depth)
        self._regions[depth] += len(cut.pieces)
        if depth + 1 == self.depth:
            self.share_done += share
            if depth == self.hidden or not wanted:
                return
        for piece, active in cut.cells():
            following = self._following(depth, rows, scale, active)
            yield Region([*pattern, active], piece, *following, share / len(cut.pieces))

    def _following(
        self, depth: int, rows: list[Row], scale: int, active: list[bool]
    ) -> tuple[list[Row], int]:
        """The next layer's forms and scale, where `active` says which of `rows` are positive."""
        firsts = (scale,) + (0,) * (len(rows[0]) - 1)
        activate, layer = self._steps[depth].activate, self._steps[depth + 1].rows
        columns = [activate(x, values, active) for x, values in zip(firsts, zip(*rows))]
        return [tuple([dot(row, column) for column in columns]) for row in layer], columns[0][0]

    def totals(self) -> list[Total]:
        """After each layer that cuts. If none does, the one region."""
        depths = list(self.vertices.values())
        return [
            Total(regions, sum(first <= depth for first in depths))
            for depth, regions in enumerate(self._regions or [1])
        ]

    def arrangement(self, region: Region) -> list[Row] | None:
        """The paper's arrangement of a region that the last hidden layer cuts, and of no other."""
        if len(region.pattern) != self.hidden - 1:
            return None
        earlier, rows, scale = [], self._steps[0].rows, 1
        for depth, active in enumerate(region.pattern):  # again, on all the inputs
            earlier += [row if on else negated(row) for row, on in zip(rows, active)]
            rows, scale = self._following(depth, rows, scale, active)
        return [primitive(row) for row in earlier + rows] + self.faces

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
