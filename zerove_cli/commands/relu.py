"""zerove relu"""

from typing import Any

import click

from zerove._output import results
from zerove._support import counted

from .. import inputs, options
from ..terminal import Terminal


@click.command("relu")
@click.argument("model", type=options.PATH)
@options.output
@options.box("Only what is in this closed box")
@options.flag("--outputs", help="Also cut by the zero set of each output.")
@click.option(
    "--regions",
    metavar="FILE",
    type=options.PATH,
    help="Write each linear region's signs and a point inside, as CSV or JSON Lines.",
)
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
@options.jobs
@options.quiet
def command(
    model: str,
    output: str | None,
    box: Any,
    outputs: bool,
    regions: str | None,
    cells: str | None,
    plot: str | None,
    format_name: str | None,
    floats: bool,
    incidence: bool,
    sort: bool,
    jobs: int | None,
    quiet: bool,
) -> None:
    """List the vertices of a ReLU network's linear regions.

    MODEL is an .onnx, .safetensors or .npz file. With --box, the faces of the box count as
    hyperplanes too.

    \b
    Example:
      zerove relu model.onnx --box -2:2 -o vertices.csv --plot regions.png
    """
    from zerove import relu
    from zerove.relu._export import export
    from zerove.relu._vertices import Vertices

    terminal = Terminal(quiet)
    with inputs.as_input(model):
        network = relu.read(model)
    vertices = Vertices(network, box, outputs, jobs, terminal, incidence)
    for note in network._notes:
        terminal.note(f"note: {model}: {note}")
    for warning in network._warnings:
        terminal.warn(f"{model}: {warning}")
    if not vertices.space.has_vertices:
        terminal.warn(
            f"{model}: no vertices: the first layer has rank {len(vertices.space.axes)},"
            f" below the {vertices.dimension} inputs; a --box gives the regions corners"
        )

    request = results.Request(output, [model], format_name, floats, sort)
    export(vertices, request, regions=regions, cells=cells, plot=plot)

    for depth, total in enumerate(vertices.by_layer()):
        layer = f"layer {depth + 1}" if depth < vertices.hidden else "the outputs"
        counts = f"{counted(total.regions, 'region')}, {counted(total.vertices, 'vertex')}"
        terminal.note(f"after {layer}: {counts}")
