"""The command `zerove flats`."""

import time
from typing import Any

import click

from zerove._arrangements import FlatOrbits, Flats

from .. import inputs, options
from ..listing import write_rows
from ..parameters import INPUT


@options.command(
    "flats",
    "zerove generate coxeter --type B -d 3 -o arr.ine",
    "zerove flats arr.ine -o flats.jsonl",
    "zerove flats arr.ine --rank 2",
    "zerove flats arr.ine --orbits",
)
@click.argument("file", type=INPUT)
@options.output
@click.option(
    "--rank",
    metavar="K",
    type=click.IntRange(0),
    help="List only the flats of rank K.",
)
@options.flag(
    "--orbits",
    help="List only one flat from each orbit of the arrangement's symmetries, with the orbit's"
    " size.",
)
@options.group
@options.ignore_linearity
@options.formats("flat")
@options.limit("flats")
@options.resume
@options.sharing
@options.as_written
@options.quiet
def command(file: str, orbits: bool, **choices: Any) -> None:
    """List every intersection of the hyperplanes once.

    An intersection that is not empty is called a flat. Each comes with its rank, which is its
    codimension, with the rows through it, numbered from 1, and with its Moebius value. The flat of
    rank 0 is the whole space, or else that of the linearity line. Each flat comes after all that
    contain it, but the list is not sorted by rank, and merge does not keep its order.

    To count the flats of each dimension, use faces --json.
    """
    began = time.monotonic()
    run, output = inputs.shared_options(choices)
    question = inputs.question((FlatOrbits if orbits else Flats).of, file, **choices)
    write_rows(question.choose(run, output), began)
