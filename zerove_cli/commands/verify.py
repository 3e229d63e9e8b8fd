"""The command `zerove verify`."""

from typing import Any

import click

from zerove._checks import verify
from zerove._support import report

from .. import inputs, options
from ..messages import plain

_EXAMPLES = options.examples(
    "zerove generate cut-cube -d 3 -o arr.ine",
    "zerove enumerate arr.ine -o arr.ext",
    "zerove verify arr.ine arr.ext",
)


@click.command("verify", epilog=_EXAMPLES)
@click.argument("ine", metavar="FILE.ine", type=options.PATH)
@click.argument("ext", metavar="FILE.ext", type=options.PATH)
@options.selection
@options.jobs
@options.quiet
def command(ine: str, ext: str, **choices: Any) -> None:
    """Check that an .ext lists exactly the vertices of an .ine.

    Give the same options that selected the vertices. A file from lrs or cdd needs --feasible. If a
    point is missing, extra or repeated, the command names it and exits with code 1. It holds all
    points in memory.
    """
    request = inputs.request(ine, **choices)
    with inputs.reading(ext) as stream:
        checked = verify.verify_stream(request, stream, ext)
    if report.shows_notes():
        click.echo(plain(f"{ext}: {checked}"))
