"""What can be said of an enumeration within about a second."""

from __future__ import annotations

import time
from contextlib import suppress
from math import inf, isfinite

from .._support import Reporter
from ..backends._batches import Style
from ..backends._tasks import threads
from . import advice
from .enumeration import Enumeration
from .estimate import Estimate

_TRIAL_SECONDS = 0.15
_POLYHEDRON_SECONDS = 1.0
_SAMPLING_SECONDS = 0.35


def describe(enumeration: Enumeration, style: Style, reporter: Reporter) -> dict[str, object]:
    """The fields of `zerove info --json`; docs/cli.md lists them.

    The size of the output is that of its rows in `style`.
    """
    search, query, d = enumeration.search, enumeration.query, enumeration.dimension
    proper = [row for row in query.rows if any(row[1:])]
    distinct = len(query.hyperplanes)
    selection, group = query.selection, enumeration.group
    full = search.tree.has_root and not selection.has_directions and not selection.directions
    facts: dict[str, object] = {
        "rows": len(query.rows),
        "dimension": d,
        "rank": d if full else d - len(query.common_lines),
        "hyperplanes": distinct,
        "repeats": len(proper) - distinct,
        "zero_normals": len(query.rows) - len(proper),
        "linearity": len(query.equations),
        "arithmetic": search.tree.arithmetic,
        "bits": search.tree.bits,
    }
    if group:
        facts["group_order"] = group.order
    jobs = threads(enumeration.method.jobs)
    trial = _POLYHEDRON_SECONDS if query.selection.feasible else _TRIAL_SECONDS
    began, vertices, size = time.monotonic(), 0, 0
    enumeration.deadline = began + trial
    with suppress(TimeoutError):
        for batch in enumeration.batches(style):
            vertices, size = vertices + batch.vertices, size + len(batch.data)
            if batch.end and batch.end != search.tree.end and time.monotonic() > began + trial:
                break
        else:
            seconds, total = time.monotonic() - began, sum(enumeration.reached.tally) or vertices
            facts |= {"orbits": vertices} if group else {}
            return facts | _sizes(False, total, 0, size, seconds, jobs)
    if query.selection.feasible:  # a sample of the tree seldom meets the polyhedron at all
        return facts | _sizes(True, inf, inf, inf, inf, jobs)
    guess = Estimate(search, style, _SAMPLING_SECONDS)
    # What the trial found is a floor under the estimate.
    vertices_guess, size_guess = max(guess.vertices, vertices), max(guess.bytes, size)
    error = guess.error
    if (
        query.problem
        and not (group or selection.box)
        and guess.seconds / jobs > advice.WORTH_SYMMETRY
    ):
        advice.suggest_symmetry(query, query.problem, guess.seconds / jobs, "--orbits", reporter)
    if group:
        facts["orbits"] = _whole(vertices_guess)
    if group and group.order > 1:
        found = min(sum(enumeration.reached.tally), 1e308)
        vertices_guess, error = max(guess.tally, found), guess.tally_error
    return facts | _sizes(True, vertices_guess, error, size_guess, guess.seconds / jobs, jobs)


def _whole(x: float) -> int | None:
    return round(x) if isinstance(x, int) or isfinite(x) else None


def _sizes(
    estimated: bool, vertices: float, error: float, size: float, seconds: float, jobs: int
) -> dict[str, object]:
    return {
        "estimated": estimated,
        "vertices": _whole(vertices),
        "standard_error": _whole(error),
        "output_bytes": _whole(size),
        "seconds": seconds if isfinite(seconds) else None,
        "jobs": jobs,
    }
