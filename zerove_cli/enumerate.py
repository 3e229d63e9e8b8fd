"""zerove enumerate"""

from __future__ import annotations

import os
import sys
import time
from contextlib import ExitStack
from itertools import islice
from typing import TYPE_CHECKING, Any

import click

from zerove import _layouts, _output
from zerove._errors import InputError
from zerove._writer import Writer

from . import inputs, options
from .messages import duration, say, summary
from .progress import search_bar

if TYPE_CHECKING:
    from zerove._enumeration import Enumeration, Meter
    from zerove._results import Listed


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
    began, quiet = time.monotonic(), choices["quiet"]
    enumeration = inputs.question(file, **choices)
    kinds = enumeration.selection.feasible or enumeration.selection.essential
    layout = _layouts.choose(format_name, output)(
        enumeration.dimension, floats, enumeration.incidence, kinds
    )
    layout.style()  # refuses what the format cannot hold
    obstacle = "--sort" if sort else "--check" if check else None
    obstacle = obstacle if enumeration.compiled else f"--algo {enumeration.means.algo}"
    if resume and obstacle:
        raise InputError(f"--resume does not work with {obstacle}, which keeps no checkpoint")

    with ExitStack() as stack:
        out = stack.enter_context(_output.opened(output, [file], resume))
        if resume and not isinstance(out, _output.File):
            raise InputError("--resume needs -o with the name of a file")
        writer = Writer(layout, out, limit)
        if layout.has_ecd:
            from zerove._incidence import beside

            at_infinity = any(row[0] for row in enumeration.rows)
            writer.ecd = stack.enter_context(
                beside(out, [file], len(enumeration.rows), at_infinity)
            )
        if enumeration.shard:
            from zerove._merge import stamp

            writer.is_part = True
            writer.comments = [
                stamp(enumeration.shard, enumeration.fingerprint, enumeration.plan[1])
            ]
        inputs.warn_if_hopeless(enumeration)

        on_screen = os.isatty(out.descriptor)
        meter = stack.enter_context(
            search_bar(enumeration, not (quiet or on_screen), None if sort else limit)
        )
        verdict = ""
        if sort or check:
            listed = _listed(enumeration, meter, sort, limit)
            verdict = _checked(enumeration, listed, limit) if check else ""
            totals = writer.write(listed)
        else:
            writer.meter = meter
            writer.identity = lambda: _identity(enumeration, layout, limit)
            totals = writer.write(enumeration)

    if totals.partial:
        say(f"warning: the output is partial: --limit stopped it at {summary(totals)}")
    else:
        inputs.warn_if_empty(enumeration, file, totals.vertices)
    if not quiet:
        if verdict:
            say(f"checked: {verdict}")
        resumed = f" ({writer.resumed:,} from the checkpoint)" * (writer.resumed > 0)
        target = f", written to {output}" * (output not in (None, "-"))
        say(f"{summary(totals)}{resumed} in {duration(time.monotonic() - began)}{target}")


def _identity(
    enumeration: Enumeration, layout: _layouts.Layout, limit: int | None
) -> dict[str, object]:
    """What the bytes depend on."""
    shard = enumeration.shard
    return {
        "input": enumeration.fingerprint,
        "options": {
            "format": layout.name,
            "float": layout.floats or layout.name == "npy",
            "incidence": layout.incidence,
            "limit": limit,
            "shard": shard and [*shard, enumeration.plan[1]],
        },
    }


def _listed(enumeration: Enumeration, meter: Meter, sort: bool, limit: int | None) -> Listed:
    """Keeps one vertex beyond the limit, which shows that the result is partial."""
    from zerove._results import Listed, in_order

    points = enumeration.points(meter)
    kept = list(
        islice(
            in_order(points) if sort else points,
            None if limit is None else min(limit + 1, sys.maxsize),
        )
    )
    if not kept and not enumeration.shard:
        return Listed([], [], [])
    whole = limit is None or len(kept) <= limit
    return Listed(kept, enumeration.rays if whole else [], enumeration.lines)


def _checked(enumeration: Enumeration, listed: Listed, limit: int | None) -> str:
    from zerove._verify import Claim, verify

    claim = Claim.of(listed)
    whole = not enumeration.shard and (limit is None or len(claim.vertices) <= limit)
    if not whole and limit:
        del claim.vertices[limit:]
    verdict = verify(enumeration, claim, whole)
    if not verdict.passed:
        say(f"check failed, nothing written: {verdict.message}")
        sys.exit(1)
    return verdict.message
