"""The subdivision that a network's layers make of its inputs, in the form that the kernel takes."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from .._bridge import Subdivision
from .._geometry import (
    IntegerLayer,
    Perceptron,
    Problem,
    Row,
    box_rows,
    exact,
    independent,
    spanning_forms,
)
from ._domain import Domain


class InputSpace(NamedTuple):
    """The inputs of a network, as its first `depth` layers cut them.

    The search varies the axes of `domain`. If the cells contain whole lines, that is only a section
    of the domain that was asked about, and the cells have no vertices.
    """

    network: Perceptron
    domain: Domain
    depth: int
    has_vertices: bool = True

    @classmethod
    def of(cls, network: Perceptron, domain: Domain, depth: int) -> Self:
        """Fixes each input at zero that adds nothing to the rank of the neurons and the sides."""
        if domain.box:
            return cls(network, domain, depth)
        rows = list(map(domain.restricted, domain.within))
        if depth:
            first, *later = network.layers[:depth]
            rows += spanning_forms([_restricted(first, domain), *later])
        columns = _independent_columns(rows, len(domain.axes))
        if len(columns) == len(domain.axes):
            return cls(network, domain, depth)
        return cls(network, domain.fixed([domain.axes[k] for k in columns]), depth, False)

    @property
    def axes(self) -> Sequence[int]:
        return self.domain.axes

    def defining_rows(self) -> list[list[Row]]:
        """Returns all that the subdivision depends on: its sides, and each layer that cuts."""
        in_layers = [layer.defining_rows() for layer in self.network.layers[: self.depth]]
        sides = [box_rows(self.domain.box or ())]
        if self.domain.within:  # Each layer has some row, so the empty group ends the sides.
            sides += [self.domain.inequalities, []]
        return [*sides, *in_layers]

    def row_names(self) -> tuple[tuple[str, ...], ...]:
        """Names the neurons that cut, in one group for each layer, and then the sides."""
        hidden = enumerate(self.network.widths[1:-1], 1)
        layers = [tuple(f"h{number}.{i + 1}" for i in range(width)) for number, width in hidden]
        return (*[*layers, self.network.output_names][: self.depth], *self.domain.side_names())

    def subdivision(self) -> Subdivision:
        """Returns the search's input, which has one coordinate for each axis."""
        first, *later = self.network.layers[: self.depth] or [IntegerLayer.of_integers([])]
        first, dimension = _restricted(first, self.domain), len(self.axes)
        rank = len(_independent_columns(spanning_forms([first, *later]), dimension))
        problem = Problem(dimension, [], self.domain.sides(), self.domain.outputs())
        return Subdivision(problem, [first, *later], self.has_vertices and rank == dimension)


def without_fixed_inputs(
    network: Perceptron, domain: Domain, depth: int, view: exact.Box | None = None
) -> InputSpace:
    """Returns the space of a network that has only the domain's axes as inputs, within `view`."""
    first, *later = network.layers
    smaller = Perceptron.of([_restricted(first, domain), *later])
    return InputSpace(smaller, domain.in_its_axes(view), depth)


def _restricted(first: IntegerLayer, domain: Domain) -> IntegerLayer:
    """Returns the first layer as one that takes only the domain's axes."""
    rows = list(map(domain.restricted, first.rows))
    return first._replace(rows=rows, scale=first.scale * domain.origin[0])


def _independent_columns(rows: Sequence[Row], dimension: int) -> list[int]:
    """Returns the coordinates whose columns in these forms are independent of those before them."""
    matrix = [row[1:] for row in rows]
    if len(matrix) > dimension:  # Dropping dependent rows first is faster, and changes nothing.
        matrix = [matrix[h] for h in independent(matrix, dimension)]
    return independent(zip(*matrix), len(matrix))
