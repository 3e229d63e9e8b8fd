"""A network's layers as they are read, and their conversion to integers."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt, prod
from typing import Any, NamedTuple

import numpy as np

from zerove_formats.numbers import Number

from .._geometry import IntegerLayer, Row, SparseRows, exact
from .._support import InputError, in_default_environment, report
from .matrices import AffineForms, ExactMatrix, holds_finite_floats
from .perceptron import Boundary, UnknownBoundary

Shape = tuple[int, ...]

ROUNDED = "rounded each batch norm's scale/√(variance + ε) to 53 bits, as a double would be"


class Layer(NamedTuple):
    """An affine map and its activation. An array holds any real dtype, or exact numbers."""

    name: str
    weight: np.ndarray | ExactMatrix  # Its shape is out × in.
    bias: np.ndarray
    slope: Number | tuple[Number, ...] = 0  # The activation's slope below zero. ReLU has 0.
    carried: int = 0  # The last rows are no neurons. They pass their values on to the next layer.
    # A sparse layer has another fingerprint, which the stored runs of a perceptron would not fit.
    may_be_sparse: bool = False

    @property
    def neurons(self) -> int:
        return len(self.bias) - self.carried

    @property
    def slopes(self) -> tuple[Number, ...]:
        """The slope of each neuron."""
        return self.slope if isinstance(self.slope, tuple) else (self.slope,) * self.neurons

    def transposed(self) -> Layer:
        assert isinstance(self.weight, np.ndarray)
        return self._replace(weight=self.weight.T)

    def affine_map(self) -> AffineForms:
        bias = ExactMatrix.of(self.bias[:, None], f"the bias of {self.name}")
        weight, where = self.weight, f"the weight of {self.name}"
        if isinstance(weight, np.ndarray):
            if not holds_finite_floats(weight):  # This names the row of a bad entry.
                weight = np.array(exact.matrix(weight, where), dtype=object)
            weight = ExactMatrix.of(weight, where)
        return AffineForms(weight, bias)

    @in_default_environment
    def after(self, inner: Layer | Scaling) -> Layer:
        """Returns the one layer that first does the affine map of `inner` and then this."""
        weight, bias = self.affine_map().after(inner.affine_map())
        return self._replace(weight=weight, bias=bias.as_vector())

    @in_default_environment
    def then(self, outer: Scaling) -> Layer:
        """Returns the one layer that first does this affine map and then `outer`."""
        weight, bias = outer.affine_map().after(self.affine_map())
        return self._replace(weight=weight, bias=bias.as_vector())

    @in_default_environment
    def in_integers(self) -> IntegerLayer:
        weight, bias = (part.in_lowest_terms() for part in self.affine_map())
        matrix = bias.beside(weight)
        rows: Sequence[Row]
        if self.may_be_sparse and 2 * len(matrix.values) < prod(matrix.shape):
            rows = SparseRows(matrix.width, matrix.starts, matrix.columns, matrix.values)
        else:
            rows = [tuple(row.tolist()) for row in matrix.dense_values()]
        return IntegerLayer.of_integers(rows, matrix.denominator, self.slopes, self.carried)


class Model(NamedTuple):
    """What a reader has found in a file or a state_dict."""

    layers: list[Layer]
    notes: Sequence[str] = ()  # What the reader left out, rounded or assumed.
    boundary: Boundary | UnknownBoundary = Boundary.UNSTATED
    files: tuple[str, ...] = ()  # The model's file, and any others that hold its weights.
    final: str = ""  # The operator after the last layer that was left out, such as "Softmax".
    input_shape: Shape = ()  # The shape of one input, if the model has one.

    def tell_the_user(self, prefix: str = "") -> None:
        for note in self.notes:
            report.note(prefix + note)


class Scaling(NamedTuple):
    """The map x → factors·x + shifts, applied value by value. Both arrays hold exact numbers."""

    factors: np.ndarray
    shifts: np.ndarray

    def affine_map(self) -> AffineForms:
        factors, shifts = (ExactMatrix.of(array[:, None], "a scaling") for array in self)
        return AffineForms(factors.as_diagonal(), shifts)


@in_default_environment
def as_array(values: Any) -> np.ndarray:
    if hasattr(values, "tolist") and not isinstance(values, np.ndarray):
        values = values.tolist()  # It is a tensor, which may not convert to an array.
    return np.asarray(values) if isinstance(values, np.ndarray) else np.array(values, dtype=object)


def exactly(array: np.ndarray, where: str) -> np.ndarray:
    return np.array(exact.vector(array.ravel(), where), dtype=object).reshape(array.shape)


def _root(square: Fraction) -> Fraction:
    """Returns the square root, rounded to 53 significant bits with ties to even."""
    size = square.numerator.bit_length() - square.denominator.bit_length()
    unit = Fraction(2) ** (size // 2 - 60)
    scaled = square / unit**2
    floor = isqrt(int(scaled))
    # If the root is not exact, the last bit is set, so that float() does not take it for a tie.
    return int(float(floor | (floor * floor != scaled))) * unit


def batch_norm(name: str, arrays: Sequence[np.ndarray], epsilon: Any) -> tuple[Scaling, bool]:
    """Returns a batch norm as a Scaling, and whether any of its factors had to be rounded.

    The arrays are its scale, bias, mean and variance. The whole factor is rounded, and not only its
    divisor, because that keeps every denominator a power of two.
    """
    if len({array.shape for array in arrays}) != 1:
        shapes = ", ".join(str(array.shape) for array in arrays)
        raise InputError(f"the scale, bias, mean and variance of {name} have the shapes {shapes}")
    scales, biases, means, variances = (exactly(array.ravel(), name) for array in arrays)
    variances = variances + exact.number(epsilon, name)
    if (variances <= 0).any():
        raise InputError(f"{name} has a variance + ε that is not positive")
    squares = [Fraction(s * s, v) for s, v in zip(scales, variances)]
    roots = np.array([_root(square) for square in squares], dtype=object)
    factors = np.where(scales < 0, -roots, roots)
    is_rounded = any(root * root != square for root, square in zip(roots, squares))
    return Scaling(factors, biases - factors * means), is_rounded


def slope_of(activation: str) -> Number:
    """Returns the slope below zero of the activation "relu" or "leaky:SLOPE"."""
    if activation == "relu":
        return 0
    if not isinstance(activation, str) or not activation.startswith("leaky:"):
        raise InputError(
            f"`activation` must be relu or leaky:SLOPE, as in leaky:0.01, not {activation!r}."
            " No other activation between layers is supported"
        )
    return exact.number(activation.removeprefix("leaky:"), "the slope of `activation`")


def misfit(layers: Sequence[Layer]) -> str | None:
    """Says why the layers' shapes make no chain, or returns None if they make one."""
    before = None
    for layer in layers:
        shape = layer.weight.shape
        if len(shape) != 2 or 0 in shape:
            return f"the weight of {layer.name} has shape {shape}, not out × in"
        if layer.bias.shape != shape[:1]:
            return f"{layer.name} has {shape[0]} neurons, and a bias of shape {layer.bias.shape}"
        if before and shape[1] != before.weight.shape[0]:
            return (
                f"{layer.name} takes {shape[1]} inputs,"
                f" and {before.name} gives {before.weight.shape[0]}"
            )
        before = layer
    return None if before else "the model has no layers"
