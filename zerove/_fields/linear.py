"""Linear algebra over a field, which is a NumberField or the residues modulo a prime."""

from collections.abc import Iterable, Sequence
from operator import mul
from typing import Any, Protocol

from .number_field import Element, Vector


class Arithmetic(Protocol):
    zero: Any
    one: Any

    def reduced(self, x: Any) -> Any: ...
    def inverse(self, x: Any) -> Any: ...


def dot(field: Arithmetic, a: Vector, b: Vector) -> Element:
    return field.reduced(sum(map(mul, a, b), field.zero))


def scaled(field: Arithmetic, vector: Vector, divisor: Element) -> Vector:
    """Divides a vector by a number."""
    if divisor == field.one:
        return vector
    inverse = field.inverse(divisor)
    return [field.reduced(x * inverse) for x in vector]


def monic(field: Arithmetic, vector: Vector) -> Vector:
    """Divides a vector by its first entry that is not zero, if it has one."""
    return scaled(field, vector, next(filter(None, vector), field.one))


def cut(field: Arithmetic, basis: Sequence[Vector], row: Vector) -> list[Vector]:
    """Returns a basis of the vectors in the span of `basis` that the row sends to zero.

    The last vector on which the row is not zero is used up. So if the vectors' first entries that
    are not zero lie in ascending columns, each vector keeps that entry.
    """
    values = [dot(field, row, vector) for vector in basis]
    if not any(values):
        return list(basis)
    k = max(k for k, value in enumerate(values) if value)
    pivot = scaled(field, basis[k], values[k]) if any(values[:k]) else basis[k]
    return [
        [field.reduced(x - value * y) for x, y in zip(vector, pivot)] if value else vector
        for j, (vector, value) in enumerate(zip(basis, values))
        if j != k
    ]


def null_space(field: Arithmetic, rows: Iterable[Vector], width: int) -> list[Vector]:
    """Returns a basis of the vectors that all rows send to zero.

    Each vector's first entry that is not zero is a 1, and the other vectors are zero in its column.
    """
    basis: list[Vector] = [
        [field.one if i == j else field.zero for j in range(width)] for i in range(width)
    ]
    for row in rows:
        if not basis:
            break
        basis = cut(field, basis, row)
    return basis
