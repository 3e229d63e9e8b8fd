"""The command `zerove count`."""

from typing import Any

import click

from zerove._polyhedra import vertex_question

from .. import options
from ..counting import write_counts
from ..parameters import INPUT


@options.command(
    "count",
    "zerove generate catalan -d 4 -o catalan.ine",
    "zerove count catalan.ine",
    "zerove generate shi -d 4 -o shi.ine",
    "zerove count *.ine | sort -n",
)
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=INPUT)
@options.output
@options.json
@options.selection
@options.directions
@options.orbits_of_vertices
@options.symmetry("It does not work with --box or --within.")
@options.group
@options.as_written
@options.resume
@options.search
@options.quiet
def command(files: tuple[str, ...], **choices: Any) -> None:
    """Print the number of vertices.

    Counting is much faster than listing. With several files, each line holds the number, a tab and
    the file's name, and a bad file does not stop the others. Under --feasible, rays and lines are
    not counted.
    """
    advice = "zerove facets --count counts the facets of their hull"
    write_counts(vertex_question, files, advice_on_points=advice, **choices)
