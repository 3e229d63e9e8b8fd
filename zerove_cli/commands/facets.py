"""zerove facets"""

import click

from zerove._checks import claims
from zerove._output import files, names
from zerove._search import hull
from zerove._support import counted
from zerove_formats import ine

from .. import inputs, options
from ..terminal import Terminal


@click.command("facets")
@click.argument("file", metavar="FILE.ext", type=options.PATH)
@options.output
@options.jobs
@options.quiet
def command(file: str, output: str | None, jobs: int | None, quiet: bool) -> None:
    """Write the inequalities of a convex hull.

    FILE.ext lists points, rays and lines. The result is an .ine without a redundant row, whose
    linearity rows are the equations of a flat hull.

    \b
    Examples:
      zerove facets points.ext -o hull.ine
      zerove convert points.csv --form points | zerove facets -
    """
    terminal = Terminal(quiet)
    with inputs.reading(file) as stream:
        given = claims.read(stream, file, None, terminal, jobs)
    d = given.vertices.width - 1
    if not len(given.vertices) and (len(given.rays) or given.lines):
        terminal.note(f"note: {file} has no point, so its directions stand at the origin")
    if given.is_part:
        terminal.warn(f"{file} was written with --limit or --shard, so this is the hull of a part")
    if given.rounded:
        terminal.note(f"note: {file}: its 'real' numbers are taken exactly as they are written")
    with files.opened(output, [file]) as out:
        names.warn_of_text_suffix(output, "ine", terminal)
        result = hull.facets(d, given.generators(), given.lines, jobs, terminal)
        rows = result.rows or [(1,) + (0,) * d]  # lrs reads no file without rows
        out.finish(ine.lines(rows, d, linearity=result.linearity))

    if not (len(given.vertices) or len(given.rays) or given.lines):
        terminal.warn(f"{file} has no rows, so the hull is empty")
    else:
        equations = len(result.linearity)
        flat = f", {counted(equations, 'equation')}" * (equations > 0)
        terminal.note(counted(len(result.rows) - equations, "facet") + flat)
