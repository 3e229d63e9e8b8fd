"""zerove count"""

import sys
from typing import Any

import click

from zerove._errors import InputError
from zerove_formats.errors import FormatError

from . import inputs, options
from .messages import plain, say
from .progress import search_bar


@click.command("count")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.PATH)
@options.selection
@options.search
@options.quiet
def command(files: tuple[str, ...], **choices: Any) -> None:
    """Print the number of vertices.

    With several files, each line is the number, a tab and the file. A bad file does not stop the
    others.

    \b
    Examples:
      zerove count arr.ine
      zerove count --feasible *.ine | sort -n
    """
    failed = False
    for file in files:
        try:
            enumeration = inputs.question(file, **choices)
        except (InputError, FormatError) as error:
            say(f"error: {error}")
            failed = True
            continue
        inputs.warn_if_hopeless(enumeration)
        with search_bar(enumeration, not choices["quiet"]) as meter:
            vertices = enumeration.count(meter)
        inputs.warn_if_empty(enumeration, file, vertices)
        click.echo(f"{vertices}\t{plain(file)}" if len(files) > 1 else vertices)
    if failed:
        sys.exit(2)
