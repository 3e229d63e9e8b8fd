"""The command `zerove faces`."""

import json
from typing import Any

import click

from zerove._arrangements import FVector
from zerove._geometry import Generators, Inequalities
from zerove._output import counts
from zerove._polyhedra import PolyhedronFaces
from zerove._runs import OutputOptions, RunOptions
from zerove._support import InputError, refuse_options
from zerove_formats import numbers

from .. import inputs, options
from ..parameters import INPUT
from ..printing import printer


@options.command(
    "faces",
    "zerove generate shi -d 3 -o arr.ine",
    "zerove faces arr.ine",
    "zerove faces arr.ine --json",
    "zerove generate cut-cube -d 3 | zerove faces - --feasible",
)
@click.argument("file", type=INPUT)
@options.output
@options.flag(
    "--feasible",
    help="Read the rows as the inequalities b + a.y >= 0, and count the faces of that polyhedron.",
)
@options.flag("--bounded", help="Count only the bounded faces.")
@options.flag(
    "--json",
    help="Print the numbers of faces, of bounded faces and of an arrangement's flats as one JSON"
    " object.",
)
@options.symmetry("It does not work with a polyhedron.")
@options.group
@options.flag(
    "--essential",
    help="If the normals have a rank below d, every face contains a line. Then use the section"
    " that is orthogonal to those lines.",
)
@options.ignore_linearity
@options.resume
@options.jobs
@options.as_written
@options.quiet
def command(file: str, feasible: bool, as_written: bool, **choices: Any) -> None:
    """Count the faces of each dimension.

    The hyperplanes cut the space into faces: vertices, edges, and so on up to the regions. The
    command prints their numbers on one line, from dimension 0 to dimension d. Under --essential
    or a linearity line, d is the dimension of the flat that is searched.

    With --feasible, or if FILE is an .ext, it counts the faces of one polyhedron, from dimension 0
    up to the polyhedron itself. The line is empty if the polyhedron is. Such a count keeps no
    checkpoint for --resume, and cannot use --symmetry.
    """
    run, output = inputs.shared_options(choices, as_list=False)
    given, _ = inputs.description(file, as_written, run.jobs, takes_expressions=True)
    if isinstance(given, Inequalities) and not feasible:
        counts.write([counts.Count(FVector.of(given.hyperplanes, **choices).choose(run, output))])
    else:
        _print_for_a_polyhedron(given, run, output, **choices)


def _print_for_a_polyhedron(
    given: Inequalities | Generators,
    run: RunOptions,
    output: OutputOptions,
    bounded: bool,
    essential: bool,
    ignore_linearity: bool,
) -> None:
    if run.resume:
        raise InputError("`resume` does not work with a polyhedron, whose count has no checkpoint")
    if isinstance(given, Generators):
        refuse_options("{} does not work with an .ext", ignore_linearity=ignore_linearity)
    elif ignore_linearity:
        given = given.without_linearity()
    with printer(output.path, output.json) as show:
        faces = PolyhedronFaces(given, run, essential)
        if output.json:
            lists = faces.both_f_vectors().items()
            show(json.dumps({key: [*map(numbers.show, row)] for key, row in lists}))
        else:
            show(numbers.show_all(faces.f_vector(bounded)))
