"""Finds out how large an enumeration is, for `zerove info`, by a short trial and by sampling."""

import time
from dataclasses import replace
from math import inf, isfinite
from typing import Any

from .._bridge import COUNT, Style, TreeSearch, orbit_search, threads
from .._runs import Estimate, Result, RunOptions
from .._support import cancellation
from .._symmetry import WORTH_SYMMETRY, row_generators, suggest_symmetry
from .vertices import VertexQuestion

_TRIAL_SECONDS = 0.15  # A search that ends within this time gives exact figures.
_LONG_TRIAL_SECONDS = 1.0
_SAMPLING_SECONDS = 0.35


def describe(
    question: VertexQuestion, run: RunOptions, style: Style, with_generators: bool = False
) -> dict[str, Any]:
    """Returns the fields of `zerove info --json`. The output's size is that of rows in `style`."""
    result = question.choose(replace(run, gives_advice=False))
    search, group, jobs = question.search, result.description.group, threads(run.jobs)
    if group and group.order > 1:
        search = orbit_search(search.problem, group)
    facts = _about_the_input(question, search)
    if group:
        facts["group_order"] = group.order
    if group and with_generators:
        facts["generators"] = (
            run.group.generators
            if run.group
            else row_generators(group, question.arrangement, search.problem)
        )

    began = time.monotonic()
    is_finished, size = _try_briefly(question, result, style, search)
    seconds, found = time.monotonic() - began, result.reached.found
    total = sum(result.reached.tally)  # This is the sum of the orbits' sizes, or 0 with no group.
    if is_finished:
        orbits = {"orbits": found} if group else {}
        return facts | orbits | _sizes(False, total or found, 0, size, seconds, jobs)
    if not question.can_be_sampled() or (question.is_algebraic and not found):
        return facts | ({"orbits": None} if group else {}) | _sizes(True, inf, inf, inf, inf, jobs)

    # What the trial has found is a lower bound for each estimate.
    estimate = Estimate(search, COUNT if question.is_algebraic else style, _SAMPLING_SECONDS)
    rows, error = max(estimate.rows, found), estimate.rows_error
    most_bytes, all_seconds = max(estimate.bytes, size), estimate.seconds / jobs
    if question.is_algebraic:
        # Nearly all the time goes into the coordinates, which samples of the tree do not have. So
        # the trial's time and size are scaled up by the number of rows.
        most_bytes, all_seconds = size * rows / found, seconds * rows / found
    if group:
        facts["orbits"] = _rounded(rows)
        if group.order > 1:
            rows, error = max(estimate.tally, min(total, 1e308)), estimate.tally_error
    return facts | _sizes(True, rows, error, most_bytes, all_seconds, jobs)


def advise(question: VertexQuestion, seconds: float | None) -> None:
    """Looks for symmetries if the search is estimated to be long. That may take some seconds."""
    symmetry_works = not (question.orbits or question.feasible or question.is_confined)
    if symmetry_works and seconds and seconds > WORTH_SYMMETRY:
        suggest_symmetry(question.arrangement, question.formulation.search.problem, seconds, False)


def _about_the_input(question: VertexQuestion, search: TreeSearch) -> dict[str, object]:
    formulation, tree = question.formulation, search.tree
    rows, hyperplanes = formulation.rows, len(formulation.hyperplanes)
    with_a_normal = sum(any(row[1:]) for row in rows)
    # Without these options, the tree has a root exactly if the rank is full. The kernel finds that
    # out far sooner than Python computes the rank.
    is_plain = not (question.feasible or question.essential or question.directions)
    return {
        "rows": len(rows),
        "dimension": formulation.dimension,
        "rank": formulation.dimension if is_plain and tree.has_root else formulation.rank,
        "hyperplanes": hyperplanes,
        "repeats": with_a_normal - hyperplanes,
        "zero_normals": len(rows) - with_a_normal,
        "linearity": len(formulation.equations),
        "arithmetic": tree.arithmetic,
        "bits": tree.bits,
        **formulation.facts(),
    }


def _try_briefly(
    question: VertexQuestion, result: Result, style: Style, search: TreeSearch
) -> tuple[bool, int]:
    """Runs the search for a moment. Returns whether it finished, and how many bytes it gave."""
    # Neither the cutter nor the coordinates in a field can be sampled.
    seconds = _LONG_TRIAL_SECONDS if question.feasible or question.is_algebraic else _TRIAL_SECONDS
    deadline = time.monotonic() + seconds
    size = 0
    try:
        # The cutter gives no batch until it has finished, so only a time limit can stop it.
        with cancellation.time_limit(seconds if question.feasible else inf):
            for batch in result.batches(style):
                size += len(batch.data)
                if batch.end != search.tree.end and time.monotonic() > deadline:
                    return False, size
    except TimeoutError:
        return False, size
    return True, size


def _rounded(x: float) -> int | None:
    return round(x) if isinstance(x, int) or isfinite(x) else None


def _sizes(
    estimated: bool, vertices: float, error: float, size: float, seconds: float, jobs: int
) -> dict[str, object]:
    return {
        "estimated": estimated,
        "vertices": _rounded(vertices),
        "standard_error": _rounded(error),
        "output_bytes": _rounded(size),
        "seconds": seconds if isfinite(seconds) else None,
        "jobs": jobs,
    }
