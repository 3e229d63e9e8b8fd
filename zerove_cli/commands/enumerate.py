"""zerove enumerate"""

import time
from functools import partial
from typing import Any

import click

from zerove._output import results
from zerove._support import duration

from .. import inputs, options
from ..messages import summary
from ..terminal import Terminal


@click.command("enumerate")
@click.argument("file", type=options.PATH)
@options.output
@options.selection
@options.layout
@click.option("--limit", metavar="N", type=click.IntRange(0), help="Stop after N vertices.")
@options.flag("--check", help="Verify the result. Holds all vertices in memory.")
@options.flag("--resume", help="Go on from the checkpoint beside -o, if there is one.")
@options.search
@options.quiet
def command(
    file: str,
    output: str | None,
    format_name: str | None,
    floats: bool,
    sort: bool,
    limit: int | None,
    check: bool,
    resume: bool,
    quiet: bool,
    **choices: Any,
) -> None:
    """List every vertex once, in exact rationals.

    A row "b a1 ... ad" of FILE is the hyperplane b + a.y = 0. For the polyhedron b + a.y >= 0,
    as lrs and cdd read the same file, add --feasible. FILE may be - for standard input.

    \b
    Examples:
      zerove enumerate arr.ine -o arr.ext
      zerove enumerate arr.ine --box -1:1 --format csv | head
      zerove enumerate arr.ine --feasible --check
    """
    began, terminal = time.monotonic(), Terminal(quiet)
    enumeration = inputs.enumeration(file, terminal, resume=resume, **choices)
    request = results.Request(output, [file], format_name, floats, sort, limit, resume)
    if check:
        from zerove._checks import verify

        request = request._replace(check=partial(verify.verify_result, enumeration, terminal))

    totals = results.write(enumeration, request, terminal)

    if totals.partial:
        terminal.warn(f"the output is partial: --limit stopped it at {summary(totals)}")
    else:
        inputs.warn_if_empty(enumeration, file, totals.vertices, terminal)
    resumed = f" ({totals.resumed:,} from the checkpoint)" * (totals.resumed > 0)
    target = f", written to {output}" * (output not in (None, "-"))
    terminal.note(f"{summary(totals)}{resumed} in {duration(time.monotonic() - began)}{target}")
