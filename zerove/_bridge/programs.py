"""Exact linear programs, and what they find out about a cone that is given by inequalities."""

from collections.abc import Iterable, Sequence

from .. import _kernel
from .._geometry import Row, dot, identity, independent, null_space, primitive
from .._support import Reading, report
from . import tasks

LinearProgram = _kernel.LinearProgram

_NARROW_WIDTH = 4  # Up to this width, the kernel can find the facets of a cone in time n·log n.
# For fewer rows than this, one linear program for each row is faster, unless an entry is long.
_MANY_ROWS = 200
_LONG_ENTRY = 2**200  # Rows with such entries may differ by less than doubles can tell.


class Cone:
    """The cone on which none of some linear forms is negative, and some of them are zero.

    Making it finds its hidden equations. `equations` then has the positions of all rows that are
    zero on the whole cone, in ascending order, and `span` is a basis of the space that they leave.
    If any were hidden, `first_conflict` has a few that cannot all be positive.
    """

    def __init__(
        self, rows: Sequence[Row], width: int, equations: Iterable[int] = (), least_bits: int = 0
    ) -> None:
        self.first_conflict: list[int] = []
        self._narrow: _kernel.NarrowCone | None = None
        with report.progress(phase="finding hidden equations"):
            self.equations = self._find_equations(rows, width, set(equations), least_bits)

    def _find_equations(
        self, rows: Sequence[Row], width: int, zero: set[int], least_bits: int
    ) -> list[int]:
        """Restricts the cone to the rows in `zero`, and adds to those until none is hidden."""
        while True:
            self.span = null_space([rows[i] for i in sorted(zero)], width)
            self._restricted = _restricted(rows, self.span, width)
            zero.update(i for i, row in enumerate(self._restricted) if not any(row))
            first_copies: dict[Row, int] = {}
            for i, row in enumerate(self._restricted):
                if i not in zero:
                    first_copies.setdefault(row, i)
            self._inequalities = list(first_copies.values())
            self._columns = _independent_columns(list(first_copies), len(self.span))
            self.compiled = _kernel.GrowingCone(*self._columns, least_bits)
            if not (more := self._some_hidden_equations()):
                return sorted(zero)
            zero.update(more)

    def _some_hidden_equations(self) -> list[int]:
        """Adds the inequalities as strict ones, and returns some that cannot be strict.

        If one is refused, positive multiples of it and some others add up to zero. None of them is
        negative on the cone, so all are zero there. Any such proof lowers the dimension, and so a
        few are enough for one round.
        """
        found: list[int] = []
        refused = -1
        for _ in self.span:
            if (refused := self.compiled.add_from(refused + 1)) == len(self._inequalities):
                break
            found += sorted(self._inequalities[k] for k in [refused, *self.compiled.conflict()])
            self.first_conflict = self.first_conflict or list(found)
        return found

    def facets(self, jobs: int | None) -> list[int]:
        """Returns the position of the first row on each facet, in ascending order."""
        rows, width = self._columns
        if width <= _NARROW_WIDTH and (len(rows) >= _MANY_ROWS or _has_long_entries(rows)):
            self._narrow = _kernel.NarrowCone(rows, width)
            found = self._narrow.facets()
        else:
            found = self.compiled.facets(tasks.threads(jobs))
        return [self._inequalities[k] for k in found]

    def with_repeats(self, positions: Iterable[int]) -> list[int]:
        """Returns the positions of all rows that are the same as one of these within the span."""
        wanted = {self._restricted[i] for i in positions}
        return [i for i, row in enumerate(self._restricted) if row in wanted]

    def progress(self) -> Reading:
        """Says how far `facets` has come. Its linear programs take two steps for each row."""
        done = self._narrow.rows_done() if self._narrow else self.compiled.steps() / 2
        return "of the rows are tested", done / max(len(self._inequalities), 1)


def can_all_be_positive(rows: list[Row], width: int) -> bool:
    """Says whether some vector makes all these linear forms positive. Not all may be zero."""
    return _kernel.GrowingCone(*_independent_columns(rows, width), 0).add_from(0) == len(rows)


def _has_long_entries(rows: list[Row]) -> bool:
    return len(rows) > _NARROW_WIDTH and any(max(map(abs, row)) > _LONG_ENTRY for row in rows)


def _restricted(rows: Sequence[Row], span: list[Row], width: int) -> Sequence[Row]:
    """Writes rows of coprime integers in the coordinates of the span, again in coprime integers."""
    if span == identity(width):
        return rows
    return [primitive([dot(row, axis) for axis in span]) for row in rows]


def _independent_columns(rows: list[Row], width: int) -> tuple[list[Row], int]:
    """Leaves out the columns that depend on others, and returns the rows with their new width.

    That changes no dependence among the rows. Doubles can prove more if the rows have full rank.
    """
    basis = [rows[i] for i in independent(rows, width)]
    if len(basis) == width:
        return rows, width
    kept = independent(zip(*basis), len(basis))
    return [tuple([row[j] for j in kept]) for row in rows], len(kept)
