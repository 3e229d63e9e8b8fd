"""What is asked of an arrangement, whichever method answers it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from .._support import InputError
from .arrangement import Arrangement
from .linear import Row, dot, integral
from .points import Point
from .problem import Problem, Selection, common_lines, distinct, faces, pose, pose_directions


class Query:
    """`rows` and `equations` are in coprime integers. `incidence` asks for the rows through
    each point."""

    def __init__(
        self, arrangement: Arrangement, selection: Selection, incidence: bool = False
    ) -> None:
        for name in ("box", "feasible") if selection.directions else ():
            if getattr(selection, name):
                raise InputError(f"--directions does not work with --{name}")
        self.arrangement, self.selection, self.incidence = arrangement, selection, incidence
        self.dimension = arrangement.dimension
        self.rows = [integral(row) for row in arrangement.rows]
        linearity = () if selection.ignore_linearity else arrangement.linearity
        self.equations = [self.rows[i - 1] for i in linearity]

    @cached_property
    def hyperplanes(self) -> list[Row]:
        """The distinct hyperplanes among the rows."""
        return distinct(self.rows)

    @cached_property
    def common_lines(self) -> list[Row]:
        return common_lines(self.rows, self.dimension)

    @property
    def lines(self) -> list[Row]:
        """The directions in which every selected point extends to a flat."""
        return self.common_lines if self.selection.has_directions else []

    @cached_property
    def flat(self) -> Problem | None:
        """All rows within the equations, or None if those have no common point."""
        return Problem.whole(self.dimension, self.rows, []).within(self.equations)

    @cached_property
    def problem(self) -> Problem | None:
        """None if the equations have no common point."""
        equations = self.equations + self.lines  # read as normals, the lines pick the section
        if self.selection.directions:
            is_one_line = len(self.common_lines) == 1 and not self.lines
            problem = self.flat and pose_directions(
                self.dimension, self.rows, equations, is_one_line
            )
        else:
            problem = pose(self.dimension, self.rows, equations, self.selection)
        return problem.without_repeats() if problem and not self.incidence else problem

    @cached_property
    def polyhedron(self) -> Problem | None:
        """The same under `feasible`, as a cutter takes it: only the box's faces are guards."""
        whole = Problem.whole(self.dimension, self.rows, faces(self.selection.box or ()))
        return whole.within(self.equations + self.lines)

    @cached_property
    def fingerprint(self) -> str:
        """Names the input and the selection, however the file spells them."""
        from hashlib import sha256

        selection = self.selection
        digest = sha256(b"%d %d %d" % (self.dimension, selection.feasible, selection.essential))
        digest.update(b"directions" * selection.directions + b"orbits" * selection.orbits)
        for rows in (self.rows, self.equations, faces(selection.box or ())):
            digest.update(b";")
            for row in rows:
                digest.update(" ".join(map(hex, row)).encode() + b"\n")
        return digest.hexdigest()[:32]

    def with_incidence(self, points: Iterable[Row]) -> list[Point]:
        rows = self.rows if self.incidence else []
        return [Point(p, tuple(i for i, row in enumerate(rows) if not dot(row, p))) for p in points]
