"""zerove plot"""

from typing import Any

import click

from zerove._support import InputError

from .. import inputs, options
from ..terminal import Terminal


@click.command("plot")
@click.argument("file", type=options.PATH)
@click.option(
    "-o",
    "--output",
    metavar="PICTURE",
    required=True,
    type=options.PATH,
    help="A .png, .svg or .pdf.",
)
@click.option("--tree", "algo", metavar="ALGO", help="Draw this algorithm's search tree instead.")
@options.flag("--regions", help="Fill the regions of an arrangement of lines.")
@options.selection
@options.quiet
def command(
    file: str, output: str, algo: str | None, regions: bool, quiet: bool, **choices: Any
) -> None:
    """Draw an arrangement in dimension 2 or 3, or a search tree.

    \b
    Examples:
      zerove plot arr.ine -o arr.png
      zerove plot arr.ine -o tree.svg --tree af
    """
    from zerove._pictures import arrangement, drawing, tree

    if algo and regions:
        raise InputError("--regions does not work with --tree")
    with drawing.picture(output, [file]) as picture:
        enumeration = inputs.enumeration(file, Terminal(quiet), incidence=True, **choices)
        if algo:
            picture.save(tree.draw(enumeration.query.problem, algo, inputs.title(file)))
        else:
            picture.save(arrangement.draw(enumeration, inputs.title(file), regions))
