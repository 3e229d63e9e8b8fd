"""zerove relu"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from zerove import _layouts, _output
from zerove._errors import InputError
from zerove._incidence import beside
from zerove._results import Labelled, Listed, in_order
from zerove._style import Point
from zerove._writer import Writer
from zerove_formats import ine

from . import inputs, options
from .messages import counted, say, summary
from .progress import bar

if TYPE_CHECKING:
    from zerove.relu._subdivision import Region, Subdivision


@click.command("relu")
@click.argument("model", type=options.PATH)
@options.output
@options.box
@options.flag("--outputs", help="Also cut by the zero set of each output.")
@click.option(
    "--cells",
    metavar="DIR",
    type=options.PATH,
    help="Write an .ine for each cell that the last hidden layer cuts.",
)
@click.option(
    "--plot",
    metavar="PICTURE",
    type=options.PATH,
    help="Draw the regions of a network with two inputs.",
)
@options.layout
@options.quiet
def command(
    model: str,
    output: str | None,
    box: Any,
    outputs: bool,
    cells: str | None,
    plot: str | None,
    format_name: str | None,
    floats: bool,
    incidence: bool,
    sort: bool,
    quiet: bool,
) -> None:
    """List the vertices of a ReLU network's linear regions.

    MODEL is an .onnx, .safetensors or .npz file. With --box, the faces of the box count as
    hyperplanes too.

    \b
    Example:
      zerove relu model.onnx --box -2:2 --outputs -o vertices.csv --plot regions.png
    """
    from zerove import _pictures, relu
    from zerove.relu import _picture
    from zerove.relu._subdivision import Subdivision

    with inputs.as_input(model):
        network = relu.read(model)
    subdivision = Subdivision(network, box, outputs)
    for note in () if quiet else network._notes:
        say(f"note: {model}: {note}")
    layout = _layouts.choose(format_name, output)(subdivision.dimension, floats, incidence, False)
    layout.style()  # refuses what the format cannot hold
    if plot and (subdivision.dimension != 2 or any(a == b for a, b in subdivision.box or ())):
        raise InputError("--plot needs a network with two inputs, and a box with an area")

    if not subdivision.has_vertices:
        say(
            f"warning: {model}: no vertices: the first layer has rank {len(subdivision.axes)},"
            f" below the {subdivision.dimension} inputs; a --box gives the regions corners"
        )
    visit = _cell_writer(subdivision, Path(cells)) if cells else None

    with ExitStack() as stack:
        out = stack.enter_context(_output.opened(output, [model]))
        writer, names = Writer(layout, out), list(chain(*subdivision.names()))
        if layout.has_ecd:
            writer.ecd = stack.enter_context(beside(out, [model], len(names), at_infinity=False))
            writer.comments = [
                f"Incidence: {group[0]} to {group[-1]} start at row {names.index(group[0]) + 1}"
                for group in subdivision.names()
            ]
        picture = stack.enter_context(_pictures.picture(plot, [model])) if plot else None
        with bar(lambda: (len(subdivision.vertices), subdivision.share_done), not quiet):
            subdivision.run(visit)
            points = [
                Point(v, subdivision.incidence(v) if incidence else ())
                for v in subdivision.vertices
            ]
        points = in_order(points) if sort else points
        if incidence and not layout.has_ecd:
            quote = '"' * (layout.name == "jsonl")
            writer.write(Labelled(points, [quote + name + quote for name in names]))
        else:
            writer.write(Listed(points, [], []))
        if picture:
            picture.save(_picture.draw(subdivision))

    for depth, (regions, vertices) in enumerate([] if quiet else subdivision.totals()):
        layer = f"layer {depth + 1}" if depth < subdivision.hidden else "the outputs"
        say(f"after {layer}: {counted(regions, 'region')}, {summary(_layouts.Totals(vertices))}")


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
            text = "".join(ine.lines(rows, subdivision.dimension, comment))
            _output.save(str(folder / f"cell-{next(numbers):06}.ine"), [text.encode()])

    return write
