"""Runs a search for its totals alone, and words the answer."""

from __future__ import annotations

from collections.abc import Callable

from .._support import Reporter
from ..backends._batches import COUNT
from .result import START, Position, Result


def run(
    result: Result,
    name: str,
    reporter: Reporter,
    since: Position = START,
    note: Callable[[Position], None] | None = None,
) -> Position:
    """`note` is told of each position from which the search could be resumed."""
    if warning := result.forewarning():
        reporter.warn(warning)
    result.reached = since
    with reporter.progress(result.progress, unit=result.unit):
        for batch in result.batches(COUNT, since):
            if note and batch.end and result.worth_resuming:
                note(result.reached)
    if not result.reached.found and (why := result.why_empty()):
        reporter.warn(f"{name}: {why}")
    return result.reached
