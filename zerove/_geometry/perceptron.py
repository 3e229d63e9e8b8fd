"""A multilayer perceptron in exact integers, as the search needs it."""

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import NamedTuple, Self

from zerove_formats.numbers import Number

from .._support import InputError
from .linear import Row, dot, integral


def _over_one_denominator(rows: Sequence[Sequence[Number]]) -> tuple[list[Row], int]:
    """Returns the numerators over the least common denominator, and that denominator."""
    scale = lcm(*{x.denominator for row in rows for x in row})
    return [tuple([x.numerator * (scale // x.denominator) for x in row]) for row in rows], scale


class IntegerLayer(NamedTuple):
    """A layer that acts on homogeneous integer vectors. It is `Layer` in the kernel.

    At the vector x, a neuron has the value dot(row, x) / (scale·x[0]). Its activation keeps a
    positive value, and multiplies a negative one by slope / slope_scale.
    """

    rows: Sequence[Row]
    scale: int
    slopes: Sequence[int]
    slope_scale: int

    @classmethod
    def of_integers(
        cls, rows: Sequence[Row], scale: int = 1, slopes: Sequence[Number] | None = None
    ) -> Self:
        """Makes a layer from rational slopes. Without any, the activation is ReLU."""
        if slopes is None:
            return cls(rows, scale, [0] * len(rows), 1)
        [whole_slopes], slope_scale = _over_one_denominator([slopes])
        return cls(rows, scale, whole_slopes, slope_scale)

    @classmethod
    def of_rationals(
        cls, rows: Sequence[Sequence[Number]], slopes: Sequence[Number] | None = None
    ) -> Self:
        """Makes a layer from rows (bias, weights…) of rationals."""
        return cls.of_integers(*_over_one_denominator(rows), slopes)

    def activate(self, denominator: int, values: Sequence[int], active: Iterable[bool]) -> Row:
        """Returns the next layer's input. `values` are dot(row, x), and `denominator` is x[0]."""
        return (
            denominator * self.scale * self.slope_scale,
            *[
                x * (self.slope_scale if is_active else slope)
                for x, is_active, slope in zip(values, active, self.slopes)
            ],
        )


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
        widths = (len(layers[0].rows[0]) - 1, *(len(layer.rows) for layer in layers))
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

    def zero_on_the_boundary(self) -> "Perceptron":
        """Returns the network whose outputs cut along the decision boundary, by being zero there.

        For two classes, its one output is the second logit minus the first. That is positive for
        the second class, as the logit before a sigmoid is.
        """
        if self.boundary() is not Boundary.TIES:
            return self
        if (classes := self.widths[-1]) != 2:
            raise InputError(
                f"the model picks one of {classes} classes, and zerove can cut along the decision"
                " boundary only between two; export a model that keeps two of the outputs, or draw"
                " all boundaries with zerove relu --plot, without --outputs"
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
            values = [dot(row, vector) for row in layer.rows]
            vector = layer.activate(vector[0], values, [x > 0 for x in values])
        return tuple(Fraction(dot(row, vector), last.scale * vector[0]) for row in last.rows)
