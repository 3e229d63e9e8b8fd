"""The inputs that a question about a network is confined to, by `box` and `within`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import lcm
from typing import Self

from .._bridge import LinearSystem, integer_rows
from .._geometry import (
    Inequalities,
    Row,
    box_rows,
    dot,
    exact,
    integral,
    negated,
    null_space,
    primitive,
    unit,
)


@dataclass(frozen=True)
class Domain:
    """The part of a network's input space that lies in a box and in a polyhedron.

    The inputs in `axes` are its coordinates. Where they are all zero, it passes through the
    homogeneous point `origin`. Each other input is fixed, unless an equation ties it to the axes.
    """

    box: exact.Box | None
    within: Sequence[Row]  # The rows of the polyhedron.
    linearity: Sequence[int]  # Those of them that are equations, from 1.
    axes: Sequence[int]
    origin: Row
    # A step of origin[0] along an axis moves these other inputs by these amounts.
    followers: Mapping[int, Mapping[int, int]] = field(default_factory=dict)
    is_empty: bool = False

    @classmethod
    def of(
        cls, dimension: int, box: exact.Box | None = None, within: Inequalities | None = None
    ) -> Self:
        free = [i for i in range(dimension) if not box or box[i][0] < box[i][1]]
        fixed = [low if low == high else 0 for low, high in box or [(0, 0)] * dimension]
        rows, linearity = (integer_rows(within.rows), within.linearity) if within else ((), ())
        domain = cls(box, list(rows), linearity, free, integral([1, *fixed]))
        if not within:
            return domain
        if domain._system.is_empty:
            return replace(domain, axes=[], is_empty=True)
        return domain._in_the_flat(domain._system.equations)

    def _in_the_flat(self, equations: Sequence[Row]) -> Self:
        """Solves equations in the axes for the last axes that they involve."""
        if not any(map(any, equations)):
            return self
        # Each vector of this basis has one of the coordinates that stay free, and none of the rest.
        basis = null_space(equations, len(self.axes) + 1)
        leading = [next(j for j, x in enumerate(vector) if x) for vector in basis]
        scale = lcm(*[vector[j] for vector, j in zip(basis, leading)])
        origin, *directions = (
            self.point([x * scale // vector[j] for x in vector])
            for vector, j in zip(basis, leading)
        )
        axes = [self.axes[j - 1] for j in leading[1:]]
        followers = {
            axis: {i: x for i, x in enumerate(direction[1:]) if x and i != axis}
            for axis, direction in zip(axes, directions)
        }
        return replace(self, axes=axes, origin=origin, followers=followers)

    @cached_property
    def _system(self) -> LinearSystem:
        """All sides, as inequalities in the axes."""
        rows = [row for row in map(self.restricted, self.inequalities) if any(row)]
        return LinearSystem(Inequalities.of_rows(tuple(rows), len(self.axes)))

    @property
    def dimension(self) -> int:
        """The number of the network's inputs."""
        return len(self.origin) - 1

    @property
    def is_bounded(self) -> bool:
        return bool(self.box) or self.is_empty or (bool(self.within) and self._system.is_bounded)

    @property
    def ranges(self) -> exact.Box | None:
        """The range of each axis in the box, or else in the polyhedron if that is bounded."""
        if self.box:
            return tuple(self.box[i] for i in self.axes)
        return self._system.bounding_box if self.within else None

    @property
    def inequalities(self) -> list[Row]:
        """The rows in all inputs that are negative nowhere inside. An equation gives two."""
        opposites = [negated(self.within[i - 1]) for i in self.linearity]
        return [*box_rows(self.box or ()), *self.within, *opposites]

    def restricted(self, row: Row) -> Row:
        """Returns a form of the inputs as a form of the axes, times origin[0]."""
        scale = self.origin[0]
        slopes = [scale * row[1 + i] for i in self.axes]
        if self.followers:
            for k, axis in enumerate(self.axes):
                slopes[k] += sum([row[1 + i] * x for i, x in self.followers[axis].items()])
        return dot(row, self.origin), *slopes

    def outputs(self) -> list[Row]:
        """Returns the forms of the axes that give a point's denominator, and then its inputs."""
        steps = list(map(self._step, self.axes))
        return [(x, *[step.get(i, 0) for step in steps]) for i, x in enumerate(self.origin, -1)]

    def point(self, coordinates: Sequence[int]) -> Row:
        """Returns all inputs at a homogeneous point in the axes."""
        point = [coordinates[0] * x for x in self.origin]
        for axis, t in zip(self.axes, coordinates[1:]):
            for i, x in self._step(axis).items():
                point[1 + i] += t * x
        return tuple(point)

    def _step(self, axis: int) -> dict[int, int]:
        """Returns how each input moves in a step of origin[0] along an axis."""
        return {axis: self.origin[0], **self.followers.get(axis, {})}

    def sides(self) -> list[Row]:
        """Returns the low and the high sides of the box, and the rows of `within`, in the axes."""
        if self.is_empty:
            return [(-1,)]
        forms = self.outputs() if self.box else []
        of_the_box = [
            tuple([b * w + a * y for w, y in zip(forms[0], form)])
            for ends, form in zip(self.box or (), forms[1:])
            for b, a in box_rows((ends,))
        ]
        return of_the_box + [primitive(self.restricted(row)) for row in self.within]

    def side_names(self) -> list[tuple[str, ...]]:
        """Names the rows of `sides`, in one group for the box and one for the polyhedron."""
        inputs = range(1, len(self.box or ()) + 1)
        of_the_box = tuple(f"y{i}.{end}" for i in inputs for end in ("low", "high"))
        of_the_polyhedron = tuple(f"within.{i + 1}" for i in range(len(self.within)))
        return [names for names in (of_the_box, of_the_polyhedron) if names]

    @cached_property
    def interior_point(self) -> Row:
        """A point inside, in the axes. In a box it is the middle, and in the whole space zero."""
        if self.within:
            return self._system.interior_point
        return integral([2, *map(sum, self.ranges or [(0, 0)] * len(self.axes))])

    def fixed(self, axes: Sequence[int], at: Row | None = None) -> Self:
        """Keeps only these axes. The others get their values at the point `at`, or else zero."""
        scale, *values = at or unit(len(self.axes))
        origin = self.point([scale, *[0 if i in axes else x for i, x in zip(self.axes, values)]])
        followers = {
            axis: {i: x * scale for i, x in steps.items()} for axis, steps in self.followers.items()
        }
        return replace(self, axes=axes, origin=origin, followers=followers)

    def in_its_axes(self, view: exact.Box | None = None) -> "Domain":
        """Returns the same set in a space that has only the axes, and there within `view`."""
        box = view or (self.ranges if self.box else None)
        # The ranges of the other inputs become rows, if those inputs follow the axes.
        others = [i for i in range(len(self.box or ())) if i not in self.axes]
        sides = self.sides()
        rows = [sides[2 * i + end] for i in others for end in (0, 1)]
        rows = [row for row in rows + sides[2 * len(self.box or ()) :] if any(row[1:])]
        return Domain(box, rows, (), range(len(self.axes)), unit(len(self.axes)))
