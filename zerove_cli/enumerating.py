"""The work of `zerove enumerate` and `regions --list`, with or without click."""

import time
from functools import partial
from typing import Any

from zerove._output import results
from zerove._search import Result
from zerove._support import InputError, counted, duration

from . import inputs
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
    for name in ("directions", "orbits") if check else ():
        if choices.get(name):
            raise InputError(f"--check does not work with --{name}")
    inputs.draws_nothing()
    enumeration = inputs.enumeration(file, terminal, resume=resume, **choices)
    request = results.Request(output, [file], format_name, floats, sort, limit, resume)
    if check:
        from zerove._checks import verify

        request = request._replace(check=partial(verify.verify_result, enumeration, terminal))
    _write(enumeration, request, terminal, began)


def list_regions(
    file: str,
    output: str | None = None,
    quiet: bool = False,
    bounded: bool = False,
    format_name: str | None = None,
    floats: bool = False,
    limit: int | None = None,
    **choices: Any,
) -> None:
    from zerove import _regions

    began, terminal = time.monotonic(), Terminal(quiet)
    query, method = inputs.posed(file, terminal, **choices)
    request = results.Request(output, [file], format_name, floats, False, limit, method.resume)
    _write(_regions.listing(query, bounded, method, terminal), request, terminal, began)


def _write(result: Result, request: results.Request, terminal: Terminal, began: float) -> None:
    totals = results.write(result, request, terminal)
    summary = totals.summary(result.noun)
    if totals.partial:
        terminal.warn(f"the output is partial: --limit stopped it at {summary}")
    elif not totals.vertices and (why := result.why_empty()):
        terminal.warn(f"{request.inputs[0]}: {why}")
    elif result.has_orbits:
        summary += f" of {counted(sum(result.reached.tally) or totals.vertices, result.kind)}"
    resumed = f" ({totals.resumed:,} from the checkpoint)" * (totals.resumed > 0)
    target = f", written to {request.output}" * (request.output not in (None, "-"))
    terminal.note(f"{summary}{resumed} in {duration(time.monotonic() - began)}{target}")
