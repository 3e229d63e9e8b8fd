"""Chooses the engine for a question about regions."""

from .._geometry import Problem, Query, faces
from .._search import Method, Question, Result
from .._support import InputError, Reporter
from ..backends._subdivision import Layer, Subdivision
from .by_cutting import RegionList
from .by_tree import RegionCount


def _subdivision(query: Query) -> Subdivision:
    """A region that holds lines has its point in the section across them, unless there is a box."""
    box, essential, lines = query.selection.box, query.selection.essential, query.common_lines
    whole = Problem.whole(query.dimension, query.rows, faces(box or ()))
    problem = whole.within(query.equations + (lines if essential or not box else []))
    if not problem or not all(any(face) for face in problem.guards):  # the box is open
        problem = Problem(0, [], [(-1,)], [(1,)] * (query.dimension + 1))
    return Subdivision(problem, [Layer.last(problem.hyperplanes)], essential or not lines)


def listing(query: Query, bounded: bool, method: Method, reporter: Reporter) -> RegionList:
    if method.symmetry:
        raise InputError(
            f"--symmetry does not work with {'--box' if query.selection.box else '--list'}"
        )
    return RegionList(_subdivision(query), method, reporter, query, bounded)


def counting(query: Query, answer: str, method: Method, reporter: Reporter) -> Result:
    """`answer` is "regions", "bounded", "polynomial" or "json"."""
    if query.selection.box:
        if answer in ("polynomial", "json"):
            raise InputError(
                f"--{answer} does not work with --box: the polynomial is of the whole space"
            )
        return listing(query, answer == "bounded", method, reporter)
    if query.flat:
        return RegionCount(query, query.flat, answer, method, reporter)
    nothing = RegionList(_subdivision(query), method, reporter, query)
    nothing.question = Question(answer, 0)
    return nothing
