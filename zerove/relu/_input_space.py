"""The inputs of a network that vary, and the subdivision that its layers make of them."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from .._bridge import Subdivision
from .._geometry import (
    IntegerLayer,
    Perceptron,
    Problem,
    Row,
    box_rows,
    dot,
    exact,
    independent,
    integral,
    unit,
)


def free_inputs(dimension: int, box: exact.Box | None) -> list[int]:
    """Returns the inputs that the box does not fix."""
    return [i for i in range(dimension) if not box or box[i][0] < box[i][1]]


class InputSpace(NamedTuple):
    """The inputs of a network, as its first `depth` layers cut them.

    Only the inputs in `axes` vary. Each other input keeps its value at the point `origin`.
    """

    network: Perceptron
    box: exact.Box | None
    depth: int
    axes: Sequence[int]
    origin: Row

    @classmethod
    def of(
        cls, network: Perceptron, box: exact.Box | None, depth: int, most_axes: int | None = None
    ) -> Self:
        """Lets all free inputs vary, or only `most_axes` of them, which makes a slice.

        With a box, each other input is fixed at the middle of its range. Without a box it is fixed
        at zero, as is each input that adds nothing to the rank of the first layer.
        """
        free = free_inputs(network.dimension, box)
        if most_axes and most_axes < len(free):
            free = [free[k * len(free) // most_axes] for k in range(most_axes)]
        if not box:
            axes = _independent_axes(network.layers[0].rows if depth else [], free)
            return cls(network, box, depth, axes, unit(network.dimension))
        # In homogeneous coordinates, the middle of a range is (2, low + high).
        sums = [0 if i in free else low + high for i, (low, high) in enumerate(box)]
        return cls(network, box, depth, free, integral([2, *sums]))

    @property
    def has_vertices(self) -> bool:
        """Whether the cells have vertices. If not, each of them contains a whole line."""
        return bool(self.box) or len(self.axes) == self.network.dimension

    def defining_rows(self) -> list[list[Row]]:
        """Returns all that the subdivision depends on: the box, and each layer that cuts."""
        layers = self.network.layers[: self.depth]
        in_layers = [[*x.rows, (x.scale, x.slope_scale, *x.slopes)] for x in layers]
        return [box_rows(self.box or ()), *in_layers]

    def without_fixed_inputs(self) -> Self:
        """Returns the same space as that of a network which has only the box's free inputs."""
        assert self.box
        first, *later = self.network.layers
        network = Perceptron.of([self._restricted(first), *later])
        return self.of(network, tuple(self.box[i] for i in self.axes), self.depth)

    def row_names(self) -> tuple[tuple[str, ...], ...]:
        """Names the neurons that cut, in one group for each layer, and then the box's sides."""
        hidden = enumerate(self.network.widths[1:-1], 1)
        layers = [tuple(f"h{number}.{i + 1}" for i in range(width)) for number, width in hidden]
        groups = [*layers, self.network.output_names][: self.depth]
        if self.box:
            axes = range(1, len(self.box) + 1)
            groups.append(tuple(f"y{i}.{end}" for i in axes for end in ("low", "high")))
        return tuple(groups)

    def subdivision(self) -> Subdivision:
        """Returns the search's input, which has one coordinate for each input that varies."""
        first, *later = self.network.layers[: self.depth] or [IntegerLayer.of_integers([])]
        is_pointed = self.has_vertices and _independent_axes(first.rows, self.axes) == self.axes
        scale = self.origin[0]
        outputs = [
            (x, *[scale if i == 1 + axis else 0 for axis in self.axes])
            for i, x in enumerate(self.origin)
        ]
        problem = Problem(len(self.axes), [], self._sides(), outputs)
        return Subdivision(problem, [self._restricted(first), *later], is_pointed)

    def _sides(self) -> list[Row]:
        """Returns the rows of `box_rows`, restricted to the inputs that vary."""
        scale, *origin = self.origin
        return [
            (b * scale + a * origin[i], *[a * scale * (axis == i) for axis in self.axes])
            for i, ends in enumerate(self.box or ())
            for b, a in box_rows((ends,))
        ]

    def _restricted(self, first: IntegerLayer) -> IntegerLayer:
        """Returns the first layer as one that takes only the inputs that vary."""
        scale = self.origin[0]
        rows = [
            (dot(row, self.origin), *[scale * row[1 + i] for i in self.axes]) for row in first.rows
        ]
        return first._replace(rows=rows, scale=first.scale * scale)


def _independent_axes(rows: Sequence[Row], axes: Sequence[int]) -> list[int]:
    """Returns the axes whose columns in these rows are independent of the columns before them."""
    matrix = [[row[1 + i] for i in axes] for row in rows]
    if len(matrix) > len(axes):  # Dropping dependent rows first is faster, and changes nothing.
        matrix = [matrix[h] for h in independent(matrix, len(axes))]
    return [axes[k] for k in independent(zip(*matrix), len(matrix))]
