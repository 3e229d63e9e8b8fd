"""Checks a claim against the question that it answers.

Each check returns a sentence on what was checked, or raises CheckFailed with the first fault.
"""

from typing import BinaryIO

from .._arrangements import RationalFormulation, VertexQuestion
from .._bridge import PackedRows, threads
from .._geometry import read_file, unit
from .._runs import Result, RunOptions
from .._support import CheckFailed, report
from . import claims, completeness
from .claims import ROUNDED, Claim, listed, show, summary
from .soundness import Soundness, move_to_our_section, wrong_lines


def verify_stream(question: VertexQuestion, stream: BinaryIO, name: str, jobs: int | None) -> str:
    """Reads the .ext file `name`, and checks what it claims."""
    run, d = RunOptions(jobs=jobs), question.arrangement.dimension
    question.choose(run)  # This refuses whatever input and options a search would refuse.
    rows = PackedRows(jobs, may_scale=True)
    store = None if question.is_algebraic else rows
    with report.progress(lambda: (len(rows), None), "reading", "rows"):
        file = read_file(
            stream,
            name,
            "verify",
            "V",
            store,
            takes_parts=True,
            takes_expressions=question.is_algebraic,
        )
    claims.require_vertices(file, d)
    if question.is_algebraic:
        from . import in_field  # It imports python-flint.

        return in_field.verify_file(question, file)
    claim = claims.of_file(file, rows.points)
    if question.feasible and (len(claim.rays) or claim.lines) and not len(claim.vertices):
        claim.vertices.append(unit(d))  # cdd leaves out the apex of a cone.
    return _verify(question, claim, run, True, f"check failed: {name}", ROUNDED * file.is_real)


def verify_result(question: VertexQuestion, result: Result) -> str:
    """Runs the search of a result with `check`, and checks what is about to be written."""
    assert result.collected
    (points, end), d = result.collected.content, question.arrangement.dimension
    lines = [line.homogeneous for line in result.lines(end.found)]
    is_whole = not result.run.shard and not end.is_truncated
    if question.is_algebraic:
        from . import in_field  # It imports python-flint.

        return in_field.verify_points(question, points, lines, result.run, is_whole)
    claim = Claim(listed(points, d), listed(result.rays(end).points, d), lines)
    return _verify(question, claim, result.run, is_whole, "check failed, nothing written")


def _verify(
    question: VertexQuestion,
    claim: Claim,
    run: RunOptions,
    is_whole: bool,
    failure: str,
    hint: str = "",
) -> str:
    """A fault's message starts with `failure`, and that of a wrong row ends with `hint`."""
    formulation = RationalFormulation(question)
    if fault := _first_wrong_row(formulation, claim, run):
        raise CheckFailed(f"{failure}: {fault}{hint}")
    complete = completeness.check(question, claim, run, failure) if is_whole else None
    return summary(len(claim.vertices), complete)


def _first_wrong_row(formulation: RationalFormulation, claim: Claim, run: RunOptions) -> str | None:
    jobs, lines = threads(run.jobs), formulation.lines
    move_to_our_section(claim, lines)
    rank = formulation.dimension - len(lines)
    if fault := Soundness(formulation, "point", rank).first_fault(claim.vertices, jobs):
        return fault
    # A result without a vertex lists no lines, but every shard lists them all.
    wanted = len(lines) if len(claim.vertices) or run.shard else 0
    if fault := wrong_lines(formulation, claim.lines, wanted):
        return fault
    if len(claim.rays) and not (formulation.question.feasible and rank):
        return f"extra ray {show(claim.rays[0])}: only an unbounded polyhedron has rays"
    return Soundness(formulation, "ray", rank - 1).first_fault(claim.rays, jobs)
