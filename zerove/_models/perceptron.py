"""A network as a chain of layers in exact integers, and where it changes its decision."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

from zerove_formats.numbers import Number

from .._geometry import IntegerLayer, Row, integral, rank
from .._support import InputError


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
