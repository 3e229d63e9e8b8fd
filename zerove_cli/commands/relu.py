"""The command `zerove relu`."""

from typing import Any

import click

from zerove._files import inputs as files_read
from zerove._support import InputError, counted, report

from .. import inputs, options
from ..parameters import INPUT, OUTPUT


@options.command(
    "relu",
    "zerove relu model.onnx --box -2:2 -o vertices.csv --plot regions.png",
    "printf '0,0\\n1,0.5\\n' | zerove relu model.onnx --slice - --outputs --float",
    "zerove relu model.onnx --box -2:2 --range --logits --float",
)
@click.argument("model", type=INPUT)
@click.option(
    "--activation",
    metavar="relu|leaky:SLOPE",
    help="Say what stands between the layers. A .safetensors or .npz needs this, since it holds"
    " only weights.",
)
@options.output
@click.option(
    "--slice",
    metavar="POINTS",
    type=INPUT,
    help="Study the network on the flat p0 + t1 (p1 - p0) + ... through the points p0, p1, ...,"
    " which are the rows of this table or the images in this .npy. The box, the output and the"
    " picture are then in t. Without --box and --within, each t runs from -1/2 to 3/2.",
)
@options.box(
    "Keep only what is in this closed box. Its sides count as hyperplanes, and LO equal to HI fixes"
    " an input."
)
@options.within("Keep only what is in this closed polyhedron. Its sides count as hyperplanes too.")
@options.as_written
@options.flag(
    "--outputs",
    help="Also cut along the zero set of each output, which is the decision boundary before a"
    " sigmoid. If the model ends in Softmax or ArgMax, cut each region into the parts on which"
    " one class wins instead.",
)
@click.option(
    "--regions",
    metavar="FILE",
    type=OUTPUT,
    help="Write the signs of each linear region and a point inside it, as CSV, or as JSON Lines if"
    " FILE ends in .jsonl. For its corners, affine map and volume too, add --maps.",
)
@options.flag(
    "--maps", help="Add each region's corners, affine map and volume to the file of --regions."
)
@click.option(
    "--cells",
    metavar="DIR",
    type=OUTPUT,
    help="Write an .ine file for each cell that the last hidden layer cuts. DIR must not hold such"
    " files already. It does not work with --resume, --shard or --scheduler.",
)
@click.option(
    "--plot",
    metavar="PICTURE",
    type=OUTPUT,
    help="Draw the regions of a network with two free inputs, and its decision boundary. If the"
    " model does not say how it decides, draw the zero set of its output or, for several outputs"
    " without --outputs, where the largest changes. It does not work with --shard.",
)
@options.flag(
    "--slopes",
    help="Colour each region of --plot by its slope, which is the spectral norm of its weight.",
)
@click.option(
    "--mesh",
    metavar="MESH",
    type=OUTPUT,
    help="For a network with three free inputs, write the surface at which its one output turns"
    " positive, or its two classes meet, as triangles in a .ply or an .obj. It needs --box,"
    " --within or --slice. The vertices of the regions are then listed only if -o is given. It"
    " does not work with --resume or --shard.",
)
@options.flag(
    "--range",
    "ranges",
    help="Instead of the vertices, print the exact least and greatest value of each output, and"
    " inputs that give them. It needs --box, --slice or a bounded --within. It works with no other"
    " output, and not with --resume, --shard or --scheduler.",
)
@options.flag("--json", help="Print the answer of --range as JSON, for scripts.")
@options.flag(
    "--logits",
    help="If the model ends in Sigmoid, Tanh, Softmax or ArgMax, make --range, --maps and"
    " --slopes describe the values before that operator. Otherwise they refuse such a model.",
)
@options.layout
@options.resume
@options.sharing
@options.quiet
def command(
    model: str, activation: str | None, slice: str | None, as_written: bool, **choices: Any
) -> None:
    """Find a ReLU network's regions, on a slice or as a mesh.

    MODEL is an .onnx, .nnet, .safetensors or .npz file. By default, the command lists the vertices
    of the linear regions. With --incidence, it names what is zero at each vertex: h2.5 is neuron 5
    of hidden layer 2, out.1 is the first output, tie is the boundary between two classes, y1.low
    and y1.high are sides of the box, and within.3 is row 3 of --within. With more than two classes,
    tie.2 and tie.5 say that outputs 2 and 5 are the greatest.
    """
    from zerove._models import read, slices  # It imports NumPy.
    from zerove.relu import _questions

    from .. import network_outputs, network_ranges

    extras = network_outputs.Extras(*map(choices.pop, network_outputs.Extras._fields))
    run, output = inputs.shared_options(choices)
    if not (ranges := choices.pop("ranges")) and output.json:
        raise InputError("--json is for --range; for the vertices, give --format jsonl")
    with inputs.as_input(model):
        network = read(model, activation=activation)
    files_read.add(*network._files)
    choices["within"] = inputs.confinement(choices["within"], as_written)
    if slice:
        with inputs.reading(slice) as stream:
            points = slices.read_points(stream, slice)
        try:
            network = network.slice(points)
        except InputError as error:
            raise InputError(f"{slice}: {error}") from None
        if choices["box"] is None and not choices["within"]:
            low, high = choices["box"] = slices.DEFAULT_RANGE
            report.note(f"took --box {low}:{high} in t, which holds the points of the slice")
        elif choices["box"] and (given := len(choices["box"])) not in (1, network.widths[0]):
            coordinates = counted(network.widths[0], "coordinate")
            raise InputError(f"--box has {given} ranges, and the slice has {coordinates}")
    question = _questions.NetworkVertices(network._perceptron, **choices)
    if ranges:
        network_ranges.write(question, run, output, extras)
    else:
        network_outputs.write(question, run, output, extras, is_slice=bool(slice))
