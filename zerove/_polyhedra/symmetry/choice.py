"""Decides whether a question about a polyhedron is answered with its group, or plainly."""

from ..._bridge import ConeCutter, Decomposition, Group
from ..._geometry import Generators, Inequalities
from ..._runs import Description, OutputOptions, RunOptions
from ..._support import InputError, counted, refuse_options, report
from ..._symmetry import notes
from . import groups
from .asymmetry import is_asymmetric
from .cone import RowCone
from .search import TREE, OrbitSearch

# Treating an orbit costs about as much as finding this many corners plainly.
_SMALL_ORDER = 100
# While the cutter has no more corners than this, it is about as quick as finding the group.
_FEW_CORNERS, _CORNERS_FOR_A_ROW = 1000, 10


def refuse_other_options(run: RunOptions, output: OutputOptions, for_orbits: bool) -> None:
    """Refuses what does not go with the symmetries of a polyhedron."""
    option = "`orbits`" if for_orbits else "`symmetry`"
    if run.shard:
        raise InputError(
            f"`shard` does not work with {option} for a polyhedron, whose orbits are found from"
            " each other; `scheduler` can share the work"
        )
    message = f"{{}} does not work with {option} for a polyhedron"
    refuse_options(message, algo=run.algo, adjacency=output.adjacency, check=output.check)


def group_of(cone: RowCone, run: RunOptions) -> groups.Symmetric | None:
    """Returns the user's group, or else the whole one. None means that it is too costly to find."""
    with report.progress(phase="finding the symmetries"):
        return groups.checked(cone, run.group) if run.group else groups.find(cone)


def required_group(cone: RowCone, run: RunOptions) -> groups.Symmetric:
    if not (found := group_of(cone, run)):
        raise notes.refusal_of_orbits(_size_of(cone))
    return found


def _size_of(cone: RowCone) -> str:
    return counted(len(cone.points), "needed row")


def _finishes_soon(cutter: ConeCutter, rows: int) -> bool:
    """Runs the cutter while it has few corners, and says whether that was enough."""
    few = max(_FEW_CORNERS, _CORNERS_FOR_A_ROW * rows)
    with report.progress(cutter.progress):
        return cutter.is_finished or cutter.advance_within(few)


def orbit_search(
    given: Inequalities | Generators,
    run: RunOptions,
    output: OutputOptions,
    for_orbits: bool,
    cutter: ConeCutter | None,
) -> OrbitSearch | None:
    """Returns None, with a note, if the plain search should run. That may use the `cutter`."""
    if cutter and not run.group and _finishes_soon(cutter, len(given.rows)):
        if not for_orbits:
            notes.not_sought()
            return None
        if is_asymmetric(cutter):
            notes.trivial()
            return None
    cone = RowCone(given, run.jobs)
    found = required_group(cone, run) if for_orbits else group_of(cone, run)
    if not found:
        notes.too_costly(_size_of(cone))
        return None
    if found.group.order == 1:
        notes.trivial()
        return None
    if found.group.order <= _SMALL_ORDER and not (for_orbits or run.group):
        notes.too_small(found.group)
        return None
    notes.used(found.group)
    return OrbitSearch(cone, Decomposition(found.points, found.group), run, output)


def described(plain: Description, search: OrbitSearch | None, for_orbits: bool) -> Description:
    """Adds the group to the description of a result."""
    if not search:
        return plain._replace(group=Group(), are_orbits=for_orbits)
    answer = plain.answer if for_orbits else plain.answer._replace(quantity="total")
    return plain._replace(answer=answer, group=search.group, are_orbits=for_orbits, tree=TREE)
