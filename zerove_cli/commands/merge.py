"""zerove merge"""

import click

from zerove._output import merge
from zerove._support import counted

from .. import options
from ..messages import summary
from ..terminal import Terminal


@click.command("merge")
@click.argument("parts", metavar="PART...", nargs=-1, required=True, type=options.PATH)
@options.output
@options.quiet
def command(parts: tuple[str, ...], output: str | None, quiet: bool) -> None:
    """Join the .ext files of all shards of a run.

    A missing, repeated, partial or foreign part is refused.

    \b
    Example:
      zerove merge part-*.ext -o arr.ext
    """
    terminal = Terminal(quiet)
    totals = merge.merge(parts, output, terminal)
    terminal.note(f"{summary(totals)} from {counted(len(parts), 'part')}")
