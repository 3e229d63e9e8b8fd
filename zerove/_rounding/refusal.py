"""Phrases the error for a near miss: its rows, its gap, and the ways on."""

from bisect import bisect_left
from collections import defaultdict

from zerove_formats import rationalize

from .._geometry import integral, rank
from .._support import RoundingError, about, listed, plural
from .groups import RowGroup, RowKind
from .misses import LEAST_GAP, NearMiss
from .rows import ProbedRows

# If a column is smaller than the others by more bits than this, rationalizing might wipe it out.
_MOST_UNEQUAL_BITS = 10
_FEW_ENTRIES = 200  # This many entries show whether the numbers are near simple fractions.
_GIVE_EXACT_NUMBERS = "give the numbers as they were before the rounding, in exact fractions"


def refusal(rows: ProbedRows, miss: NearMiss, takes_expressions: bool = False) -> RoundingError:
    """Returns the error. `takes_expressions` says whether the job takes algebraic numbers."""
    first, to_try = rows.groups[0], f"{max(10 * rows.tolerance, 1e-12):.0e}"
    if not _is_mended_by(rows, miss, to_try):
        remedy = _GIVE_EXACT_NUMBERS
        if takes_expressions:
            remedy += " or as expressions such as sqrt(3)/2 and cos(2*pi/5)"
    elif first.kind is RowKind.GENERATORS:
        remedy = f"zerove convert --rationalize {to_try} restores simple fractions"
    else:
        remedy = f"`Arrangement.rationalized({to_try})` restores simple fractions"
    return _error(about(first.file, _description(rows, miss)), miss.gap, remedy)


def refusal_to_compare(gap: float, is_equality: bool) -> RoundingError:
    finding = "a point or ray lies outside a polyhedron, but almost satisfies its inequalities"
    if is_equality:
        finding = (
            "the two polyhedra differ, but each almost satisfies the inequalities of the other"
        )
    return _error(finding, gap, _GIVE_EXACT_NUMBERS)


def refusal_to_map(gap: float) -> RoundingError:
    return _error("M almost has a lower rank", gap, _GIVE_EXACT_NUMBERS)


def refusal_to_select(gap: float) -> RoundingError:
    return _error("a vertex almost lies on a side of `box` or `within`", gap, _GIVE_EXACT_NUMBERS)


def refusal_to_optimize(gap: float) -> RoundingError:
    finding = "the objective improves without end, but only along rays on which it is almost level"
    return _error(finding, gap, _GIVE_EXACT_NUMBERS)


def _error(finding: str, gap: float, remedy: str) -> RoundingError:
    size = f"{gap:.0e}" if gap > LEAST_GAP else f"less than {LEAST_GAP:.0e}"
    return RoundingError(
        f"{finding}. The gap is {size} of their size, which looks like rounding, and the answer"
        f" depends on it. If a coincidence was meant, {remedy}."
        " To take the numbers exactly as they are, give `as_written=True` with them"
    )


def _description(rows: ProbedRows, miss: NearMiss) -> str:
    first, positions = rows.groups[0], sorted(set(miss.weights).difference(rows.infinity))
    if first.kind is RowKind.GENERATORS:
        how = "affinely" if any(first.written(i)[0] for i in positions) else "linearly"
        return f"{_names_of_generators(first, positions)} are almost {how} dependent"
    if first.kind is RowKind.COMPUTED:
        names = first.noun
    else:
        numbers = defaultdict(list)
        for group, at in map(rows.locate, positions):
            numbers[group.noun].append(at + 1)
        names = ", and ".join(listed(noun, some) for noun, some in numbers.items())
    if len(positions) == len(miss.weights) and first.kind is not RowKind.NORMALS:
        return f"{names} are almost linearly dependent"
    if len(positions) > 1 or first.kind is RowKind.COMPUTED:
        return f"the normals of {names} are almost linearly dependent"
    return f"the normal of {names} is almost zero"


def _names_of_generators(group: RowGroup, positions: list[int]) -> str:
    """A file has one list of rows. In Python, the points, rays and lines have a list each."""
    lines, numbers = set(group.equations), defaultdict(list)

    def noun_of(position: int) -> str:
        return "line" if position in lines else "point" if group.written(position)[0] else "ray"

    for position in positions:
        noun = noun_of(position)
        # The three lists follow each other, so bisection finds the start of this one.
        start = (
            0
            if group.file
            else bisect_left(range(position), True, key=lambda i: noun_of(i) == noun)
        )
        numbers[noun].append(position - start + 1)
    if not group.file:
        return ", and ".join(listed(noun, some) for noun, some in numbers.items())
    return ", and ".join(
        f"the {plural(noun) if some[1:] else noun} in {listed('row', some)}"
        for noun, some in numbers.items()
    )


def _is_mended_by(rows: ProbedRows, miss: NearMiss, to_try: str) -> bool:
    """Says whether the numbers are near simple fractions, in which the rows are dependent."""
    first, tolerance = rows.groups[0], rationalize.tolerance(to_try)
    is_ext = first.kind is RowKind.GENERATORS
    # Only the command can rationalize points.
    if first.kind is RowKind.COMPUTED or (is_ext and not first.file):
        return False
    is_elsewhere = any(i >= first.size and rows.may_be_rounded(i) for i in miss.weights)
    if is_elsewhere or max(rows.shifts) > _MOST_UNEQUAL_BITS:
        return False
    few = range(min(first.size, _FEW_ENTRIES // rows.width))
    own = [i for i in [*miss.weights, *few] if i < first.size]
    try:
        mended = dict(zip(own, rationalize.rows(list(map(rows.written, own)), tolerance, is_ext)))
    except ValueError:  # The numbers are near no simple fractions.
        return False
    named = [integral(mended.get(i) or rows.written(i)) for i in miss.weights]
    return rank(named, rows.width) < len(named)
