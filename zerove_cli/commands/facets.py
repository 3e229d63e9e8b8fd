"""The command `zerove facets`."""

import time
from typing import Any

import click

from zerove._output import counts
from zerove._polyhedra import Facets, reading

from .. import inputs, options
from ..listing import write_rows
from ..parameters import INPUT


@options.command(
    "facets",
    "printf '0,0\\n2,0\\n0,2\\n1,1\\n' > points.csv",
    "zerove convert points.csv --form points -o points.ext",
    "zerove facets points.ext -o hull.ine",
    "zerove facets points.ext --orbits --format csv",
    "zerove facets points.ext --count --symmetry",
)
@click.argument("file", metavar="FILE.ext", type=INPUT)
@options.output
@options.orbits("facet from each orbit of the hull's symmetries")
@options.flag("--count", help="Print only the number of facets, or under --orbits that of orbits.")
@options.symmetry("It works only with --count.")
@options.group
@options.json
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
def command(file: str, as_written: bool, orbits: bool, count: bool, **choices: Any) -> None:
    """Write the inequalities of a convex hull.

    FILE.ext lists points, rays and lines. The result has the equations of their hull, and then
    one inequality for each facet. The rows are written in coprime integers.
    """
    began = time.monotonic()
    if count:
        of_a_list = ("format", "floats", "incidence", "limit")
        inputs.refuse(choices, of_a_list, "does not work with --count")
    else:
        inputs.refuse(choices, ("symmetry", "json"), "works only with --count")
    run, output = inputs.shared_options(choices, as_list=not count)
    with inputs.reading(file) as stream:
        generators = reading.read_generators(stream, file, as_written, run.jobs)
    result = Facets(generators, orbits).choose(run, output)
    if count:
        counts.write([counts.Count(result)])
    else:
        write_rows(result, began)
