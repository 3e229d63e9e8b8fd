"""Layers, and the exact folding of neighbouring affine maps into one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import isqrt, lcm
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from zerove_formats import numbers

from .._geometry import dot, exact
from .._support import InputError

if TYPE_CHECKING:
    from zerove_formats.numbers import Number

ROUNDED = "rounded each batch norm's scale/√(variance + ε) to 53 bits, as a double would be"


class Layer(NamedTuple):
    """The arrays hold any real dtype, or exact numbers as objects."""

    name: str
    weight: np.ndarray  # out × in
    bias: np.ndarray
    slope: Number | tuple[Number, ...] = 0  # of the activation that follows, below zero

    @property
    def slopes(self) -> tuple[Number, ...]:
        """One for each neuron."""
        return self.slope if isinstance(self.slope, tuple) else (self.slope,) * len(self.weight)

    def exact_weight(self) -> np.ndarray:
        return exactly(self.weight, f"the weight of {self.name}")

    def exact_bias(self) -> np.ndarray:
        return exactly(self.bias, f"the bias of {self.name}")

    def transposed(self) -> Layer:
        return self._replace(weight=self.weight.T)

    def after(self, inner: Layer | Scaling) -> Layer:
        """The one layer that does `inner` and then this."""
        weight = self.exact_weight()
        if isinstance(inner, Layer):
            folded, shifts = _product(weight, inner.exact_weight()), inner.exact_bias()
        else:
            folded = weight * inner.factors if inner.scales else self.weight
            shifts = inner.shifts
        bias = _product(weight, shifts[:, None])[:, 0] + self.exact_bias()
        return self._replace(weight=folded, bias=bias)

    def then(self, outer: Scaling) -> Layer:
        # Most scalings only add a bias, and a large weight is then spared its conversion.
        weight = self.exact_weight() * outer.factors[:, None] if outer.scales else self.weight
        return self._replace(weight=weight, bias=self.exact_bias() * outer.factors + outer.shifts)


class Scaling(NamedTuple):
    """x → factors·x + shifts, value by value. Both hold exact numbers."""

    factors: np.ndarray
    shifts: np.ndarray

    @property
    def scales(self) -> bool:
        return bool((self.factors != 1).any())

    def then(self, outer: Scaling) -> Scaling:
        return Scaling(self.factors * outer.factors, self.shifts * outer.factors + outer.shifts)


def as_array(values: Any) -> np.ndarray:
    if hasattr(values, "tolist") and not isinstance(values, np.ndarray):
        values = values.tolist()  # a tensor
    return np.asarray(values) if isinstance(values, np.ndarray) else np.array(values, dtype=object)


def exactly(array: np.ndarray, where: str) -> np.ndarray:
    return np.array(exact.vector(array.ravel(), where), dtype=object).reshape(array.shape)


def _whole(matrix: np.ndarray) -> tuple[list[list[int]], list[int]]:
    """Each row as integers, and the rows' denominators."""
    scales = [lcm(*{x.denominator for x in row}) for row in matrix]
    rows = [[x.numerator * (s // x.denominator) for x in row] for row, s in zip(matrix, scales)]
    return rows, scales


def _whole_product(rows: list[list[int]], columns: list[list[int]]) -> Iterator[list[int]]:
    """Packs the columns side by side in long integers, so that one dot gives a whole row."""
    longest = [max(x.bit_length() for line in lines for x in line) for lines in (rows, columns)]
    size = (sum(longest) + len(rows[0]).bit_length()) // 8 + 1  # bytes for any entry, with its sign
    half = 1 << (8 * size - 1)  # lifts each field above zero, so that none borrows from the next

    def lifted(values: Sequence[int]) -> int:
        fields = [(x + half).to_bytes(size, "little") for x in values]
        return int.from_bytes(b"".join(fields), "little")

    lift, length = lifted([0] * len(columns)), size * len(columns)
    packed = [lifted(values) - lift for values in zip(*columns)]
    for row in rows:
        data = (dot(row, packed) + lift).to_bytes(length, "little")
        yield [int.from_bytes(data[k : k + size], "little") - half for k in range(0, length, size)]


def _product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """In integers, since a sum of Fractions would find a gcd for every term."""
    (rows, row_scales), (columns, column_scales) = _whole(left), _whole(right.T)
    entries = [
        [numbers.ratio(x, r * c) for x, c in zip(row, column_scales)]
        for row, r in zip(_whole_product(rows, columns), row_scales)
    ]
    return np.array(entries, dtype=object)


def _root(square: Fraction) -> Fraction:
    """The nearest number of 53 significant bits, with ties to even."""
    size = square.numerator.bit_length() - square.denominator.bit_length()
    unit = Fraction(2) ** (size // 2 - 60)
    scaled = square / unit**2
    floor = isqrt(int(scaled))
    # The last bit says that something was cut off, so that float() rounds as if it saw it all.
    return int(float(floor | (floor * floor != scaled))) * unit


def batch_norm(name: str, arrays: Sequence[np.ndarray], epsilon: Any) -> tuple[Scaling, bool]:
    """From scale, bias, mean and variance. Also says whether a factor was rounded.

    Rounding the whole factor, and not its divisor, keeps every denominator a power of two.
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


def misfit(layers: Sequence[Layer]) -> str | None:
    """Why the shapes make no chain, if they do not."""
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
