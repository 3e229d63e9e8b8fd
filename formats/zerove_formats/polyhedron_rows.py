"""Collects the polyhedron in another program's file, as the rows of an .ine or an .ext."""

from collections.abc import Sequence

from . import limits
from .numbers import Number


class PolyhedronRows:
    """Either constraints or generators. The methods raise ValueError with the cause of a refusal.

    `linearity` numbers the equations or the lines from 1.
    """

    def __init__(self) -> None:
        self.rows: list[Sequence[Number]] = []
        self.linearity: list[int] = []
        self.width = 0  # It is the dimension plus 1, or 0 while that is unknown.
        self.is_ext = False
        self.notes: list[str] = []
        self._first_section = ""

    def set_dimension(self, dimension: int) -> None:
        if dimension < 1:
            raise ValueError("the dimension must be at least 1")
        if self.width not in (0, dimension + 1):
            raise ValueError(f"the dimension is {dimension} here, and {self.width - 1} above")
        self.width = dimension + 1
        self.check_room(0)

    def check_room(self, rows: int) -> None:
        """Refuses this many more rows, if they would exceed a limit."""
        if excess := limits.excess(len(self.rows) + rows, self.width):
            raise ValueError(excess)

    def add(self, row: Sequence[Number], section: str, is_ext: bool, is_linear: bool) -> None:
        """Adds a row of the right width from the `section` of this name."""
        if not self.rows:
            self.is_ext, self._first_section = is_ext, section
        elif is_ext != self.is_ext:
            raise ValueError(
                f"the file has both {self._first_section} and {section}, but an .ine or .ext holds"
                " only constraints or only generators; convert each kind in a file of its own"
            )
        self.check_room(1)
        self.rows.append(row)
        if is_linear:
            self.linearity.append(len(self.rows))

    def add_the_origin_to_a_cone(self) -> None:
        if self.is_ext and self.rows and not any(row[0] for row in self.rows):
            self.add([1] + [0] * (self.width - 1), "", is_ext=True, is_linear=False)

    def note_skipped(self, names: Sequence[str], why: str) -> None:
        if names:
            self.notes.append(f"skipped {', '.join(names)}, {why}")
