"""Checks a claim against an arrangement. Each says what was checked, or raises CheckFailed."""

from .._geometry import unit
from .._search import Enumeration, Held
from .._support import CheckFailed, InputError, Reporter
from ..backends._tasks import threads
from . import claims, completeness
from .claims import Claim, show
from .soundness import Soundness, move_to_our_section, wrong_lines

_ROUNDED = (
    "; the file's numbers are 'real', as --float writes them, and rounded points cannot pass:"
    " verify an exact file, or use 'enumerate --float --check'"
)


def verify_claim(enumeration: Enumeration, claim: Claim, name: str, reporter: Reporter) -> str:
    """For an .ext."""
    if option := claim.in_place_of_vertices:
        raise InputError(f"{name} was written with {option}, and only all vertices can be verified")
    has_directions = len(claim.rays) or claim.lines
    if enumeration.query.selection.feasible and has_directions and not len(claim.vertices):
        claim.vertices.append(unit(enumeration.dimension))  # cdd leaves out a cone's apex
    return _verify(enumeration, claim, True, f"check failed: {name}", reporter)


def verify_result(enumeration: Enumeration, reporter: Reporter, held: Held) -> str:
    """For what is about to be written."""
    whole = not held.is_part and not held.truncated
    failure = "check failed, nothing written"
    return _verify(enumeration, claims.of_result(held), whole, failure, reporter)


def _unsound(enumeration: Enumeration, claim: Claim, reporter: Reporter) -> str | None:
    query, jobs = enumeration.query, threads(enumeration.method.jobs)
    move_to_our_section(claim, query.lines)
    rank = query.dimension - len(query.lines)
    lines = enumeration.directions(len(claim.vertices), whole=False).lines
    fault = Soundness(query, "point", rank).first_fault(claim.vertices, jobs, reporter)
    if fault := fault or wrong_lines(query, claim.lines, len(lines)):
        return fault
    if len(claim.rays) and not (query.selection.feasible and rank):
        return f"extra ray {show(claim.rays[0])}: only an unbounded --feasible has rays"
    return Soundness(query, "ray", rank - 1).first_fault(claim.rays, jobs, reporter)


def _verify(
    enumeration: Enumeration, claim: Claim, whole: bool, failure: str, reporter: Reporter
) -> str:
    """`whole` is False for a result that is known to be a part."""
    if fault := _unsound(enumeration, claim, reporter):
        raise CheckFailed(f"{failure}: {fault}{_ROUNDED * claim.rounded}")
    checked = f"each of {len(claim.vertices):,} points is a vertex and none is repeated"
    if not whole:
        return f"{checked}; completeness not checked, as this is only a part"
    fault, how = completeness.check(enumeration.query, enumeration.method, claim, reporter)
    if fault:
        raise CheckFailed(f"{failure}: {fault}")
    return f"{checked}; complete, {how}"
