"""Sparse matrices of exact numbers, and the affine maps that a network's layers are folded from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import gcd, lcm
from typing import NamedTuple

import numpy as np

from zerove_formats import numbers

from .._geometry import dot, exact
from .._support import InputError

MOST_WEIGHTS = 20_000_000  # The weights that a model may gain by being unrolled and folded.
_MOST_BYTES = 1 << 31  # What the entries of one matrix may fill, once they share a denominator.
_TERMS_AT_ONCE = 1 << 19  # A product with more terms is split, so that it needs little memory.
_SAFE_BITS = 62  # Integers of at most this many bits are held as int64.


def too_many_weights() -> InputError:
    return InputError(
        "the model is too large: with its layers written out, it has more than the limit of"
        f" {MOST_WEIGHTS:,} weights beyond those that it stores"
    )


@dataclass(frozen=True, eq=False)
class ExactMatrix:
    """A matrix in compressed sparse rows, whose entries are `values` over one denominator.

    The values are floats, which mean their binary values, until arithmetic would round them. From
    then on they are integers. No entry is ever a Fraction, since those take a gcd for each step.
    """

    width: int
    starts: np.ndarray  # Where each row starts in `columns` and `values`, and where the last ends.
    columns: np.ndarray  # They rise within each row.
    values: np.ndarray  # Floats, int64 or Python's integers.
    denominator: int = 1  # It is 1 for floats.

    @classmethod
    def of(cls, array: np.ndarray, where: str) -> ExactMatrix:
        """Converts a matrix of any real dtype, or of exact numbers. Errors call it `where`."""
        denominator = 1
        if not holds_finite_floats(array):
            entries = exact.vector(array.ravel(), where)
            denominator = _common_denominator({x.denominator for x in entries}, len(entries))
            whole = [x.numerator * (denominator // x.denominator) for x in entries]
            array = _narrowed(np.array(whole, dtype=object)).reshape(array.shape)
        is_used = array != 0
        columns = np.broadcast_to(np.arange(array.shape[1], dtype=np.int32), array.shape)[is_used]
        starts = starts_of(np.count_nonzero(is_used, axis=1))
        return cls(array.shape[1], starts, columns, array[is_used], denominator)

    @classmethod
    def of_entries(
        cls,
        shape: tuple[int, int],
        rows: np.ndarray,
        columns: np.ndarray,
        values: np.ndarray,
        denominator: int = 1,
    ) -> ExactMatrix:
        """Takes the entries in any order, and adds up those that share a place."""
        places = rows.astype(np.int64) * shape[1] + columns
        if (places[1:] < places[:-1]).any():
            order = np.argsort(places, kind="stable")
            places, values = places[order], values[order]
        firsts = np.flatnonzero(np.diff(places, prepend=-1))
        if len(firsts) < len(places):
            if values.dtype.kind == "f":
                values, denominator = _floats_as_integers(values)
            if _bits(values) + len(values).bit_length() > _SAFE_BITS:
                values = values.astype(object)
            places, values = places[firsts], np.add.reduceat(values, firsts)
        is_used = values != 0
        rows, columns = np.divmod(places[is_used], shape[1] or 1)
        starts = starts_of(np.bincount(rows, minlength=shape[0]))
        return cls(shape[1], starts, columns.astype(np.int32), values[is_used], denominator)

    @classmethod
    def zeros(cls, height: int, width: int) -> ExactMatrix:
        return cls(width, np.zeros(height + 1, np.int64), np.zeros(0, np.int32), np.zeros(0, "f4"))

    @classmethod
    def picking(cls, columns: np.ndarray, width: int) -> ExactMatrix:
        """Returns the matrix whose rows are the unit vectors with these numbers."""
        ones = np.ones(len(columns), "f4")
        return cls(width, np.arange(len(columns) + 1), columns.astype(np.int32), ones)

    @classmethod
    def stacked(cls, parts: Sequence[ExactMatrix]) -> ExactMatrix:
        """Puts matrices one below the other. A narrower one is filled up with zeros."""
        if len(parts) == 1:
            return parts[0]
        values, denominator = _on_one_denominator(parts)
        starts = starts_of(np.concatenate([np.diff(part.starts) for part in parts]))
        columns = np.concatenate([part.columns for part in parts])
        return cls(max(part.width for part in parts), starts, columns, values, denominator)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.starts) - 1, self.width

    @property
    def rows(self) -> np.ndarray:
        """The row of each entry."""
        return np.repeat(np.arange(self.shape[0]), np.diff(self.starts))

    def whole(self) -> ExactMatrix:
        """Returns the same matrix with integers as its values."""
        if self.values.dtype.kind != "f":
            return self
        values, denominator = _floats_as_integers(self.values)
        return replace(self, values=values, denominator=denominator)

    def in_lowest_terms(self) -> ExactMatrix:
        """Returns the same matrix with integers over the least possible denominator."""
        if self.values.dtype.kind == "f" or self.denominator == 1:
            return self.whole()
        if (common := gcd(self.denominator, *self.values.tolist())) == 1:
            return self
        values = _narrowed(self.values.astype(object) // common)
        return replace(self, values=values, denominator=self.denominator // common)

    def dense_values(self) -> np.ndarray:
        """Returns the matrix times its denominator, with all its zeros."""
        if len(self.values) == self.shape[0] * self.width:
            return self.values.reshape(self.shape)
        array = np.zeros(self.shape, self.values.dtype)
        array[self.rows, self.columns] = self.values
        return array

    def as_vector(self) -> np.ndarray:
        """Returns the one column, in floats or in exact numbers."""
        values = self.dense_values()[:, 0]
        if self.denominator == 1:
            return values
        return np.array([numbers.ratio(x, self.denominator) for x in values.tolist()], dtype=object)

    def as_diagonal(self) -> ExactMatrix:
        """Returns the square matrix that has the one column on its diagonal."""
        return replace(self, width=self.shape[0], columns=self.rows.astype(np.int32))

    def beside(self, right: ExactMatrix) -> ExactMatrix:
        """Puts another matrix to the right of the one column."""
        values, denominator = _on_one_denominator([self, right])
        count, places = len(self.values), right.starts[self.rows]
        return ExactMatrix(
            1 + right.width,
            self.starts + right.starts,
            np.insert(right.columns + 1, places, 0),
            np.insert(values[count:], places, values[:count]),
            denominator,
        )

    def take(self, rows: np.ndarray) -> ExactMatrix:
        if _is_count(rows, self.shape[0]):
            return self
        counts = np.diff(self.starts)[rows]
        if counts.sum() > MOST_WEIGHTS + len(self.values):
            raise too_many_weights()
        entries = ranges(self.starts[rows], counts)
        columns, values = self.columns[entries], self.values[entries]
        return replace(self, starts=starts_of(counts), columns=columns, values=values)

    def __add__(self, other: ExactMatrix) -> ExactMatrix:
        width = max(self.width, other.width)
        if not (len(self.values) and len(other.values)):
            return replace(self if len(self.values) else other, width=width)
        return ExactMatrix.of_entries(
            (self.shape[0], width),
            np.concatenate([self.rows, other.rows]),
            np.concatenate([self.columns, other.columns]),
            *_on_one_denominator([self, other]),
        )

    def __matmul__(self, right: ExactMatrix) -> ExactMatrix:
        (height, inner), width = self.shape, right.width
        if not len(right.values):
            return ExactMatrix.zeros(height, width)
        if right._is_identity():
            return replace(self, width=width)
        terms = int(np.diff(right.starts)[self.columns].sum())
        entries = min(terms, height * width)
        if entries > MOST_WEIGHTS + len(self.values) + len(right.values):
            raise too_many_weights()
        _check_length(self.denominator * right.denominator, entries)
        # These are rough costs of the two methods, in units of 10 ns.
        if len(self.values) * (5 + width) + 30 * (height + inner) * width < 15 * terms:
            return _packed_product(self.whole(), right.whole())
        if self._holds_signs() or right._holds_signs():
            return _product_by_terms(self, right)
        return _product_by_terms(self.whole(), right.whole())

    def _holds_signs(self) -> bool:
        """Says whether all entries are the floats ±1, by which nothing is rounded."""
        return self.values.dtype.kind == "f" and bool((np.abs(self.values) == 1).all())

    def _is_identity(self) -> bool:
        """Says whether this is an identity matrix, perhaps with zeros to the right of it."""
        height = self.shape[0]
        is_diagonal = _is_count(self.columns, height) and _is_count(self.starts, height + 1)
        return is_diagonal and self.denominator == 1 and bool((self.values == 1).all())


class AffineForms(NamedTuple):
    """The map x → weight·x + bias. Each row is the affine form of one value."""

    weight: ExactMatrix
    bias: ExactMatrix  # It has one column.

    @classmethod
    def linear(cls, weight: ExactMatrix) -> AffineForms:
        return cls(weight, ExactMatrix.zeros(weight.shape[0], 1))

    @classmethod
    def stacked(cls, *parts: AffineForms) -> AffineForms:
        return cls(*map(ExactMatrix.stacked, zip(*parts)))

    def take(self, rows: np.ndarray) -> AffineForms:
        return AffineForms(self.weight.take(rows), self.bias.take(rows))

    def plus(self, other: AffineForms) -> AffineForms:
        return AffineForms(self.weight + other.weight, self.bias + other.bias)

    def after(self, inner: AffineForms) -> AffineForms:
        """Returns the one map that first does `inner` and then this."""
        return AffineForms(self.weight @ inner.weight, self.weight @ inner.bias + self.bias)

    def factors_over(self, other: AffineForms) -> ExactMatrix | None:
        """Returns a diagonal matrix that turns the other's forms into these, if there is one."""
        mine, theirs = (forms.bias.beside(forms.weight).whole() for forms in (self, other))
        factors = np.zeros((mine.shape[0], 1), dtype=object)
        # If there is such a factor for a row, it is the quotient of the first entries.
        for row in np.flatnonzero(np.diff(mine.starts) * np.diff(theirs.starts)):
            a, b = (int(matrix.values[matrix.starts[row]]) for matrix in (mine, theirs))
            factors[row] = numbers.ratio(a * theirs.denominator, b * mine.denominator)
        misses = mine + ExactMatrix.of(-factors, "").as_diagonal() @ theirs
        return None if len(misses.values) else ExactMatrix.of(factors, "").as_diagonal()


