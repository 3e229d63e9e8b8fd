"""zerove plot"""

from typing import Any

import click

from . import inputs, options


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
@click.option("--tree", metavar="ALGO", help="Draw this algorithm's search tree instead.")
@options.selection
@options.quiet
def command(file: str, output: str, tree: str | None, **choices: Any) -> None:
    """Draw an arrangement in dimension 2 or 3, or a search tree.

    \b
    Examples:
      zerove plot arr.ine -o arr.png
      zerove plot arr.ine -o tree.svg --tree af
    """
    from zerove import _pictures, _plot_arrangement, _plot_tree

    with _pictures.picture(output, [file]) as picture:
        enumeration = inputs.question(file, incidence=True, **choices)
        if tree:
            picture.save(_plot_tree.draw(enumeration.problem, tree, inputs.title(file)))
        else:
            picture.save(_plot_arrangement.draw(enumeration, inputs.title(file)))
