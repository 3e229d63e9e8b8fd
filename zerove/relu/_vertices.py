"""The vertices of a network's linear regions, as a result."""

from __future__ import annotations

from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

from .._geometry import exact
from .._regions import RegionList
from .._search import START, Method, Position, TreeResult
from .._support import Reporter
from ..backends._batches import COUNT, Batch, Batches, Style
from ..backends._subdivision import VERTICES
from ..backends._tasks import TreeSearch
from ._network import Network
from ._size import checked_space


class Total(NamedTuple):
    regions: int
    vertices: int


class Vertices(TreeResult):
    no_checkpoints = "relu"

    def __init__(
        self,
        network: Network,
        box: Any,
        outputs: bool,
        jobs: int | None,
        reporter: Reporter,
        incidence: bool = False,
    ) -> None:
        self.method, self.reporter, self.incidence = Method(jobs=jobs), reporter, incidence
        self.dimension, self.hidden = network.widths[0], len(network.widths) - 2
        self.depth = self.hidden + outputs  # how many layers cut
        self.space = checked_space(network, exact.box(box, self.dimension), self.depth)
        self.row_names = self._names()
        self.row_count = sum(map(len, self.row_names))

    def _names(self) -> list[list[str]]:
        """Of the neurons that cut, by layer, and then of the box's faces."""
        names = []
        for depth, width in enumerate(self.space.network.widths[1 : self.depth + 1]):
            layer = f"h{depth + 1}" if depth < self.hidden else "out"
            names.append([f"{layer}.{i}" for i in range(1, width + 1)])
        faces = [f"y{i + 1}.{end}" for i in range(self.dimension) for end in ("low", "high")]
        return names + [faces] * bool(self.space.box)

    @cached_property
    def search(self) -> TreeSearch:
        return self.space.subdivision(self.depth).search(VERTICES)

    def batches(self, style: Style, since: Position = START) -> Batches:
        if self.space.has_vertices:
            yield from super().batches(style, since)
        else:  # each corner of the section stands for a whole flat. Only the tally is of use.
            yield from (Batch(b"", 0) for _ in super().batches(COUNT, since))

    def by_layer(self) -> list[Total]:
        """Of a whole run, after each layer that cuts. If none does, of the one region."""
        tally = self.reached.tally
        regions, new = tally[: len(tally) // 2], tally[len(tally) // 2 :]
        return [Total(n, k * self.space.has_vertices) for n, k in zip(regions, accumulate(new))]

    def regions(self, depth: int) -> RegionList:
        """Those of the first `depth` layers."""
        space = self.space if depth or self.space.box else self.space._replace(axes=[])
        return RegionList(space.subdivision(depth), self.method, self.reporter)
