"""Writes a subdivision: its vertices, and if asked the arrangement of each cell and a picture."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import count
from pathlib import Path

from zerove_formats import ine

from .._geometry import Point
from .._output import files, results
from .._pictures import drawing
from .._search import Result
from .._support import InputError, Reading, Reporter
from . import _picture
from ._subdivision import Region, Subdivision


class _Vertices(Result):
    no_checkpoints = "relu"

    def __init__(
        self, subdivision: Subdivision, incidence: bool, visit: Callable[[Region], None] | None
    ) -> None:
        self._subdivision, self._visit = subdivision, visit
        self.dimension, self.incidence = subdivision.dimension, incidence
        self.row_names = list(subdivision.names())
        self.row_count = sum(map(len, self.row_names))

    def points(self) -> Iterator[Point]:
        subdivision = self._subdivision.run(self._visit)
        for vertex in subdivision.vertices:
            yield Point(vertex, subdivision.incidence(vertex) if self.incidence else ())

    def progress(self) -> Reading:
        return len(self._subdivision.vertices), self._subdivision.share_done


def export(
    subdivision: Subdivision,
    request: results.Request,
    reporter: Reporter,
    *,
    incidence: bool,
    cells: str | None,
    plot: str | None,
) -> None:
    if plot and (subdivision.dimension != 2 or any(a == b for a, b in subdivision.box or ())):
        raise InputError("--plot needs a network with two inputs, and a box with an area")
    visit = _cell_writer(subdivision, Path(cells)) if cells else None
    vertices = _Vertices(subdivision, incidence, visit)
    with ExitStack() as stack:
        write = stack.enter_context(results.prepared(vertices, request, reporter))
        picture = stack.enter_context(drawing.picture(plot, request.inputs)) if plot else None
        write()
        if picture:
            picture.save(_picture.draw(subdivision))


def _cell_writer(subdivision: Subdivision, folder: Path) -> Callable[[Region], None]:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--cells needs a folder, and {folder} is a file")
    if any(folder.glob("cell-*.ine")):
        raise InputError(
            f"{folder} holds cells already; give a new folder, so that they do not mix"
        )
    folder.mkdir(parents=True, exist_ok=True)
    numbers = count(1)

    def write(region: Region) -> None:
        if rows := subdivision.arrangement(region):
            earlier = sum(map(len, region.pattern))
            comment = f"{earlier} rows bound the cell, and then {len(region.rows)} cut it."
            text = ine.lines(rows, subdivision.dimension, comment)
            files.save(str(folder / f"cell-{next(numbers):06}.ine"), text)

    return write
