"""The command `zerove enumerate`."""

import time
from functools import partial
from typing import Any

import click

from zerove._checks import verify
from zerove._polyhedra import vertex_question

from .. import inputs, options
from ..listing import write_rows
from ..parameters import INPUT


@options.command(
    "enumerate",
    "zerove generate cut-cube -d 3 -o arr.ine",
    "zerove enumerate arr.ine -o arr.ext",
    "zerove enumerate arr.ine --box 0:1 --format csv | head",
    "zerove enumerate arr.ine --feasible --check",
)
@click.argument("file", type=INPUT)
@options.output
@options.selection
@options.directions
@options.orbits_of_vertices
@options.group
@options.as_written
@options.layout
@options.flag(
    "--adjacency",
    help="Also list the neighbours of each vertex, by their numbers in the output. The format ext"
    " puts them in an .ead file beside the output, and so needs -o. This holds all vertices in"
    " memory. It does not work with --directions, --orbits, --limit, --resume, --shard or"
    " --scheduler.",
)
@options.limit("vertices", "With --sort, all are found and the least N are written.")
@options.flag(
    "--check",
    help="Check the result as the command verify does, and write nothing if that fails. This holds"
    " all vertices in memory, and does not work with --directions, --orbits or --resume.",
)
@options.resume
@options.search
@options.quiet
def command(file: str, **choices: Any) -> None:
    """List every vertex once, in exact numbers.

    A row "b a1 ... ad" of FILE is the hyperplane b + a.y = 0, and a vertex is any point where d
    independent hyperplanes meet. Rows are numbered from 1.
    """
    began = time.monotonic()
    run, output = inputs.shared_options(choices)
    question = inputs.question(vertex_question, file, **choices)
    check = partial(verify.verify_result, question) if output.check else None
    write_rows(question.choose(run, output), began, check)
