"""Checks that a claim, whose points are distinct vertices, lacks none."""

from __future__ import annotations

from collections.abc import Iterator
from math import comb

from .._geometry import Arrangement, Query, Row, Selection
from .._kernel import PointList
from .._search import Held, Method, choose, generators
from .._support import MissingExtra, Reporter, child
from ..backends._batches import EXACT, Style
from .claims import Claim, show

# On an arrangement cdd works in dimension d + n. Within these it takes under a second.
_CDD_ROWS, _CDD_VERTICES = 40, 600
_CDD_SECONDS = 30


def check(query: Query, method: Method, claim: Claim, reporter: Reporter) -> tuple[str | None, str]:
    """A fault, and how we looked for one."""
    feasible = query.selection.feasible
    rank = query.dimension - len(query.lines)
    hyperplanes = len(query.hyperplanes)
    if not feasible and len(claim.vertices) == comb(hyperplanes, rank):
        return None, f"as {hyperplanes:,} hyperplanes can have no more"

    if method.algo == "cdd":
        why_not = "pycddlib gave this answer itself"
    elif feasible or (hyperplanes <= _CDD_ROWS and len(claim.vertices) <= _CDD_VERTICES):
        try:
            with reporter.progress(phase="asking pycddlib"):
                return _by_cdd(query, claim), "by comparison with pycddlib"
        except MissingExtra:
            why_not = "pycddlib is not installed"
        except TimeoutError:
            why_not = f"pycddlib did not finish in {_CDD_SECONDS} s"
    else:
        why_not = "the input is too large for pycddlib"
    # The cutter sorts the rows, so for it their order makes no difference.
    how = f"by a count with zerove's own search{', rows reversed' * (not feasible)} ({why_not})"
    return _by_recount(query, method.jobs, claim, reporter), how


def _difference(kind: str, claimed: PointList, reference: PointList) -> str | None:
    if (missing := claimed.first_absent(reference)) is not None:
        return f"missing {kind} {show(reference[missing])}"
    if (extra := reference.first_absent(claimed)) is not None:
        return f"extra {kind} {show(claimed[extra])}: the reference lacks it"
    return None


def _generators(arrangement: Arrangement, selection: Selection) -> Iterator[list[Row]]:
    """Runs in the child: the vertices, and then the rays."""
    held = Held(choose(Query(arrangement, selection), Method("cdd")))
    for points in (held.vertices, held.directions(len(held.vertices)).rays):
        yield [point.homogeneous for point in points]


def _by_cdd(query: Query, claim: Claim) -> str | None:
    answer = child.stream(_generators, query.arrangement, query.selection, timeout=_CDD_SECONDS)
    vertices, rays = (generators.packed(points, query.dimension) for points in answer)
    return _difference("point", claim.vertices, vertices) or _difference("ray", claim.rays, rays)


def _by_recount(query: Query, jobs: int | None, claim: Claim, reporter: Reporter) -> str | None:
    """With its rows reversed, the input has another search tree."""
    rows, d = query.arrangement.rows, query.dimension
    linearity = [len(rows) + 1 - i for i in query.arrangement.linearity]
    mirrored = Arrangement(rows[::-1], linearity=linearity, dimension=d)
    recount = choose(Query(mirrored, query.selection), Method(jobs=jobs))
    with reporter.progress(recount.progress, "counting"):
        if (count := recount.count()) != len(claim.vertices):
            for batch in recount.batches(Style(EXACT, "1 ", " ", "\n")):
                found = generators.packed([], d)
                found.append_lines(bytes(batch.data).decode(), 0, batch.vertices, 1)
                if (missing := claim.vertices.first_absent(found)) is not None:
                    return f"missing point {show(found[missing])}"
            return f"extra points: the reference has only {count:,}"
        rays = recount.directions(len(claim.vertices)).rays
    return _difference("ray", claim.rays, generators.packed((ray.homogeneous for ray in rays), d))
