"""The work of `zerove enumerate`, which needs no click for its most common options."""

import time
from functools import partial
from typing import Any

from zerove._output import results
from zerove._support import duration

from . import inputs
from .messages import summary
from .terminal import Terminal


def list_vertices(
    file: str,
    output: str | None = None,
    quiet: bool = False,
    format_name: str | None = None,
    floats: bool = False,
    sort: bool = False,
    limit: int | None = None,
    check: bool = False,
    resume: bool = False,
    **choices: Any,
) -> None:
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
