"""Checks a list of vertices against an arrangement."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import BinaryIO, NamedTuple

from zerove_formats import numbers
from zerove_formats.ext import Ext

from .._geometry import (
    Arrangement,
    Query,
    Row,
    Selection,
    dot,
    faces,
    fractions,
    integral,
    primitive,
    rank,
)
from .._search import Enumeration, Held, Method, choose
from .._support import CheckFailed, InputError, MissingExtra, Reporter, child, counted

_CDD_SECONDS = 30
_CHUNK_CELLS = 1 << 20
_ROUNDED = (
    "; the file's numbers are 'real', as --float writes them, and rounded points cannot pass:"
    " verify an exact file, or use 'enumerate --float --check'"
)


class Claim(NamedTuple):
    """Primitive homogeneous rows."""

    vertices: list[Row]
    rays: list[Row]
    lines: list[Row]
    rounded: bool = False


def read_claim(stream: BinaryIO, name: str, dimension: int, reporter: Reporter) -> Claim:
    ext = Ext(stream, name, integral)
    if ext.dimension != dimension:
        raise InputError(f"{name} has dimension {ext.dimension}, and the input has {dimension}")
    for warning in ext.warnings:
        reporter.warn(warning)
    claim = Claim([], [], [], rounded=ext.is_real)
    for number, row in enumerate(ext.rows, 1):
        is_line = number in ext.linearity
        if row[0] < 0 or (row[0] and is_line):
            raise InputError(f"{name}: row {number} is neither a point, a ray nor a line")
        (claim.lines if is_line else claim.vertices if row[0] else claim.rays).append(row)
    if ext.remarks.repeats_vertices:
        claim.vertices[:] = dict.fromkeys(claim.vertices)
    if ext.remarks.repeats_rays:
        claim.rays[:] = dict.fromkeys(claim.rays)
    if repeats := len(ext.rows) - len(claim.vertices) - len(claim.rays) - len(claim.lines):
        reporter.note(f"note: {name}: skipped {counted(repeats, 'repeat')}, which lrs may print")
    return claim


def show(point: Row) -> str:
    return f"({', '.join(map(numbers.show, fractions(point)))})"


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


def _wrong(query: Query, kind: str, points: list[Row], full_rank: int) -> str | None:
    """The first of `points` that is repeated or does not belong."""
    selection, d = query.selection, query.dimension
    conditions = [(query.rows * selection.feasible, "violates an inequality")]
    conditions.append((faces(selection.box or ()), "is outside the box"))
    seen: set[Row] = set()
    for point, tight in zip(points, _tight_rows(query.rows, points)):
        if point in seen:
            return f"repeated {kind} {show(point)}"
        seen.add(point)
        if (found := rank((row[1:] for row in tight), d)) != full_rank:
            return f"extra {kind} {show(point)}: its rows have rank {found}, not {full_rank}"
        if any(dot(row, point) for row in query.equations):
            return f"extra {kind} {show(point)}: it is off a linearity row"
        for rows, cause in conditions:
            if any(dot(row, point) < 0 for row in rows):
                return f"extra {kind} {show(point)}: it {cause}"
    return None


def _wrong_lines(query: Query, claim: Claim, wanted: int) -> str | None:
    for line in claim.lines:
        if not wanted or any(dot(row, line) for row in query.rows):
            return f"extra line {show(line)}"
    if len(claim.lines) != wanted or rank(claim.lines, query.dimension + 1) != wanted:
        return f"missing or repeated line: there should be {wanted} independent lines"
    return None


def _by_cdd(arrangement: Arrangement, selection: Selection) -> Iterator[Claim]:
    yield _claim_of(Held(choose(Query(arrangement, selection), Method("cdd"))))


def _claim_of(held: Held) -> Claim:
    lines, rays = held.directions(len(held.vertices), whole=not held.truncated)
    rows = [[primitive(p.homogeneous) for p in each] for each in (held.vertices, rays, lines)]
    return Claim(rows[0], rows[1], rows[2])


def _difference(kind: str, claimed: list[Row], reference: Iterable[Row]) -> str | None:
    unmatched = set(claimed)
    for point in reference:
        if point not in unmatched:
            return f"missing {kind} {show(point)}"
        unmatched.remove(point)
    return f"extra {kind} {show(min(unmatched))}: the reference lacks it" if unmatched else None


def _completeness(query: Query, method: Method, claim: Claim) -> tuple[str | None, str]:
    """A fault, and how we looked for one."""
    arrangement, selection = query.arrangement, query.selection
    # With its rows reversed, the input has another search tree.
    n = len(arrangement.rows)
    linearity = [n + 1 - i for i in arrangement.linearity]
    mirrored = Arrangement(arrangement.rows[::-1], linearity=linearity, dimension=query.dimension)
    recount = choose(Query(mirrored, selection), Method(jobs=method.jobs))

    if method.algo == "cdd":
        why_not = "pycddlib gave this answer itself"
    elif selection.feasible or suits_cdd(n, len(claim.vertices)):
        try:
            [answer] = child.stream(_by_cdd, arrangement, selection, timeout=_CDD_SECONDS)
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
    rays = [ray.homogeneous for ray in recount.directions(len(claim.vertices)).rays]
    how = f"by a count with zerove's own search, rows reversed ({why_not})"
    return fault or _difference("ray", claim.rays, rays), how


def _verify(enumeration: Enumeration, claim: Claim, whole: bool, failure: str) -> str:
    """What was checked. `whole` is False for a result that is known to be a part."""
    query, lines = enumeration.query, enumeration.query.lines
    claim = claim._replace(
        vertices=_orthogonal(claim.vertices, lines), rays=_orthogonal(claim.rays, lines)
    )
    full_rank = query.dimension - len(lines)
    wanted_lines = len(enumeration.directions(len(claim.vertices), whole=False).lines)
    fault = _wrong(query, "point", claim.vertices, full_rank)
    fault = fault or _wrong_lines(query, claim, wanted_lines)
    if not fault and claim.rays:
        fault = _wrong(query, "ray", claim.rays, full_rank - 1)
        if not query.selection.feasible:
            fault = f"extra ray {show(claim.rays[0])}: only --feasible has rays"
    if fault and claim.rounded:
        fault += _ROUNDED
    completeness = "completeness not checked, as this is only a part"
    if whole and not fault:
        fault, method = _completeness(query, enumeration.method, claim)
        completeness = f"complete, {method}"
    if fault:
        raise CheckFailed(f"{failure}: {fault}")
    points = f"{len(claim.vertices):,}"
    return f"each of {points} points is a vertex and none is repeated; {completeness}"


def verify_claim(enumeration: Enumeration, claim: Claim, name: str) -> str:
    """Says what was checked of an .ext, or raises CheckFailed."""
    if enumeration.query.selection.feasible and not claim.vertices and (claim.rays or claim.lines):
        claim.vertices.append((1,) + (0,) * enumeration.dimension)  # cdd leaves out a cone's apex
    return _verify(enumeration, claim, True, f"check failed: {name}")


def verify_result(enumeration: Enumeration, held: Held) -> str:
    """The same for what is about to be written."""
    whole = not held.is_part and not held.truncated
    return _verify(enumeration, _claim_of(held), whole, "check failed, nothing written")
