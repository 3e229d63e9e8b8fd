"""zerove merge"""

import click

from zerove._output import merge
from zerove._support import counted

from .. import options
from ..terminal import Terminal


@click.command("merge")
@click.argument("parts", metavar="PART...", nargs=-1, required=True, type=options.PATH)
@options.output
@options.quiet
def command(parts: tuple[str, ...], output: str | None, quiet: bool) -> None:
    """Join the parts of all shards of a run.

    The .ext files of an enumeration are joined, and the parts of a count are summed. A missing,
    repeated, partial or foreign part is refused.

    \b
    Examples:
      zerove merge count-*.part
      zerove merge part-*.ext -o arr.ext
    """
    terminal = Terminal(quiet)
    summary = merge.merge(parts, output, terminal)
    terminal.note(f"{summary} from {counted(len(parts), 'part')}")
