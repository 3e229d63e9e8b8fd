"""A network's layers as they are read, and the exact folding of affine maps into one layer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import isqrt, lcm
from typing import Any, NamedTuple

import numpy as np

from zerove_formats import numbers
from zerove_formats.numbers import Number

from .._geometry import Boundary, IntegerLayer, Row, UnknownBoundary, dot, exact
from .._support import InputError, in_default_environment, report

ROUNDED = "rounded each batch norm's scale/√(variance + ε) to 53 bits, as a double would be"


class Layer(NamedTuple):
    """An affine map and its activation. The arrays hold any real dtype, or exact numbers."""

    name: str
    weight: np.ndarray  # Its shape is out × in.
    bias: np.ndarray
    slope: Number | tuple[Number, ...] = 0  # The activation's slope below zero. ReLU has 0.

    @property
    def slopes(self) -> tuple[Number, ...]:
        """The slope of each neuron."""
        return self.slope if isinstance(self.slope, tuple) else (self.slope,) * len(self.weight)

    def exact_weight(self) -> np.ndarray:
        return exactly(self.weight, f"the weight of {self.name}")

    def exact_bias(self) -> np.ndarray:
        return exactly(self.bias, f"the bias of {self.name}")

    def transposed(self) -> Layer:
        return self._replace(weight=self.weight.T)

    def after(self, inner: Layer | Scaling) -> Layer:
        """Returns the one layer that first does `inner` and then this."""
        weight = self.exact_weight()
        if isinstance(inner, Layer):
            folded, shifts = _product(weight, inner.exact_weight()), inner.exact_bias()
        else:
            folded = weight * inner.factors if inner.scales else self.weight
            shifts = inner.shifts
        bias = _product(weight, shifts[:, None])[:, 0] + self.exact_bias()
        return self._replace(weight=folded, bias=bias)

    def then(self, outer: Scaling) -> Layer:
        """Returns the one layer that first does this affine map and then `outer`."""
        # Most scalings only add a bias. Then a large weight matrix can stay in floats for now.
        weight = self.exact_weight() * outer.factors[:, None] if outer.scales else self.weight
        return self._replace(weight=weight, bias=self.exact_bias() * outer.factors + outer.shifts)

    @in_default_environment
    def in_integers(self) -> IntegerLayer:
        if all(x.dtype.char in "efd" and np.isfinite(x).all() for x in (self.bias, self.weight)):
            rows, scale = _floats_as_integers(np.column_stack([self.bias, self.weight]))
            return IntegerLayer.of_integers(rows, scale, self.slopes)
        biases = exact.vector(self.bias, f"the bias of {self.name}")
        weights = exact.matrix(self.weight, f"the weight of {self.name}")
        return IntegerLayer.of_rationals([(b, *w) for b, w in zip(biases, weights)], self.slopes)


class Model(NamedTuple):
    """What a reader has found in a file or a state_dict."""

    layers: list[Layer]
    notes: Sequence[str] = ()  # What the reader left out, rounded or assumed.
    boundary: Boundary | UnknownBoundary = Boundary.UNSTATED
    files: tuple[str, ...] = ()  # The model's file, and any others that hold its weights.
    final: str = ""  # The operator after the last layer that was left out, such as "Softmax".

    def tell_the_user(self, prefix: str = "") -> None:
        for note in self.notes:
            report.note(prefix + note)


class Scaling(NamedTuple):
    """The map x → factors·x + shifts, applied value by value. Both arrays hold exact numbers."""

    factors: np.ndarray
    shifts: np.ndarray

    @property
    def scales(self) -> bool:
        return bool((self.factors != 1).any())

    def then(self, outer: Scaling) -> Scaling:
        return Scaling(self.factors * outer.factors, self.shifts * outer.factors + outer.shifts)


@in_default_environment
def as_array(values: Any) -> np.ndarray:
    if hasattr(values, "tolist") and not isinstance(values, np.ndarray):
        values = values.tolist()  # It is a tensor, which may not convert to an array.
    return np.asarray(values) if isinstance(values, np.ndarray) else np.array(values, dtype=object)


def exactly(array: np.ndarray, where: str) -> np.ndarray:
    return np.array(exact.vector(array.ravel(), where), dtype=object).reshape(array.shape)


def _floats_as_integers(matrix: np.ndarray) -> tuple[list[Row], int]:
    """Returns the matrix times a power of two that makes it whole, and that power.

    It works on the floats' bits, since a Fraction for each of a million weights would be slow.
    """
    mantissas, exponents = np.frexp(matrix.astype(np.float64))
    whole = np.ldexp(mantissas, 53).astype(np.int64)
    trailing_zeros = np.maximum(np.frexp(whole & -whole)[1] - 1, 0)
    shifts = np.where(whole, exponents - 53 + trailing_zeros, 0)
    least = min(int(shifts.min()), 0)
    kind = np.int64 if exponents.max() - least < 63 else object
    rows = (whole >> trailing_zeros).astype(kind) << (shifts - least).astype(kind)
    return [tuple(row.tolist()) for row in rows], 1 << -least


def _whole(matrix: np.ndarray) -> tuple[list[list[int]], list[int]]:
    """Returns each row's numerators over a common denominator, and those denominators."""
    scales = [lcm(*{x.denominator for x in row}) for row in matrix]
    rows = [[x.numerator * (s // x.denominator) for x in row] for row, s in zip(matrix, scales)]
    return rows, scales


def _whole_product(rows: list[list[int]], columns: list[list[int]]) -> Iterator[list[int]]:
    """Multiplies integer matrices, and yields the rows of the product.

    The columns are packed side by side into long integers, so that one `dot` gives a whole row.
    """
    longest = [max(x.bit_length() for line in lines for x in line) for lines in (rows, columns)]
    # Each column gets a field of `size` bytes, enough for any entry of the product with its sign.
    # Adding `half` makes each field positive, so that none borrows from the next.
    size = (sum(longest) + len(rows[0]).bit_length()) // 8 + 1
    half = 1 << (8 * size - 1)

    def lifted(values: Sequence[int]) -> int:
        fields = [(x + half).to_bytes(size, "little") for x in values]
        return int.from_bytes(b"".join(fields), "little")

    lift, length = lifted([0] * len(columns)), size * len(columns)
    packed = [lifted(values) - lift for values in zip(*columns)]
    for row in rows:
        data = (dot(row, packed) + lift).to_bytes(length, "little")
        yield [int.from_bytes(data[k : k + size], "little") - half for k in range(0, length, size)]


def _product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Multiplies exact matrices. It works in integers, since Fractions take a gcd for each term."""
    (rows, row_scales), (columns, column_scales) = _whole(left), _whole(right.T)
    entries = [
        [numbers.ratio(x, r * c) for x, c in zip(row, column_scales)]
        for row, r in zip(_whole_product(rows, columns), row_scales)
    ]
    return np.array(entries, dtype=object)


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
        if before and shape[1] != len(before.weight):
            return (
                f"{layer.name} takes {shape[1]} inputs,"
                f" and {before.name} gives {len(before.weight)}"
            )
        before = layer
    return None if before else "the model has no layers"
