"""Checks that a claim lacks no vertex and no ray.

It assumes that `soundness` has passed the claim, so that its points are distinct vertices.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import comb

from .._arrangements import VertexQuestion
from .._bridge import Numbers, PointList, Style
from .._geometry import Point, taken_exactly
from .._runs import RunOptions
from .._support import CheckFailed, MissingExtra, child, report
from .claims import Claim, listed, show

# For an arrangement, cdd works in dimension d + n. Beyond these limits it would seldom finish.
_CDD_ROWS, _CDD_VERTICES = 100, 10_000
_CDD_SECONDS = 30


def check(question: VertexQuestion, claim: Claim, run: RunOptions, failure: str) -> str:
    """Returns a phrase that says how completeness was checked.

    If something is missing, it raises CheckFailed with a message that starts with `failure`.
    """

    def require_no(fault: str | None) -> None:
        if fault:
            raise CheckFailed(f"{failure}: {fault}")

    formulation = question.formulation
    hyperplanes, is_by_cdd = len(formulation.hyperplanes), run.algo == "cdd"
    if is_by_cdd:
        why_not = "pycddlib gave this answer itself"
    elif question.feasible or (hyperplanes <= _CDD_ROWS and len(claim.vertices) <= _CDD_VERTICES):
        try:
            with report.progress(phase="asking pycddlib"):
                require_no(
                    _by_cdd(
                        replace(question, arrangement=taken_exactly(question.arrangement)), claim
                    )
                )
            return "by comparison with pycddlib"
        except MissingExtra:
            why_not = "pycddlib is not installed"
        except TimeoutError:
            why_not = f"pycddlib did not finish in {_CDD_SECONDS} s"
    else:
        why_not = "the input is too large for pycddlib"

    # Each vertex needs its own set of `rank` hyperplanes, so this bound needs no search.
    rank = formulation.dimension - len(formulation.lines)
    if not question.feasible and len(claim.vertices) == comb(hyperplanes, rank):
        return f"as {hyperplanes:,} hyperplanes can have no more"

    # With its rows reversed, an arrangement has another Zero tree. The cutter sorts its rows, so
    # for a polyhedron the search may be the same.
    search = "zerove's own search" if question.feasible else "zerove's own search, rows reversed"
    recount = replace(question, arrangement=taken_exactly(question.arrangement, reverse=True))
    require_no(_by_recount(recount, claim, run.jobs))
    if not is_by_cdd:  # If pycddlib gave the answer, two independent programs have now agreed.
        warning = "completeness rests on zerove's own search alone, with no independent check"
        report.warn(question.about(f"{warning}: {why_not}"))
    return f"by a count with {search} ({why_not})"


def _difference(kind: str, claimed: PointList, reference: PointList) -> str | None:
    """Names a point or ray that only one of the two lists has, or returns None if they agree."""
    if (missing := claimed.first_absent(reference)) is not None:
        return f"missing {kind} {show(reference[missing])}"
    if (extra := reference.first_absent(claimed)) is not None:
        return f"extra {kind} {show(claimed[extra])}: the reference lacks it"
    return None


def _vertices_and_rays(question: VertexQuestion) -> Iterator[list[Point]]:
    """Runs in the helper process."""
    result = question.choose(RunOptions("cdd", gives_advice=False))
    yield list(result.points())
    yield result.rays(result.reached).points


def _by_cdd(question: VertexQuestion, claim: Claim) -> str | None:
    answer = child.stream(_vertices_and_rays, question, timeout=_CDD_SECONDS)
    vertices, rays = (listed(points, question.arrangement.dimension) for points in answer)
    return _difference("point", claim.vertices, vertices) or _difference("ray", claim.rays, rays)


def _by_recount(question: VertexQuestion, claim: Claim, jobs: int | None) -> str | None:
    """Counts the vertices. Only if the count differs does it list them, to name a missing one."""
    result = question.choose(RunOptions(jobs=jobs, gives_advice=False))
    d = question.arrangement.dimension
    with report.progress(result.progress, "counting"):
        totals = result.sums()
        if totals.found != len(claim.vertices):
            for batch in result.batches(Style(Numbers.EXACT, "1 ", " ", "\n")):
                found = listed([], d)
                found.append_lines(bytes(batch.data).decode(), 0, batch.found, 1, False)
                if (missing := claim.vertices.first_absent(found)) is not None:
                    return f"missing point {show(found[missing])}"
            return f"extra points: the reference has only {totals.found:,}"
        rays = result.rays(totals).points
    return _difference("ray", claim.rays, listed(rays, d))
