"""The checks for the answers that list the vertices, facets or needed rows of a polyhedron.

Each first asks whether the rows have near misses that chance does not explain, which is quick. One
of those is the *suspect*. Only then does it look for a near miss on which its answer depends.
"""

from collections.abc import Iterable, Sequence
from itertools import chain
from operator import lshift

from .._bridge import ConeCutter, PolyhedronCutter, integer_rows
from .._geometry import Generators, Inequalities, Problem, Row, common_lines, exact, origin_of
from .._support import report
from . import chance, cones, groups, misses
from .groups import RowKind
from .misses import NearMiss
from .refusal import refusal
from .rows import ProbedRows, dual

# The cutter is given up at this many corners, divided by the cube of the rows' width. That takes a
# few tenths of a second. But it may always have a few corners for each row.
_CUTTING_WORK = 10_000_000
_CORNERS_FOR_A_ROW = 8
_MOST_CORNERS = 1000  # At most this many corners of a finished cutter are examined one by one.
GROWTH_IN_A_RESULT = 10  # The gaps between computed rows may be this much wider.


def check_vertices(
    polyhedron: Inequalities,
    *,
    box: exact.Box | None = None,
    within: Inequalities | None = None,
    incidence: bool = False,
    cutter: PolyhedronCutter | None = None,
) -> None:
    """Refuses inequalities if a near miss decides their vertices, rays, lines or faces.

    With `box` or `within`, only a near miss in that part of the space counts. A redundant row that
    almost touches the polyhedron counts only for the `incidence`. If the caller has a `cutter` for
    these rows, it should pass that before it starts. The probe then advances it in place of a
    cutter of its own, so that no cut is made twice.
    """
    origin = origin_of(polyhedron.hyperplanes)
    if origin.is_exact and not (box or within):
        return
    own, guards = groups.of(polyhedron), groups.of_guards(origin, box, within)
    if not (rows := ProbedRows.if_rounded(own, *guards, groups.infinity(polyhedron.dimension))):
        return
    cutter = cutter or _cutter_of(rows)
    _finishes_soon(cutter, rows)
    positions = [*range(own.size), rows.size - 1]  # The cutter's last row is the one at infinity.
    if cutter.is_finished and not guards and cutter.has_vertex:
        _check_known_cone(rows, cutter, positions, incidence)
        return
    split = chance.at_close_corners(rows, cutter, positions) if cutter.is_finished else None
    if suspect := split or chance.on_random_lines(rows, range(rows.size)):
        known = _some_corners(rows, cutter) if cutter.is_finished else []
        check_loose_cone(rows, suspect, known)


def _cutter_of(rows: ProbedRows) -> PolyhedronCutter:
    own, d = rows.groups[0], rows.width - 1
    inequalities = own.integers or [rows.unscaled(i) for i in range(own.size)]
    section = [inequalities[i] for i in own.equations] + common_lines(inequalities, d)
    return PolyhedronCutter(Problem.whole(d, inequalities, []).within(section), None)


def check_facets(
    generators: Generators, cutter: ConeCutter, positions: Sequence[int], incidence: bool
) -> None:
    """Refuses points, rays and lines if a near miss decides the facets of their hull.

    `cutter` seeks those facets, and `positions` gives the generator for each of its rows. If it
    finishes soon, a point that is barely inside the hull counts only for the `incidence`.
    """
    if not (rows := ProbedRows.if_rounded(groups.of(generators))):
        return
    if cutter.is_finished or _finishes_soon(cutter, rows):
        _check_known_cone(rows, cutter, positions, incidence)
    elif suspect := chance.on_random_lines(rows, range(rows.size)):
        check_loose_cone(rows, suspect)


