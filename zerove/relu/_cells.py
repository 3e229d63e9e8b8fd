"""Writes the paper's arrangement for each cell that the last hidden layer cuts."""

from collections.abc import Generator, Sequence
from contextlib import closing
from itertools import islice, pairwise
from pathlib import Path

from zerove_formats import ine

from .._geometry import Row, dot, faces, negated, primitive
from .._output import files
from .._support import InputError
from ._network import Step
from ._vertices import Vertices


def make_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--cells needs a folder, and {folder} is a file")
    if any(folder.glob("cell-*.ine")):
        raise InputError(
            f"{folder} holds cells already; give a new folder, so that they do not mix"
        )
    folder.mkdir(parents=True, exist_ok=True)


def arrangements(vertices: Vertices) -> Generator[list[Row], None, None]:
    if not vertices.hidden:
        return
    steps, walls = vertices.space.network._steps[: vertices.hidden], faces(vertices.space.box or ())
    cells = vertices.regions(vertices.hidden - 1)
    with vertices.reporter.progress(cells.progress, "writing", "cells"):
        for cell in cells.regions():
            yield _rows(steps, cell.signs) + walls


def write(vertices: Vertices, folder: Path) -> None:
    widths = vertices.space.network.widths
    comment = f"{sum(widths[1:-2])} rows bound the cell, and then {widths[-2]} cut it."
    with closing(arrangements(vertices)) as cells:
        for number, rows in enumerate(cells, 1):
            text = ine.lines(rows, vertices.dimension, comment)
            files.save(str(folder / f"cell-{number:06}.ine"), text)


def _rows(steps: Sequence[Step], signs: Sequence[int]) -> list[Row]:
    """The earlier neurons, positive in the cell, and then those of the last step."""
    earlier, rows, scale, rest = [], steps[0].rows, 1, iter(signs)
    for step, following in pairwise(steps):
        active = [sign > 0 for sign in islice(rest, len(rows))]
        earlier += [row if on else negated(row) for row, on in zip(rows, active)]
        columns = [step.activate(scale * (j == 0), x, active) for j, x in enumerate(zip(*rows))]
        rows = [tuple([dot(row, column) for column in columns]) for row in following.rows]
        scale = columns[0][0]
    return [primitive(row) for row in earlier + rows]
