"""The command `zerove facets`."""

import time
from typing import Any

import click

from zerove._polyhedra import Facets, reading

from .. import inputs, options
from ..listing import write_rows
from ..parameters import INPUT


@options.command(
    "facets",
    "printf '0,0\\n2,0\\n0,2\\n1,1\\n' > points.csv",
    "zerove convert points.csv --form points -o points.ext",
    "zerove facets points.ext -o hull.ine",
)
@click.argument("file", metavar="FILE.ext", type=INPUT)
@options.output
@options.formats("facet")
@options.flag(
    "--float",
    "floats",
    help="Scale each row so that the largest entry of its normal is 1 or -1, and write the nearest"
    " doubles. lrs does not read those.",
)
@options.flag(
    "--incidence",
    help="Also list the input rows on each facet. The format ine puts them in an .icd file beside"
    " the output, and so needs -o.",
)
@options.limit("facets")
@options.resume
@click.option(
    "--algo",
    type=click.Choice(["cut", "lex"]),
    help="Use this algorithm. cut is the double description method, which holds all rows and sorts"
    " them. lex is reverse search, which writes them as it finds them.  [default: lex under"
    " --limit, --shard, --scheduler or --resume, and otherwise whichever suits the input]",
)
@options.sharing
@options.as_written
@options.quiet
def command(file: str, as_written: bool, **choices: Any) -> None:
    """Write the inequalities of a convex hull.

    FILE.ext lists points, rays and lines. The result has the equations of their hull, and then
    one inequality for each facet. The rows are written in coprime integers.
    """
    began = time.monotonic()
    run, output = inputs.shared_options(choices)
    with inputs.reading(file) as stream:
        generators = reading.read_generators(stream, file, as_written, run.jobs)
    write_rows(Facets(generators).choose(run, output), began)
