"""The command `zerove plot`."""

from typing import Any

import click

from zerove._geometry import Arrangement, Generators
from zerove._polyhedra import Polyhedron
from zerove._runs import RunOptions

from .. import inputs, options
from ..parameters import INPUT, OUTPUT


@options.command(
    "plot",
    "zerove generate catalan -d 2 -o arr.ine",
    "zerove plot arr.ine -o arr.png",
    "zerove plot arr.ine --tree af -o tree.svg",
    "zerove generate cut-cube | zerove plot - --feasible -o polytope.png",
)
@click.argument("file", type=INPUT)
@click.option(
    "-o",
    "--output",
    "path",
    metavar="PICTURE",
    required=True,
    type=OUTPUT,
    help="Write the picture to this .png, .svg or .pdf file.",
)
@click.option(
    "--tree",
    metavar="ALGO",
    help="Draw the dictionaries that this algorithm visits, instead of the arrangement. ALGO is"
    " zero, zero-paper, af, enhanced-af or moss, and zero is drawn as zero-paper, whose tree it"
    " prunes. The dimension may be any, and the tree may have 2,000 nodes.",
)
@options.flag(
    "--regions",
    help="Fill the regions of an arrangement of lines, and show which are bounded.",
)
@options.selection
@options.as_written
@options.jobs
@options.quiet
def command(
    file: str, path: str, within: str | None, as_written: bool, jobs: int | None, **choices: Any
) -> None:
    """Draw an arrangement, a polyhedron or a search tree.

    The dimension must be 2 or 3. A vertex of an arrangement is marked as degenerate if more
    hyperplanes pass through it than the rank of the arrangement.

    With --feasible, or if FILE is an .ext, the picture shows the polyhedron itself. Arrows run
    along its rays and lines. Only the part in the view, in --box and in --within is drawn, and the
    edges along which it is cut off are dashed.

    A picture may hold 2,000 hyperplanes, 50,000 vertices and 50,000 regions. With --box, only what
    meets the box counts toward those limits. If doubles cannot show the range of a coordinate, that
    coordinate is moved or rescaled, and the label of its axis says how.
    """
    from zerove._pictures import choice, drawing  # They import matplotlib.

    with drawing.picture(path) as picture:
        choices["within"] = inputs.confinement(within, as_written)
        given, _ = inputs.description(file, as_written, jobs, "plot", takes_expressions=True)
        source: Arrangement | list[Polyhedron]
        if isinstance(given, Generators):
            inputs.refuse(choices, ["ignore_linearity"], "does not work with an .ext")
            source = [Polyhedron(given)]
        else:
            source = given.hyperplanes
        run, name = RunOptions(jobs=jobs), inputs.title(file)
        picture.save(choice.draw(source, drawing.OFF_SCREEN, run, name, **choices))
