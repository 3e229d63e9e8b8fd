"""Writes any result as it was asked for: sorted, limited, checked, resumed, with its .ecd."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from .._search import Held, Result
from .._support import InputError, Reading, Reporter
from . import layouts, names
from .checkpoints import refuse_resume
from .files import opened
from .layouts import Layout, Totals
from .writer import Writer


class Request(NamedTuple):
    """Where and how to write. The fields are the options of those names."""

    output: str | None = None
    inputs: Sequence[str] = ()  # never overwritten
    format_name: str | None = None
    floats: bool = False
    sort: bool = False
    limit: int | None = None
    resume: bool = False
    check: Callable[[Held], str] | None = None  # says what it checked, or raises


def write(result: Result, request: Request, reporter: Reporter) -> Totals:
    with prepared(result, request, reporter) as write_it:
        return write_it()


@contextmanager
def prepared(
    result: Result, request: Request, reporter: Reporter
) -> Iterator[Callable[[], Totals]]:
    """`write` in two steps. The first refuses all that can be refused without a search."""
    layout = layouts.choose(request.format_name, request.output, result.kind)(
        result.dimension,
        request.floats,
        result.incidence,
        result.has_directions,
        result.row_names,
        result.kind,
        result.has_orbits,
    )
    holding = "--sort" if request.sort else "--check" if request.check else None
    obstacle = result.no_checkpoints or holding

    with ExitStack() as stack:
        output = stack.enter_context(opened(request.output, request.inputs, request.resume))
        refuse_resume(request.resume, obstacle, output)
        on_terminal = os.isatty(output.descriptor)
        if on_terminal and layout.name == "npy":
            raise InputError("npy is binary, and the output is a terminal; give -o FILE or a pipe")
        names.warn_of_suffix(output, layout, reporter, chosen=bool(request.format_name))
        if layout.orbits and layout.name == "npy":
            reporter.warn("npy has no place for the orbits' sizes; csv and jsonl keep them")
        writer = Writer(layout, output, request.limit, partial(_comments, result, layout))
        if layout.has_ecd:
            from .ecd import beside

            writer.ecd = stack.enter_context(beside(output, request.inputs, result))
        if not obstacle:
            writer.identity = lambda: _identity(result, layout, request.limit)

        def write_it() -> Totals:
            if warning := result.forewarning():
                reporter.warn(warning)
            watcher = Reporter() if on_terminal else reporter  # a bar would run through the rows
            if holding:
                held, checked = _held(result, request, reporter)
                with watcher.progress(held.progress, "writing", result.unit):
                    totals = writer.write(held)
                if checked:
                    reporter.note(f"checked: {checked}")
            else:
                with watcher.progress(lambda: _progress(result, request.limit), unit=result.unit):
                    totals = writer.write(result)
            names.warn_of_stale_ecd(output, layout, reporter)
            return totals

        yield write_it


def _progress(result: Result, limit: int | None) -> Reading:
    found, share = result.progress()
    if limit and share is not None and isinstance(found, int):
        share = max(share, found / limit)
    return found, share


def _held(result: Result, request: Request, reporter: Reporter) -> tuple[Held, str | None]:
    """All that is to be written, and what was checked of it."""
    limit = None if request.sort else request.limit
    with reporter.progress(lambda: _progress(result, limit), "searching", result.unit):
        held = Held(result, limit=limit)
    if request.sort:
        with reporter.progress(phase="sorting"):
            held.sort(request.limit)
    return held, request.check(held) if request.check else None


def _comments(result: Result, layout: Layout, totals: Totals) -> list[str]:
    if result.is_part or result.has_orbits:
        from . import stamps

        return stamps.of(result, totals)
    groups = result.row_names if layout.has_ecd and result.row_names else []
    return [
        f"Incidence: {group[0]} to {group[-1]} start at row {first}"
        for group, first in zip(groups, accumulate(map(len, groups), initial=1))
    ]


def _identity(result: Result, layout: Layout, limit: int | None) -> dict[str, object]:
    """What the bytes depend on, as a checkpoint stores it."""
    part = result.part
    return {
        "input": result.fingerprint,
        "options": {
            "format": layout.name,
            "float": layout.floats or layout.name == "npy",
            "incidence": layout.incidence,
            "limit": limit,
            "shard": part and list(part),
        },
    } | ({"symmetries": result.group.name} if result.group else {})
