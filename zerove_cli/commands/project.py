"""The command `zerove project`."""

import click

from zerove._files import opened, suffixes
from zerove._polyhedra import projection
from zerove._runs import Totals
from zerove._support import InputError, report

from .. import inputs, options
from ..parameters import INPUT, items_of


@options.command(
    "project",
    "zerove generate cut-cube -d 3 -o p.ine",
    "zerove project p.ine --keep 1,2 -o shadow.ine",
)
@click.argument("file", type=INPUT)
@click.option(
    "--keep",
    metavar="I,J,...",
    multiple=True,
    help="Keep these coordinates, in this order. They are numbered from 1.  [default: those of"
    " the file's line project or eliminate]",
)
@options.output
@options.as_written
@options.jobs
@options.quiet
def command(
    file: str, keep: tuple[str, ...], path: str | None, as_written: bool, jobs: int | None
) -> None:
    """Write the shadow of a polyhedron on some coordinates.

    FILE is an .ine of inequalities b + a.y >= 0, or an .ext of points, rays and lines. The other
    coordinates are eliminated, and the result is written as the command facets would write it. It
    is quick if the shadow has few vertices, or if few coordinates are eliminated.
    """
    suffixes.require(path, ["ine"])
    words = [word for value in keep for word in items_of(value)]
    if "" in words:
        raise InputError("--keep has an empty item; give numbers such as 1,2")
    description, content = inputs.description(file, as_written, jobs, job="project")
    if not words and not content.kept_columns:
        raise InputError(f"give --keep, since {file} has no line 'project' or 'eliminate'")
    coordinates = projection.coordinates(words or content.kept_columns, description.dimension)
    with opened(path) as output:
        shadow = projection.shadow(description, coordinates, jobs)
        output.finish(shadow.text())
    facets = sum(any(row[1:]) for row in shadow.rows) - len(shadow.linearity)
    report.status(Totals(facets, lines=len(shadow.linearity)).summary("facet"))
