"""Turns an arrangement and a selection into the one plain problem that every backend solves."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Self

from .exact import Box
from .linear import Row, dot, identity, independent, integral, null_space, primitive, unit, unsigned


class Selection(NamedTuple):
    """Which vertices are wanted."""

    box: Box | None = None
    feasible: bool = False
    essential: bool = False
    ignore_linearity: bool = False
    directions: bool = False  # in place of vertices
    orbits: bool = False  # only one of each

    @property
    def has_directions(self) -> bool:
        """Whether the result may have rays or lines."""
        return self.feasible or self.essential


class Problem(NamedTuple):
    """The vertices of `hyperplanes` at which no guard is negative, mapped by `outputs`.

    All rows are affine forms (b, a1, …). The first output is the denominator.
    """

    dimension: int
    hyperplanes: list[Row]
    guards: list[Row]
    outputs: list[Row]
    one_cell: bool = False  # the guards include every hyperplane
    repeats: Sequence[Sequence[int]] = ()  # empty, or the blanked copies of each hyperplane
    directions: bool = False  # it is central, and its lines are wanted in place of its vertex

    @classmethod
    def whole(cls, dimension: int, hyperplanes: list[Row], guards: list[Row]) -> Self:
        return cls(dimension, hyperplanes, guards, identity(dimension + 1))

    def within(self, equations: Sequence[Row]) -> Self | None:
        """The problem in the flat where `equations` hold, or None if that is empty."""
        if not equations:
            return self
        chart = null_space(equations, self.dimension + 1)
        return self.in_chart(chart) if chart and chart[0][0] else None

    def in_chart(self, chart: list[Row]) -> Self:
        """The problem in the span of these homogeneous vectors, which become its axes."""

        def charted(rows: list[Row]) -> list[Row]:
            return [tuple([dot(row, axis) for axis in chart]) for row in rows]

        hyperplanes = [primitive(row) for row in charted(self.hyperplanes)]
        guards = [primitive(row) for row in charted(self.guards)]
        outputs = charted(self.outputs)
        return self._replace(
            dimension=len(chart) - 1,
            hyperplanes=hyperplanes,
            guards=guards,
            outputs=outputs,
            repeats=(),
        )

    def without_repeats(self) -> Self:
        """Blanks all but the last copy of each hyperplane, so that rows keep their numbers."""
        keys = list(map(unsigned, self.hyperplanes))
        last = {key: i for i, key in enumerate(keys)}
        if len(last) == len(keys):
            return self
        rows, nowhere = list(self.hyperplanes), unit(self.dimension)
        repeats: list[list[int]] = [[] for _ in rows]
        for i, key in enumerate(keys):
            if last[key] != i:
                rows[i] = nowhere
                repeats[last[key]].append(i)
        return self._replace(hyperplanes=rows, repeats=repeats)

    def sections(self) -> Iterator[Self]:
        """Problems whose vertices lie one on each line that `directions` asks for.

        Such a line has a first basis row that is not zero on it.
        """
        basis = independent([row[1:] for row in self.hyperplanes], self.dimension)
        rows = [self.hyperplanes[i] for i in basis] if len(basis) == self.dimension else []
        for k, row in enumerate(rows):
            if section := self._replace(directions=False).within([*rows[:k], (-1, *row[1:])]):
                yield section

    def recession(self) -> Self | None:
        """For a pointed cell, the problem whose vertices are its rays, up to their first entry."""
        cone = [(0, *row[1:]) for row in self.guards]
        section = (-1, *map(sum, list(zip(*cone))[1:]))
        outputs = [self.outputs[0], *[(0, *row[1:]) for row in self.outputs[1:]]]
        return type(self)(self.dimension, cone, cone, outputs, one_cell=True).within([section])


def distinct(rows: Iterable[Row]) -> list[Row]:
    """Each hyperplane once, from rows in coprime integers."""
    return list(dict.fromkeys([unsigned(row) for row in rows if any(row[1:])]))


def faces(box: Box) -> list[Row]:
    """Low and high face of each axis in turn, positive inside."""
    return [
        integral((-side * end, *[side * x for x in axis]))
        for axis, (low, high) in zip(identity(len(box)), box)
        for side, end in ((1, low), (-1, high))
    ]


def _meets(row: Row, box: Box) -> bool:
    ends = [(a * low, a * high) for a, (low, high) in zip(row[1:], box)]
    return row[0] + sum(map(min, ends)) <= 0 <= row[0] + sum(map(max, ends))


def common_lines(rows: list[Row], dimension: int) -> list[Row]:
    """A basis of the directions that lie in every hyperplane, each with a 0 in front."""
    # Bounds on all variables, as in most polytopes, settle it at a glance.
    axes = {tuple(map(bool, row[1:])) for row in rows[: 2 * dimension]}
    if axes.issuperset(identity(dimension)):
        return []
    return [(0, *line) for line in null_space((row[1:] for row in rows), dimension)]


def pose(
    dimension: int, rows: list[Row], equations: list[Row], selection: Selection
) -> Problem | None:
    hyperplanes, guards = rows, []
    if box := selection.box:
        hyperplanes = [row if _meets(row, box) else unit(dimension) for row in rows]
        guards += faces(box)
    if selection.feasible:
        guards += dict.fromkeys(rows)
    problem = Problem.whole(dimension, hyperplanes, guards)
    return problem._replace(one_cell=selection.feasible).within(equations)


def pose_directions(
    dimension: int, rows: list[Row], equations: list[Row], is_one_line: bool
) -> Problem | None:
    """`is_one_line` says that the normals have rank d − 1 within the equations."""

    def central(rows: list[Row]) -> list[Row]:
        return [primitive((0, *row[1:])) for row in rows]

    whole = Problem.whole(dimension, central(rows), [])._replace(directions=True)
    problem = whole.within(central(rows if is_one_line else equations))
    if problem and is_one_line:  # the search needs full rank, and this row is on no line
        return problem._replace(hyperplanes=[*problem.hyperplanes, (0, 1)])
    return problem