def holds_finite_floats(array: np.ndarray) -> bool:
    return array.dtype.char in "efd" and bool(np.isfinite(array).all())


def starts_of(counts: np.ndarray) -> np.ndarray:
    """Returns where runs of these lengths start, one after the other, and where the last ends."""
    return np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])


def ranges(firsts: np.ndarray | int, counts: np.ndarray) -> np.ndarray:
    """Returns the ranges that have these first numbers and these lengths, one after the other."""
    starts = starts_of(counts)
    joined: np.ndarray = np.arange(starts[-1]) + np.repeat(firsts - starts[:-1], counts)
    return joined


def _is_count(array: np.ndarray, length: int) -> bool:
    """Says whether the array is 0, 1, …, length − 1."""
    return len(array) == length and bool((array == np.arange(length)).all())


def _bits(integers: np.ndarray) -> int:
    return max(int(integers.max(initial=0)), -int(integers.min(initial=0))).bit_length()


def _narrowed(integers: np.ndarray) -> np.ndarray:
    return integers.astype(np.int64) if _bits(integers) <= _SAFE_BITS else integers


def _times(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Multiplies entry by entry, without rounding. If either holds floats, one holds signs."""
    if left.dtype.kind == "f" and right.dtype.kind != "f":
        left = left.astype(np.int8)
    elif right.dtype.kind == "f" and left.dtype.kind != "f":
        right = right.astype(np.int8)
    elif left.dtype == right.dtype == np.int64 and _bits(left) + _bits(right) > _SAFE_BITS:
        left = left.astype(object)
    product: np.ndarray = left * right
    return product


def _floats_as_integers(floats: np.ndarray) -> tuple[np.ndarray, int]:
    """Returns the floats times the least power of two that makes them whole, and that power."""
    mantissas, exponents = np.frexp(floats.astype(np.float64))
    whole = np.ldexp(mantissas, 53).astype(np.int64)
    trailing_zeros = np.maximum(np.frexp(whole & -whole)[1] - 1, 0)
    shifts = np.where(whole, exponents - 53 + trailing_zeros, 0)
    least = int(shifts.min(initial=0))
    kind = np.int64 if exponents.max(initial=0) - least <= _SAFE_BITS else object
    return (whole >> trailing_zeros).astype(kind) << (shifts - least).astype(kind), 1 << -least


def _check_length(denominator: int, entries: int) -> None:
    if denominator.bit_length() * entries > 8 * _MOST_BYTES:
        raise InputError(
            "the model is too large: over their common denominator, the weights of a layer fill"
            f" more than the limit of {_MOST_BYTES >> 30} GiB; if it divides by many different"
            " constants, multiply by their reciprocals instead"
        )


def _common_denominator(denominators: Iterable[int], entries: int) -> int:
    common = 1
    for denominator in denominators:
        common = lcm(common, denominator)
        _check_length(common, entries)
    return common


def _on_one_denominator(parts: Sequence[ExactMatrix]) -> tuple[np.ndarray, int]:
    """Returns the values of all parts, one after the other, and their common denominator."""
    if all(part.values.dtype.kind == "f" for part in parts):
        return np.concatenate([part.values for part in parts]), 1
    parts = [part.whole() for part in parts]
    entries = sum(len(part.values) for part in parts)
    denominator = _common_denominator([part.denominator for part in parts], entries)
    factors = [_narrowed(np.array([denominator // x.denominator], dtype=object)) for x in parts]
    return np.concatenate([_times(x.values, f) for x, f in zip(parts, factors)]), denominator


def _product_by_terms(left: ExactMatrix, right: ExactMatrix) -> ExactMatrix:
    """Multiplies sparse matrices. It lists all terms of some rows, and adds up those of a place."""
    counts = np.diff(right.starts)[left.columns]
    batches = starts_of(counts)[left.starts[:-1]] // _TERMS_AT_ONCE
    parts = []
    for top, bottom in pairwise([0, *np.flatnonzero(np.diff(batches)) + 1, left.shape[0]]):
        entries = slice(left.starts[top], left.starts[bottom])
        rows = np.repeat(np.arange(bottom - top), np.diff(left.starts[top : bottom + 1]))
        others = ranges(right.starts[left.columns[entries]], counts[entries])
        part = ExactMatrix.of_entries(
            (int(bottom - top), right.width),
            np.repeat(rows, counts[entries]),
            right.columns[others],
            _times(np.repeat(left.values[entries], counts[entries]), right.values[others]),
            left.denominator * right.denominator,
        )
        parts.append(part)
    return ExactMatrix.stacked(parts)


def _packed_product(left: ExactMatrix, right: ExactMatrix) -> ExactMatrix:
    """Multiplies integer matrices whose product is dense.

    Each row on the right is packed into one long integer, so that one `dot` gives a whole row.
    """
    # Each column gets a field of `size` bytes, enough for any entry of the product with its sign.
    # Adding `half` makes each field positive, so that none borrows from the next.
    size = (_bits(left.values) + _bits(right.values) + left.width.bit_length()) // 8 + 1
    half, length = 1 << (8 * size - 1), size * right.width

    def lifted(values: Sequence[int]) -> int:
        fields = [(x + half).to_bytes(size, "little") for x in values]
        return int.from_bytes(b"".join(fields), "little")

    def entries() -> Iterator[int]:
        lift = lifted([0] * right.width)
        packed = np.array([lifted(x.tolist()) - lift for x in right.dense_values()], dtype=object)
        for start, end in pairwise(left.starts.tolist()):
            row = dot(left.values[start:end].tolist(), packed[left.columns[start:end]].tolist())
            data = (row + lift).to_bytes(length, "little")
            for k in range(0, length, size):
                yield int.from_bytes(data[k : k + size], "little") - half

    shape = left.shape[0], right.width
    rows, columns = np.indices(shape).reshape(2, -1)
    values = _narrowed(np.fromiter(entries(), dtype=object))
    denominator = left.denominator * right.denominator
    return ExactMatrix.of_entries(shape, rows, columns, values, denominator)