def _finishes_soon(cutter: ConeCutter, rows: ProbedRows) -> bool:
    """Runs the cutter for as much work as the probe is worth, and says whether it has finished."""
    most = max(_CUTTING_WORK // rows.width**3, _CORNERS_FOR_A_ROW * rows.groups[0].size)
    with report.progress(cutter.progress):
        return cutter.advance_within(most)


def _check_known_cone(
    rows: ProbedRows, cutter: ConeCutter, positions: Sequence[int], incidence: bool
) -> None:
    """Raises the error if a near miss lies at a corner that this finished cutter has found."""

    def relevant() -> Sequence[int]:
        """Returns the rows that can change the answer."""
        if incidence:
            return range(rows.size)
        touching = {i for corner in cutter.corners_with_incidence() for i in corner.incidence}
        ours = {positions[i] for i in touching if i < len(positions)}
        return sorted({*ours, *rows.equations, *rows.infinity})

    if split := chance.at_close_corners(rows, cutter, positions):
        raise refusal(rows, split)
    # Listing many corners would take about as long as the job, so that waits for a suspect.
    is_small = cutter.corner_count <= _MOST_CORNERS
    examined = relevant() if is_small else range(rows.size)
    if suspect := chance.on_random_lines(rows, examined):
        if not is_small:
            examined = relevant()
        corners = _some_corners(rows, cutter)
        if not is_small or rows.equations:
            corners = chain(
                corners, cones.loose_corners(rows, examined, suspect, with_random=False)
            )
        _check_corners(rows, corners, examined)


def check_loose_cone(rows: ProbedRows, suspect: NearMiss, known: Iterable[Row] = ()) -> None:
    """Raises the error if a near miss lies at a `known` corner, or at one that a program finds."""
    everything = range(rows.size)
    corners = chain(known, cones.loose_corners(rows, everything, suspect, with_random=True))
    _check_corners(rows, corners, everything)


def _some_corners(rows: ProbedRows, cutter: ConeCutter) -> Iterable[Row]:
    """Returns corners of a finished cutter, in the coordinates of the scaled rows."""
    known, shifts = cutter.corners(), dual(rows.shifts)
    return [tuple(map(lshift, x, shifts)) for x in known[:: len(known) // (_MOST_CORNERS + 1) + 1]]


def _check_corners(rows: ProbedRows, corners: Iterable[Row], positions: Sequence[int]) -> None:
    with report.progress(phase="looking for rounding"):
        if miss := cones.miss_at_a_vector(rows, corners, positions):
            raise refusal(rows, miss)


def check_needed_rows(
    given: Inequalities | Generators, kept: Sequence[int], linearity: Sequence[int]
) -> None:
    """Refuses a description if a near miss decides which of its rows are needed.

    The caller has found that the rows `kept` are, and that `linearity` are the equations or lines
    among them. Both number the rows from 1.
    """
    own = groups.of(given)._replace(equations=[i - 1 for i in linearity])
    infinity = [groups.infinity(given.dimension)] if isinstance(given, Inequalities) else []
    if kept and (rows := ProbedRows.if_rounded(own, *infinity)):
        _check_needed(rows, [i - 1 for i in kept] + rows.infinity)


def check_shadow(polyhedron: Inequalities, keep: Sequence[int], shadow: Inequalities) -> None:
    """Refuses inequalities if a near miss decides their `shadow` on the coordinates `keep`."""
    own = groups.of(polyhedron)
    if not (given := ProbedRows.if_rounded(own, groups.infinity(polyhedron.dimension))):
        return
    facets = integer_rows(shadow.rows)
    if facets and not any(facets[0][1:]):  # The polyhedron is empty.
        if suspect := chance.on_random_lines(given, range(own.size)):
            check_loose_cone(given, suspect)
        return
    tolerance = GROWTH_IN_A_RESULT * own.tolerance
    group = groups.of(shadow)._replace(
        kind=RowKind.COMPUTED, tolerance=tolerance, file=own.file, noun="some facets of the shadow"
    )
    rows = ProbedRows([group, groups.infinity(len(keep))], [given.shifts[j] for j in (0, *keep)])
    _check_needed(rows, range(rows.size))


def _check_needed(rows: ProbedRows, positions: Sequence[int]) -> None:
    """Raises the error if one of these rows is needed only within the tolerance."""
    if not (suspect := chance.on_random_lines(rows, positions)):
        return
    with report.progress(phase="looking for rounding"):
        # Equations may almost repeat each other, and a contradiction may barely be one.
        miss = misses.hidden_rank(rows, rows.equations)
        if not miss and rows.infinity and cones.is_empty(rows, positions):
            miss = misses.hidden_rank(rows, positions[:-1])
        vectors = cones.barely_needed(rows, positions, suspect)
        if miss := miss or cones.miss_at_a_vector(rows, vectors, positions):
            raise refusal(rows, miss)
