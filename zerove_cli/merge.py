"""zerove merge"""

import click

from zerove import _layouts, _output
from zerove._errors import InputError
from zerove._merge import merge

from . import options
from .messages import counted, say, summary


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
    if (layout := _layouts.choose(None, output)) is not _layouts.Ext:
        raise InputError(f"merge writes .ext, and {output} names a {layout.name} file")
    with _output.opened(output, parts) as out:
        totals = merge(list(parts), out)
    if not quiet:
        say(f"{summary(totals)} from {counted(len(parts), 'part')}")
