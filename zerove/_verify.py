"""Checks a list of vertices against an arrangement."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from zerove_formats import ext, numbers

from . import _child, _style
from ._arrangement import Arrangement
from ._enumeration import Enumeration, Means
from ._errors import InputError, MissingExtra
from ._linear import Row, dot, integral, primitive, rank
from ._problem import Selection, faces

if TYPE_CHECKING:
    from ._results import Listed

_CDD_SECONDS = 30
_CHUNK_CELLS = 1 << 20


class Claim(NamedTuple):
    """Primitive homogeneous rows."""

    vertices: list[Row]
    rays: list[Row]
    lines: list[Row]

    @classmethod
    def of(cls, result: Listed) -> Claim:
        groups = (result.points, result.rays, result.lines)
        return cls(*([primitive(point.homogeneous) for point in group] for group in groups))


class Verdict(NamedTuple):
    passed: bool
    message: str  # the first fault, or else what was checked


def read_claim(stream: BinaryIO, name: str, dimension: int) -> Claim:
    reader = ext.reader(stream, name)
    if reader.width - 1 != dimension:
        raise InputError(f"{name} has dimension {reader.width - 1}, and the input has {dimension}")
    claim = Claim([], [], [])
    rows = [integral(row) for row in reader.rows()]
    for number, row in enumerate(rows, 1):
        is_line = number in reader.options.linearity
        if row[0] < 0 or (row[0] and is_line):
            raise InputError(f"{name}: row {number} is neither a point, a ray nor a line")
        (claim.lines if is_line else claim.vertices if row[0] else claim.rays).append(row)
    return claim


def show(point: Row) -> str:
    return f"({', '.join(map(numbers.show, _style.fractions(point)))})"


def suits_cdd(rows: int, vertices: int) -> bool:
    """cdd works in dimension d + n and grows fast: about 4 s for 8,000 vertices."""
    return rows <= 100 and vertices <= 10_000


def _tight_rows(rows: list[Row], points: list[Row]) -> Iterator[list[Row]]:
    """The rows through each point. A non-zero product modulo 2^64 rules a row out."""
    import numpy as np

    def wrapped(matrix: list[Row]) -> np.ndarray:
        return np.array([[x % 2**64 for x in row] for row in matrix], dtype=np.uint64)

    if not rows:
        yield from ([] for _ in points)
        return
    columns, step = wrapped(rows).T, max(1, _CHUNK_CELLS // len(rows))
    for at in range(0, len(points), step):
        chunk = points[at : at + step]
        tight: list[list[Row]] = [[] for _ in chunk]
        for k, i in np.argwhere(wrapped(chunk) @ columns == 0).tolist():
            if dot(rows[i], chunk[k]) == 0:
                tight[k].append(rows[i])
        yield from tight


def _orthogonal(points: list[Row], lines: list[Row]) -> list[Row]:
    """Other tools pick other points on the same flats. This moves them to ours."""

    def without(line: Row, row: Row) -> Row:
        length, along = dot(line, line), dot(line, row)
        return primitive([x * length - y * along for x, y in zip(row, line)])

    while lines:
        line, *rest = lines
        points, lines = [without(line, p) for p in points], [without(line, v) for v in rest]
    return points


def _wrong(question: Enumeration, kind: str, points: list[Row], full_rank: int) -> str | None:
    """The first of `points` that is repeated or does not belong."""
    selection, d = question.selection, question.dimension
    conditions = [(question.rows * selection.feasible, "violates an inequality")]
    conditions.append((faces(selection.box or ()), "is outside the box"))
    seen: set[Row] = set()
    for point, tight in zip(points, _tight_rows(question.rows, points)):
        if point in seen:
            return f"repeated {kind} {show(point)}"
        seen.add(point)
        if (found := rank((row[1:] for row in tight), d)) != full_rank:
            return f"extra {kind} {show(point)}: its rows have rank {found}, not {full_rank}"
        if any(dot(row, point) for row in question.equations):
            return f"extra {kind} {show(point)}: it is off a linearity row"
        for rows, cause in conditions:
            if any(dot(row, point) < 0 for row in rows):
                return f"extra {kind} {show(point)}: it {cause}"
    return None


def _wrong_lines(question: Enumeration, claim: Claim) -> str | None:
    wanted = len(question.lines) if claim.vertices or question.shard else 0
    for line in claim.lines:
        if not wanted or any(dot(row, line) for row in question.rows):
            return f"extra line {show(line)}"
    if len(claim.lines) != wanted or rank(claim.lines, question.dimension + 1) != wanted:
        return f"missing or repeated line: there should be {wanted} independent lines"
    return None


def _by_cdd(arrangement: Arrangement, selection: Selection) -> Iterator[Claim]:
    question = Enumeration(arrangement, selection, Means("cdd"))
    vertices = [primitive(point.homogeneous) for point in question.points()]
    yield Claim(vertices, [ray.homogeneous for ray in question.rays if vertices], [])


def _difference(kind: str, claimed: list[Row], reference: Iterable[Row]) -> str | None:
    unmatched = set(claimed)
    for point in reference:
        if point not in unmatched:
            return f"missing {kind} {show(point)}"
        unmatched.remove(point)
    return f"extra {kind} {show(min(unmatched))}: the reference lacks it" if unmatched else None


def _completeness(question: Enumeration, claim: Claim) -> tuple[str | None, str]:
    """A fault, and how we looked for one."""
    arrangement, selection = question.arrangement, question.selection
    # With its rows reversed, the input has another search tree.
    n = len(arrangement.rows)
    linearity = [n + 1 - i for i in arrangement.linearity]
    mirrored = Arrangement(
        arrangement.rows[::-1], linearity=linearity, dimension=question.dimension
    )
    recount = Enumeration(mirrored, selection, Means(jobs=question.means.jobs))

    if question.means.algo == "cdd":
        why_not = "pycddlib gave this answer itself"
    elif selection.feasible or suits_cdd(n, len(claim.vertices)):
        try:
            [answer] = _child.stream(_by_cdd, arrangement, selection, timeout=_CDD_SECONDS)
        except MissingExtra:
            why_not = "pycddlib is not installed"
        except TimeoutError:
            why_not = f"pycddlib did not finish in {_CDD_SECONDS} s"
        else:
            fault = _difference("point", claim.vertices, answer.vertices)
            return fault or _difference(
                "ray", claim.rays, answer.rays
            ), "by comparison with pycddlib"
    else:
        why_not = "the input is too large for pycddlib"

    fault = None
    if recount.count() != len(claim.vertices):
        found = (primitive(point.homogeneous) for point in recount.points())
        fault = _difference("point", claim.vertices, found)
    rays = [ray.homogeneous for ray in recount.rays if claim.vertices]
    method = f"by a count with zerove's own search, rows reversed ({why_not})"
    return fault or _difference("ray", claim.rays, rays), method


def verify(question: Enumeration, claim: Claim, whole: bool = True) -> Verdict:
    """`whole` is False for a result that is known to be a part."""
    lines = [line.homogeneous for line in question.lines]
    claim = Claim(_orthogonal(claim.vertices, lines), _orthogonal(claim.rays, lines), claim.lines)
    full_rank = question.dimension - len(lines)
    fault = _wrong(question, "point", claim.vertices, full_rank) or _wrong_lines(question, claim)
    if not fault and claim.rays:
        fault = _wrong(question, "ray", claim.rays, full_rank - 1)
        if not question.selection.feasible:
            fault = f"extra ray {show(claim.rays[0])}: only --feasible has rays"
    completeness = "completeness not checked, as this is only a part"
    if whole and not fault:
        fault, method = _completeness(question, claim)
        completeness = f"complete, {method}"
    if fault:
        return Verdict(False, fault)
    points = f"{len(claim.vertices):,}"
    return Verdict(
        True, f"each of {points} points is a vertex and none is repeated; {completeness}"
    )
