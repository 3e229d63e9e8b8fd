"""A little exact linear algebra on tuples of integers."""

from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from itertools import chain, islice
from math import gcd, lcm
from operator import mul, neg

from zerove_formats.numbers import Number

Row = tuple[int, ...]

_WIDE = 4  # A matrix is wide if it has more than this many times as many columns as rows.


def dot(a: Iterable[int], b: Iterable[int]) -> int:
    total: int = sum(map(mul, a, b))
    return total


def primitive(row: Sequence[int]) -> Row:
    """Divides the row by the greatest common divisor of its entries."""
    common = gcd(*row)
    return tuple([x // common for x in row] if common > 1 else row)


def integral(row: Sequence[Number]) -> Row:
    """Scales a rational row by a positive factor, so that its entries are coprime integers."""
    try:
        return primitive(row)  # type: ignore[arg-type]
    except TypeError:  # gcd has met a Fraction.
        tops, bottoms = zip(*[x.as_integer_ratio() for x in row])
    # The scaled entries have the same common divisor as the numerators, which are far shorter.
    scale = lcm(*bottoms)
    return tuple([top * (scale // bottom) for top, bottom in zip(primitive(tops), bottoms)])


def negated(row: Row) -> Row:
    return tuple(map(neg, row))


def unsigned(row: Row) -> Row:
    """Returns whichever of the row and its negative has a positive first non-zero entry."""
    return row if row > (0,) * len(row) else negated(row)


def unit(dimension: int) -> Row:
    """Returns (1, 0, …, 0). As a point it is the origin, and as a row it is the constant 1."""
    return (1,) + (0,) * dimension


def identity(size: int) -> list[Row]:
    return list(_identity(size))


@lru_cache(maxsize=4)  # One request asks for the same size several times.
def _identity(size: int) -> tuple[Row, ...]:
    return tuple([(0,) * i + (1,) + (0,) * (size - 1 - i) for i in range(size)])


def _eliminate(rows: Iterable[Sequence[int]], width: int) -> tuple[list[Row], list[int]]:
    """Returns a basis of the rows' null space, and the positions of the independent rows.

    The basis starts as that of the whole space. Each independent row removes one vector from it,
    and that vector is used to make the row zero on all the others.
    """
    basis = identity(width)
    chosen = []
    for number, row in enumerate(rows):
        if not basis:
            break
        used = [(j, x) for j, x in enumerate(row) if x]
        values = [sum([x * v[j] for j, x in used]) for v in basis]
        if not any(values):
            continue
        k = max(k for k, value in enumerate(values) if value)
        chosen.append(number)
        pivot, p = basis.pop(k), values.pop(k)
        if p < 0:
            pivot, p = negated(pivot), -p
        basis = [
            primitive([x * p - y * c for x, y in zip(v, pivot)]) if c else v
            for v, c in zip(basis, values)
        ]
    return basis, chosen


def null_space(rows: Iterable[Sequence[int]], width: int) -> list[Row]:
    """Returns a basis of the vectors that every row sends to zero.

    Only the first of them can have a non-zero first entry, which is then positive.
    """
    return _eliminate(rows, width)[0]


def independent(rows: Iterable[Sequence[int]], width: int) -> list[int]:
    """Returns the positions of the rows that are independent of all rows before them."""
    rest = iter(rows)
    few = list(islice(rest, width // _WIDE + 1))
    if _WIDE * len(few) >= width:
        return _eliminate(chain(few, rest), width)[1]
    # The null space of a few long rows would have about width² entries. Columns that depend on
    # others change no dependence among the rows, so they are left out first.
    columns = _eliminate(zip(*few), len(few))[1]
    return _eliminate([[row[j] for j in columns] for row in few], len(columns))[1]


def rank(rows: Iterable[Sequence[int]], width: int) -> int:
    return len(independent(rows, width))


def inverse(matrix: Sequence[Row]) -> list[Row]:
    """Returns the inverse of a regular matrix, times a positive number that makes it whole."""
    size = len(matrix)
    # The null space holds the pairs (x, y) with matrix·y = x. Elimination removes the axes from the
    # last one on, so each pair that remains has a positive multiple of one axis as its x.
    graph = [(*negated(axis), *row) for axis, row in zip(identity(size), matrix)]
    pairs = null_space(graph, 2 * size)
    scale = lcm(*[pair[j] for j, pair in enumerate(pairs)])
    columns = [[x * (scale // pair[j]) for x in pair[size:]] for j, pair in enumerate(pairs)]
    return list(zip(*columns))


def moved_along(vector: Row, line: Row) -> Row:
    """Moves a homogeneous vector along `line`, until it is orthogonal to that."""
    length, along = dot(line, line), dot(line, vector)
    return primitive([x * length - y * along for x, y in zip(vector, line)])


def orthogonalised(vectors: Iterable[Row]) -> list[Row]:
    """Returns an orthogonal basis of the span of some independent vectors, by Gram and Schmidt."""
    basis: list[Row] = []
    for vector in vectors:
        basis.append(reduce(moved_along, basis, vector))
    return basis
