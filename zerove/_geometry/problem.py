"""The one plain form in which every search gets its input."""

from collections.abc import Iterable, Iterator, Sequence
from math import comb
from typing import NamedTuple, Self

from .exact import Box
from .linear import (
    Row,
    dot,
    identity,
    independent,
    integral,
    negated,
    null_space,
    primitive,
    unit,
    unsigned,
)

_UNEVEN_BITS = 24  # Axes whose lengths differ by no more bits than this are left as they are.


class Problem(NamedTuple):
    """Asks for the vertices of `hyperplanes` at which none of the `guards` is negative.

    Every row is an affine form (b, a1, …). A problem may have coordinates of its own, within a flat
    of the user's space. The `outputs` map a point from those coordinates to the user's: the first
    output gives the denominator, and the others give the numerators.
    """

    dimension: int
    hyperplanes: Sequence[Row]
    guards: list[Row]
    outputs: list[Row]
    one_cell: bool = False  # Whether every hyperplane is also a guard.
    # For each hyperplane, the positions of its other copies. `without_repeats` fills this in.
    repeats: Sequence[Sequence[int]] = ()
    directions: bool = False  # Whether to find lines through the origin in place of vertices.
    prime: int = 0  # If it is not 0, the rows are residues modulo this prime, and have no order.
    # Residues have no outputs that would show their flat, so this has its rows, numbered from 1.
    linearity: Sequence[int] = ()

    @classmethod
    def whole(cls, dimension: int, hyperplanes: Sequence[Row], guards: list[Row]) -> Self:
        """Makes a problem in the user's own coordinates."""
        return cls(dimension, hyperplanes, guards, identity(dimension + 1))

    @classmethod
    def pointed(
        cls, dimension: int, rows: Sequence[Row], linearity: Iterable[int]
    ) -> tuple[Self | None, list[Row]]:
        """Returns a polyhedron's section orthogonal to its lines, and those lines.

        `linearity` numbers the equations from 1. If they have no solution, the section is None.
        """
        lines = common_lines(rows, dimension)
        equations = [rows[i - 1] for i in linearity] + lines
        return cls.whole(dimension, rows, []).within(equations), lines

    @property
    def is_brief(self) -> bool:
        """Whether there are so few possible vertices that any search takes only milliseconds."""
        return comb(len(self.hyperplanes), self.dimension) <= 10**5

    def within(self, equations: Sequence[Row]) -> Self | None:
        """Restricts the problem to the flat of the equations. Returns None if that is empty."""
        if not equations:
            return self
        chart = null_space(equations, self.dimension + 1)
        return self.in_chart(chart) if chart and chart[0][0] else None

    def in_chart(self, chart: list[Row]) -> Self:
        """Restricts the problem to the span of these homogeneous vectors, which become its axes."""

        def charted(rows: Sequence[Row]) -> list[Row]:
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

    def with_unit_axes(self) -> Self:
        """Scales the axes to about length 1 in the user's space, if their lengths are very uneven.

        The axes of a flat are as long as determinants of its equations. A region's point is rounded
        to whole coordinates if that keeps it inside, so on such axes it would be enormous. Stored
        runs for the best region, and for orbits of regions, depend on this scaling.
        """
        denominator, *numerators = self.outputs
        _, *axes = zip(*numerators)
        lengths = [denominator[0].bit_length(), *[max(map(int.bit_length, x)) for x in axes]]
        if (longest := max(lengths)) <= min(lengths) + _UNEVEN_BITS:
            return self
        scales = zip(identity(len(lengths)), lengths)
        return self.in_chart([tuple(x << longest - bits for x in axis) for axis, bits in scales])

    def without_repeats(self) -> Self:
        """Keeps only the last copy of each hyperplane, and lists its other copies in `repeats`.

        The other copies are not removed, so that all rows keep their positions. They are replaced
        by the constant 1, which is zero nowhere.
        """
        keys = list(map(unsigned, self.hyperplanes))
        last = {key: i for i, key in enumerate(keys)}
        if len(last) == len(keys):
            return self
        rows = list(self.hyperplanes)
        nowhere = unit(self.dimension)
        repeats: list[list[int]] = [[] for _ in rows]
        for i, key in enumerate(keys):
            if last[key] != i:
                rows[i] = nowhere
                repeats[last[key]].append(i)
        return self._replace(hyperplanes=rows, repeats=repeats)

    def without_opposites(self) -> Self | None:
        """Takes the rows as inequalities, and restricts them to where opposite ones are zero.

        Such a pair is an equation, so this lowers the dimension. None is the empty set.
        """
        rows = set(self.hyperplanes)
        both_ways = sorted(rows.intersection(map(negated, rows)))
        if not (equations := [row for row in both_ways if row > negated(row)]):
            return self
        flat = self.within(equations)
        return flat and flat.without_opposites()

    def sections(self) -> Iterator[Self]:
        """Turns a search for lines through the origin into searches for one vertex on each line.

        Take d independent rows, which cannot all be zero along a line. Section k is the flat where
        the first k of them are 0 and the next is 1. Each line meets exactly one of the sections.
        """
        basis = independent([row[1:] for row in self.hyperplanes], self.dimension)
        rows = [self.hyperplanes[i] for i in basis] if len(basis) == self.dimension else []
        for k, row in enumerate(rows):
            if section := self._replace(directions=False).within([*rows[:k], (-1, *row[1:])]):
                yield section

    def recession(self) -> Self | None:
        """Returns a polytope with one vertex on each ray of the polyhedron that the guards bound.

        That polyhedron must contain no line. The polytope is the section of its recession cone on
        which the guards' linear parts add up to 1. None means that there are no rays.
        """
        cone = [(0, *row[1:]) for row in self.guards]
        section = (-1, *map(sum, list(zip(*cone))[1:]))
        outputs = [self.outputs[0], *[(0, *row[1:]) for row in self.outputs[1:]]]
        return type(self)(self.dimension, cone, cone, outputs, one_cell=True).within([section])


def distinct(rows: Iterable[Row]) -> list[Row]:
    """Returns each hyperplane once. The rows must be in coprime integers."""
    return list(dict.fromkeys([unsigned(row) for row in rows if any(row[1:])]))


def box_rows(box: Box) -> list[Row]:
    """Returns the low and the high side of each axis in turn, as rows that are positive inside."""
    return [
        integral((-side * end, *[side * x for x in axis]))
        for axis, (low, high) in zip(identity(len(box)), box)
        for side, end in ((1, low), (-1, high))
    ]


def meets(row: Row, box: Box) -> bool:
    """Says whether the hyperplane meets the closed box."""
    ends = [(a * low, a * high) for a, (low, high) in zip(row[1:], box)]
    return row[0] + sum(map(min, ends)) <= 0 <= row[0] + sum(map(max, ends))


def common_lines(rows: Sequence[Row], dimension: int) -> list[Row]:
    """Returns a basis of the directions that lie in every hyperplane, each with a 0 in front."""
    # Many polytopes start with a bound on each variable. Then no elimination is needed.
    axes = {tuple(map(bool, row[1:])) for row in rows[: 2 * dimension]}
    if axes.issuperset(identity(dimension)):
        return []
    return [(0, *line) for line in null_space((row[1:] for row in rows), dimension)]
