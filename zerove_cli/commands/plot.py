"""The command `zerove plot`."""

from typing import Any

import click

from zerove._geometry import algebraic
from zerove._search import choose
from zerove._support import InputError

from .. import inputs, options

_EXAMPLES = options.examples(
    "zerove generate catalan -d 2 -o arr.ine",
    "zerove plot arr.ine -o arr.png",
    "zerove plot arr.ine --tree af -o tree.svg",
)


@click.command("plot", epilog=_EXAMPLES)
@click.argument("file", type=options.PATH)
@click.option(
    "-o",
    "--output",
    metavar="PICTURE",
    required=True,
    type=options.PATH,
    help="Write the picture to this .png, .svg or .pdf file.",
)
@click.option(
    "--tree",
    "algo",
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
@options.quiet
def command(file: str, output: str, algo: str | None, regions: bool, **choices: Any) -> None:
    """Draw an arrangement in dimension 2 or 3, or a search tree.

    A vertex is marked as degenerate if more hyperplanes pass through it than the rank of the
    arrangement. A picture may hold 2,000 hyperplanes, 50,000 vertices and 50,000 regions. With
    --box, only the hyperplanes that meet the box count toward that limit.
    """
    from zerove._pictures import arrangement, drawing, tree  # They import matplotlib.

    if algo and regions:
        raise InputError("--regions does not work with --tree")
    with drawing.picture(output, [file, choices["within"] or ""]) as picture:
        result = choose(inputs.request(file, incidence=True, **choices))
        if result.request.is_algebraic and (algo or regions):
            raise algebraic.refusal("--tree" if algo else "--regions")
        if algo:
            picture.save(tree.draw(result.formulation.problem, algo, inputs.title(file)))
        else:
            picture.save(arrangement.draw(result, inputs.title(file), regions))
