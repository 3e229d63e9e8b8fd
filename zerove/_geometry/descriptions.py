"""The two descriptions of a polyhedron: by inequalities, and by points, rays and lines.

Both number their rows from 1. `name` is the file that one was read from, if any.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from zerove_formats import ine, matrix, origins
from zerove_formats.numbers import Number
from zerove_formats.origins import Origin

from .._support import InputError, counted
from . import algebraic, exact, excerpts
from .arrangement import Arrangement, lazy_rows, name_of, of_exact_rows, origin_of, rows_of_a_system
from .doubles import CloudRows
from .interpretation import Interpretation
from .linear import unit

Rows = Sequence[tuple[Number, ...]]


@dataclass(frozen=True)
class Inequalities:
    """An H-representation: the side b + a·y ≥ 0 of each of these `hyperplanes`.

    The rows in their linearity are equations.
    """

    hyperplanes: Arrangement

    @classmethod
    def of(cls, A: Any, b: Any, A_eq: Any, b_eq: Any, as_written: bool) -> Self:
        """Converts what a caller gives as A·y ≤ b and A_eq·y = b_eq. Either pair may be None."""
        if A is not None and b is not None and A_eq is None and b_eq is None:
            return cls(Arrangement.from_equations(A, b, as_written=as_written))
        if A is None and A_eq is None:
            raise InputError("give A or A_eq, since nothing else shows the dimension")
        values: list[Any] = [[] if each is None else each for each in (A, b, A_eq, b_eq)]
        given = Interpretation(*values, as_written=as_written)
        sides = rows_of_a_system(given, 0, ("A", "b"))
        equations = rows_of_a_system(given, 2, ("A_eq", "b_eq"))
        if sides and equations and len(sides[0]) != len(equations[0]):
            in_A = counted(len(sides[0]) - 1, "column")
            raise InputError(f"A has {in_A}, and A_eq has {len(equations[0]) - 1}")
        rows = sides + equations
        hyperplanes = Arrangement(
            rows,
            linearity=range(len(sides) + 1, len(rows) + 1),
            dimension=None if rows else exact.width([], A) or exact.width([], A_eq),
        )
        hyperplanes._origin = given.origin
        return cls(hyperplanes)

    @classmethod
    def of_rows(cls, rows: Rows, dimension: int, linearity: Sequence[int] = ()) -> Self:
        """Takes rows that zerove has computed."""
        return cls(of_exact_rows(rows, dimension, linearity))

    @property
    def rows(self) -> Rows:
        return lazy_rows(self.hyperplanes)

    @property
    def dimension(self) -> int:
        return self.hyperplanes.dimension

    @property
    def linearity(self) -> tuple[int, ...]:
        return self.hyperplanes.linearity

    @property
    def name(self) -> str:
        return name_of(self.hyperplanes)

    @property
    def origin(self) -> Origin:
        return origin_of(self.hyperplanes)

    @property
    def one_sided_rows(self) -> list[tuple[Any, ...]]:
        """The rows as they were written, and then the opposite of each equation."""
        rows = algebraic.as_written(self.hyperplanes)
        return [*map(tuple, rows), *[tuple([-x for x in rows[i - 1]]) for i in self.linearity]]

    def selected(self, numbers: Sequence[int], linearity: Sequence[int]) -> Self:
        """Keeps the rows with these ascending `numbers`, of which `linearity` are equations."""
        rows, renumbered = _selected(self.rows, numbers, linearity)
        # The name is dropped, since a row's new number would point to another row of the file.
        return self._with(rows, renumbered, name="")

    def recession_cone(self) -> Self:
        """Returns the cone of the directions, which it has unless it is empty."""
        return self._with([(0, *row[1:]) for row in self.rows], self.linearity, self.name)

    def without_linearity(self) -> Self:
        return self._with(self.rows, (), self.name)

    def _with(self, rows: Rows, linearity: Sequence[int], name: str) -> Self:
        """Makes inequalities from some of these rows, which keep their origin and its rounding."""
        origin = origin_of(self.hyperplanes)
        return type(self)(of_exact_rows(rows, self.dimension, linearity, origin, name))

    def excerpt(self) -> list[str]:
        return excerpts.of_hyperplanes(self.rows, "≥", self.linearity)

    def text(self) -> Iterator[bytes]:
        """Yields the .ine. lrs cannot read one without rows, so the whole space is 1 ≥ 0."""
        whole_space = of_exact_rows([unit(self.dimension)], self.dimension)
        return ine_text(self.hyperplanes if len(self.rows) else whole_space)


@dataclass(frozen=True)
class Generators:
    """A V-representation. A point's row starts with a positive number, and a direction's with 0.

    The directions in the `linearity` are lines, and the others are rays. If there are directions
    but no point, they start at the origin.
    """

    rows: Rows
    dimension: int
    linearity: tuple[int, ...] = ()
    origin: Origin = Origin.EXACT
    name: str = ""

    @classmethod
    def of(cls, points: Any, rays: Any, lines: Any, as_written: bool) -> Self:
        """Converts what a caller gives. A large array of points stays in its doubles."""
        given = Interpretation(points, rays, lines, as_written=as_written)
        cloud = given.in_doubles(given.given(0), constants=1)
        rows, widths = {}, {}
        for i, name in enumerate(("points", "rays", "lines")):
            rows[name] = [] if cloud and not i else exact.matrix(given.meant(i), f"the {name}")
            if (width := exact.width(rows[name], given.given(i))) is not None:
                widths[name] = width
        if len(set(widths.values())) > 1:
            shown = ", ".join(f"{name} {d}" for name, d in widths.items())
            raise InputError(f"the dimensions differ: {shown}")
        if not (dimension := max(widths.values(), default=0)):
            raise InputError("a hull needs a point or a direction with at least one coordinate")
        others = [(int(name == "points"), *row) for name in rows for row in rows[name]]
        every: Rows = CloudRows(cloud, others) if cloud else others
        linearity = range(len(every) - len(rows["lines"]) + 1, len(every) + 1)
        return cls(every, dimension, tuple(linearity), given.origin)

    def selected(self, numbers: Sequence[int], linearity: Sequence[int]) -> Self:
        """Keeps the rows with these ascending `numbers`, of which `linearity` are lines."""
        rows, renumbered = _selected(self.rows, numbers, linearity)
        return replace(self, rows=rows, linearity=renumbered, name="")

    def excerpt(self) -> list[str]:
        return excerpts.of_generators(self.rows, self.linearity)

    def recession_cone(self) -> Self:
        """Returns the cone of the directions, by moving each point to the origin."""
        return replace(self, rows=[unit(self.dimension) if x[0] else x for x in self.rows])

    def text(self) -> Iterator[bytes]:
        """Yields the .ext."""
        heading = f"V-representation\n{matrix.linearity_line(self.linearity)}"
        rows = list(self.rows)
        return matrix.lines(
            heading, rows, self.dimension + 1, origins.comment_on(rows, self.origin)
        )


def ine_text(arrangement: Arrangement) -> Iterator[bytes]:
    """Yields the .ine of these rows, with a comment on their origin if a reader needs one."""
    rows = algebraic.as_written(arrangement)
    comment = origins.comment_on(rows, origin_of(arrangement))
    return ine.lines(rows, arrangement.dimension, comment, arrangement.linearity)


def _selected(
    rows: Rows, numbers: Sequence[int], linearity: Sequence[int]
) -> tuple[Rows, tuple[int, ...]]:
    return [rows[i - 1] for i in numbers], tuple([bisect_left(numbers, i) + 1 for i in linearity])
