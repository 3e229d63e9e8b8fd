"""The subdivision that a network's layers make of its inputs, in the form that the kernel takes."""

from collections.abc import Sequence
from operator import sub
from typing import NamedTuple, Self

from .._bridge import Subdivision
from .._geometry import IntegerLayer, Problem, Row, box_rows, exact, independent
from .._models import Perceptron, spanning_forms
from ._domain import Domain


class InputSpace(NamedTuple):
    """The inputs of a network, as its first `depth` layers cut them.

    The search varies the axes of `domain`. If the cells contain whole lines, that is only a section
    of the domain that was asked about, and the cells have no vertices.

    Under `by_classes`, the last layer only carries the outputs, and the greatest of those divides
    each region.
    """

    network: Perceptron
    domain: Domain
    depth: int
    has_vertices: bool = True
    by_classes: bool = False

    @classmethod
    def of(cls, network: Perceptron, domain: Domain, depth: int) -> Self:
        """Fixes each input at zero that adds nothing to the rank of the neurons and the sides."""
        if domain.box:
            return cls(network, domain, depth)
        section = _section(domain, spanning_forms(_restricted(network.layers[:depth], domain)))
        return cls(network, section, depth, has_vertices=section is domain)

    @classmethod
    def of_classes(cls, network: Perceptron, domain: Domain) -> Self:
        """Lets the hidden layers cut, and divides each region by the output that is greatest."""
        *hidden, last = network.layers
        carrying = Perceptron.of([*hidden, _carrying([], last)])
        carrying.output_names = tuple(f"tie.{k + 1}" for k in range(len(last.rows)))
        section = domain
        if not domain.box:
            section = _section(domain, _class_forms(_restricted(network.layers, domain)))
        return cls(carrying, section, len(hidden) + 1, section is domain, by_classes=True)

    def with_outputs(self, outputs: IntegerLayer, domain: Domain) -> Self:
        """Returns the same regions in a space whose last layer also carries these outputs.

        `domain` is the one that was asked about. The new space lacks only those of its directions
        on which no output can depend either.
        """
        *hidden, last = self.network.layers
        cutting = list(last.rows)[: last.neurons] if self.depth > len(hidden) else []
        network = Perceptron.of([*hidden, _carrying(cutting, outputs)])
        if not self.has_vertices:
            domain = _section(domain, list(map(domain.restricted, network.layers[0].rows)))
        return self._replace(network=network, domain=domain, depth=len(hidden) + 1)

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
        layers = _restricted(self.network.layers[: self.depth], self.domain)
        forms = _class_forms(layers) if self.by_classes else spanning_forms(layers)
        dimension = len(self.axes)
        return Subdivision(
            Problem(dimension, [], self.domain.sides(), self.domain.outputs()),
            layers or [IntegerLayer.of_integers([])],
            is_pointed=self.has_vertices
            and len(_independent_columns(forms, dimension)) == dimension,
            by_classes=self.by_classes,
        )


def without_fixed_inputs(
    network: Perceptron, domain: Domain, depth: int, view: exact.Box | None = None
) -> InputSpace:
    """Returns the space of a network that has only the domain's axes as inputs, within `view`."""
    smaller = Perceptron.of(_restricted(network.layers, domain))
    return InputSpace(smaller, domain.in_its_axes(view), depth)


def _restricted(layers: list[IntegerLayer], domain: Domain) -> list[IntegerLayer]:
    """Returns the layers of a network that takes only the domain's axes."""
    if not layers:
        return []
    first, *later = layers
    rows = list(map(domain.restricted, first.rows))
    return [first._replace(rows=rows, scale=first.scale * domain.origin[0]), *later]


def _carrying(cutting: list[Row], outputs: IntegerLayer) -> IntegerLayer:
    """Returns a last layer that cuts by some rows, and carries the outputs. Both have one scale."""
    rows = [*cutting, *outputs.rows] if cutting else outputs.rows
    return IntegerLayer.of_integers(rows, outputs.scale, carried=len(outputs.rows))


def _class_forms(layers: list[IntegerLayer]) -> Sequence[Row]:
    """Does what `spanning_forms` does, for regions that the greatest output divides."""
    *hidden, last = layers
    if hidden and not hidden[0].carried:
        return hidden[0].rows
    first, *others = last.rows
    leads = [tuple(map(sub, first, other)) for other in others]
    return spanning_forms([*hidden, IntegerLayer.of_integers(leads, last.scale)])


def _section(domain: Domain, forms: Sequence[Row]) -> Domain:
    """Fixes each axis at zero that adds nothing to the rank of these forms of it and the sides."""
    sides = map(domain.restricted, domain.within)
    columns = _independent_columns([*sides, *forms], len(domain.axes))
    if len(columns) == len(domain.axes):
        return domain
    return domain.fixed([domain.axes[k] for k in columns])


def _independent_columns(rows: Sequence[Row], dimension: int) -> list[int]:
    """Returns the coordinates whose columns in these forms are independent of those before them."""
    matrix = [row[1:] for row in rows]
    if len(matrix) > dimension:  # Dropping dependent rows first is faster, and changes nothing.
        matrix = [matrix[h] for h in independent(matrix, dimension)]
    return independent(zip(*matrix), len(matrix))
