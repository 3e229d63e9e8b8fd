"""A multilayer perceptron in exact integers, as the search needs it."""

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import lcm
from typing import NamedTuple, Self

from zerove_formats.numbers import Number

from .._support import InputError
from .linear import Row, dot, integral, rank
from .sparse_rows import SparseRows


def _over_one_denominator(rows: Sequence[Sequence[Number]]) -> tuple[list[Row], int]:
    """Returns the numerators over the least common denominator, and that denominator."""
    scale = lcm(*{x.denominator for row in rows for x in row})
    return [tuple([x.numerator * (scale // x.denominator) for x in row]) for row in rows], scale


class IntegerLayer(NamedTuple):
    """A layer that acts on homogeneous integer vectors. It is `Layer` in the kernel.

    At the vector x, a row has the value dot(row, x) / (scale·x[0]). A neuron's activation keeps a
    positive value, and multiplies a negative one by slope / slope_scale. The last `carried` rows
    are no neurons. They pass their values on as they are, as a skip connection does, and never cut.
    """

    rows: Sequence[Row]  # They may be SparseRows.
    scale: int
    slopes: Sequence[int]  # There is one for each neuron.
    slope_scale: int
    carried: int = 0

    @classmethod
    def of_integers(
        cls,
        rows: Sequence[Row],
        scale: int = 1,
        slopes: Sequence[Number] | None = None,
        carried: int = 0,
    ) -> Self:
        """Makes a layer from rational slopes. Without any, the activation is ReLU."""
        if slopes is None:
            return cls(rows, scale, [0] * (len(rows) - carried), 1, carried)
        [whole_slopes], slope_scale = _over_one_denominator([slopes])
        return cls(rows, scale, whole_slopes, slope_scale, carried)

    @classmethod
    def of_rationals(
        cls,
        rows: Sequence[Sequence[Number]],
        slopes: Sequence[Number] | None = None,
        carried: int = 0,
    ) -> Self:
        """Makes a layer from rows (bias, weights…) of rationals."""
        return cls.of_integers(*_over_one_denominator(rows), slopes, carried)

    @property
    def neurons(self) -> int:
        return len(self.rows) - self.carried

    def values(self, vector: Sequence[int]) -> list[int]:
        """Returns dot(row, vector) for each row."""
        if isinstance(self.rows, SparseRows):
            return self.rows.times(vector)
        return [dot(row, vector) for row in self.rows]

    def activate(self, denominator: int, values: Sequence[int], active: Iterable[bool]) -> Row:
        """Returns the next layer's input. `values` are dot(row, x), and `denominator` is x[0]."""
        return (
            denominator * self.scale * self.slope_scale,
            *[
                x * (self.slope_scale if is_active else slope)
                for x, is_active, slope in zip(values, active, self.slopes)
            ],
            *[x * self.slope_scale for x in values[self.neurons :]],
        )

    def next_forms(
        self, one: int, forms: Sequence[Row], active: Sequence[bool], following: "IntegerLayer"
    ) -> tuple[int, list[Row]]:
        """Returns the affine forms of the following layer, where these neurons are active.

        `forms` are those of this layer's rows, and `one` stands for 1 in this layer's input. The
        first result is the same number for the following layer.
        """
        # The layer is linear there, so it maps each column of the forms on its own.
        constants, *gradients = zip(*forms)
        columns = [self.activate(one, constants, active)]
        columns += [self.activate(0, column, active) for column in gradients]
        return columns[0][0], list(zip(*map(following.values, columns)))

    def defining_rows(self) -> list[Row]:
        """Returns rows that determine the layer, for the fingerprints in stored files."""
        activation = (self.scale, self.slope_scale, *self.slopes)
        if not isinstance(self.rows, SparseRows):
            return [*self.rows, activation]
        return [(), *[(*columns, *values) for columns, values in self.rows.stored()], activation]


def spanning_forms(layers: Sequence[IntegerLayer]) -> Sequence[Row]:
    """Returns forms whose normals span just the directions in which some neuron ever changes.

    Every region contains the lines in the other directions. If one region contains a line, so do
    its faces and thus its neighbours. Hence the neurons' forms at any one point will do.
    """
    if not layers or not layers[0].carried:
        return layers[0].rows if layers else []
    one, forms = 1, list(layers[0].rows)
    found, dimension = forms[: layers[0].neurons], len(forms[0]) - 1
    for layer, following in pairwise(layers):
        if rank((form[1:] for form in found), dimension) == dimension:
            break
        one, forms = layer.next_forms(one, forms, [form[0] > 0 for form in forms], following)
        found += forms[: following.neurons]
    return found


class Boundary(Enum):
    """Where a model changes its decision, by the operators that follow its last layer."""

    UNSTATED = auto()  # No operator follows, or the file does not record any.
    ZEROS = auto()  # Where an output is zero, as after a sigmoid.
    TIES = auto()  # Where the largest outputs are equal, as after a softmax.


class UnknownBoundary(NamedTuple):
    """Stands for a boundary that the last operators may have moved, as a threshold of 0.8 does."""

    cause: str


class Perceptron:
    """A network as the search takes it, with its layers in integers.

    `widths` holds the number of inputs, and then the number of neurons in each layer.
    The layers are made only on first use, so that a network that is far too large can be refused
    before its weights are converted.
    """

    name = ""  # The file that it was read from, which messages name.
    final = ""  # The operator after the last layer that the reader left out, such as "Softmax".

    def __init__(
        self,
        widths: tuple[int, ...],
        make_layers: Callable[[], list[IntegerLayer]],
        boundary: Boundary | UnknownBoundary = Boundary.UNSTATED,
        output_names: tuple[str, ...] = (),
    ) -> None:
        self.widths, self._make_layers, self._boundary = widths, make_layers, boundary
        self.output_names = output_names or tuple(f"out.{i + 1}" for i in range(widths[-1]))

    @classmethod
    def of(cls, layers: list[IntegerLayer]) -> Self:
        widths = (len(layers[0].rows[0]) - 1, *(layer.neurons for layer in layers))
        return cls(widths, layers.copy)

    @cached_property
    def layers(self) -> list[IntegerLayer]:
        return self._make_layers()

    @property
    def dimension(self) -> int:
        return self.widths[0]

    @property
    def hidden(self) -> int:
        """The number of hidden layers."""
        return len(self.widths) - 2

    def boundary(self) -> Boundary:
        """Says where the decision boundary is, or raises InputError if that is not known."""
        if isinstance(self._boundary, UnknownBoundary):
            raise InputError(self._boundary.cause)
        return self._boundary

    def has_many_classes(self) -> bool:
        """Says whether the model picks one of more than two classes, or raises as `boundary`."""
        return self.boundary() is Boundary.TIES and self.widths[-1] > 2

    def zero_on_the_boundary(self) -> "Perceptron":
        """Returns the network whose outputs cut along the decision boundary, by being zero there.

        For two classes, its one output is the second logit minus the first. That is positive for
        the second class, as the logit before a sigmoid is.
        """
        if self.boundary() is not Boundary.TIES:
            return self
        if (classes := self.widths[-1]) != 2:
            raise InputError(
                f"the model picks one of {classes} classes, and one surface separates only"
                " two; export a model that keeps two of the outputs"
            )

        def layers() -> list[IntegerLayer]:
            *hidden, last = self.layers
            difference = tuple(second - first for first, second in zip(*last.rows))
            return [*hidden, IntegerLayer.of_integers([difference], last.scale)]

        return Perceptron((*self.widths[:-1], 1), layers, Boundary.ZEROS, ("tie",))

    def evaluate(self, point: Sequence[Number]) -> tuple[Fraction, ...]:
        *hidden, last = self.layers
        vector = integral((1, *point))
        for layer in hidden:
            values = layer.values(vector)
            vector = layer.activate(vector[0], values, [x > 0 for x in values])
        return tuple(Fraction(value, last.scale * vector[0]) for value in last.values(vector))
